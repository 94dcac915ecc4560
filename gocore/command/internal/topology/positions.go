package topology

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// summaryName matches the label of a spreadsheet's summary row, which would otherwise be read as a node.
var summaryName = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum|mean|average):?$`)

func checkNotSummary(cell string, line int) error {
	if cell != "" && cell[0] > '9' && summaryName.MatchString(cell) {
		return fmt.Errorf("line %d is named %q, like a spreadsheet's summary: remove it, or rename it if it is a node", line, cell)
	}
	return nil
}

// readWithHeader reads a table of positions, or returns textfile.ErrNoHeader.
func readWithHeader(f file, header header) (*draft, error) {
	table, err := textfile.ParseTable(f.text, MaxNodes, header.matches)
	if err != nil {
		return nil, err
	}
	found, err := header.columnsOf(table)
	if err != nil {
		return nil, err
	}
	if index := nameIndex(table, found); index >= 0 {
		found[index] = idColumn
	}
	network, err := positionsOf(table, found, f.hasLinks)
	if err != nil {
		return nil, err
	}
	if timeHeading.indicesIn(table.Header.Cells) != nil {
		network.note("The column of times is left out: each row is a node that stands still.")
	}
	if found.has("x") && spreadOf(network.Nodes).looksLikeTown() {
		network.note("x and y are taken as metres, though they look like degrees. If they are, name the columns lat and lon.")
	}
	return network, nil
}

// positionsOf makes a node of each row. If positionOptional is set, a row may have no position at all.
func positionsOf(table textfile.Table, found columns, positionOptional bool) (*draft, error) {
	indices := found.indices("x", "y", "z", latColumn, lonColumn, altColumn)
	notation, names := table.NotationOf(indices), found.indices(idColumn)
	network := newDraft()
	for i, row := range table.Rows {
		for _, cell := range row.Cells {
			if err := checkNotSummary(cell, row.Line); err != nil {
				return nil, err
			}
		}
		name := ""
		if names != nil {
			name = nameOf(row.Cell(names[0]))
		}
		if err := network.add(name, row.Line); err != nil {
			return nil, err
		}
		if positionOptional && !slices.ContainsFunc(indices, func(index int) bool { return row.Cell(index) != "" }) {
			continue
		}
		position := routing.Position{Dimensions: len(indices)}
		for axis, index := range indices {
			var err error
			position.Coord[axis], err = coordinate(row.Cell(index), found[index], notation)
			if err != nil {
				return nil, fmt.Errorf("line %d, column %s: %w", row.Line, found[index], err)
			}
		}
		network.Nodes[i].Path[0].From = position
	}
	network.indexNames()
	if found.has(latColumn) {
		network.project()
	}
	return network, nil
}

func coordinate(cell, column string, notation textfile.Notation) (float64, error) {
	if cell != "" && (column == latColumn || column == lonColumn) {
		return degreesOf(cell, column)
	}
	number, err := notation.Parse(cell)
	if err != nil {
		return 0, err
	}
	return number, checkMetres(number, cell)
}
