package topology

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// summaryName matches the label of a row that would pass for one more node.
var summaryName = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum|mean|average):?$`)

func checkNotSummary(cell string, line int) error {
	if cell != "" && cell[0] > '9' && summaryName.MatchString(cell) {
		return fmt.Errorf("line %d is named %q, like a spreadsheet's summary: remove it, or rename it if it is a node", line, cell)
	}
	return nil
}

// readHeaded reads a table of positions, or returns textfile.ErrNoHeader.
func readHeaded(f file, header header) (*draft, error) {
	table, err := textfile.ParseTable(f.text, MaxNodes, header.matches)
	if err != nil {
		return nil, err
	}
	found, err := header.columnsOf(table)
	if err != nil {
		return nil, err
	}
	if place := namePlace(table, found); place >= 0 {
		found[place] = idColumn
	}
	network, err := positionsOf(table, found, f.hasLinks)
	if err != nil {
		return nil, err
	}
	if timeHeading.placesIn(table.Header.Cells) != nil {
		network.note("The column of times is left out: each row is a node that stands still.")
	}
	if found.has("x") && spreadOf(network.Nodes).isTown() {
		network.note("x and y are taken as metres, though they look like degrees. If they are, name the columns lat and lon.")
	}
	return network, nil
}

// positionsOf makes a node of each row. If mayLack, a row may have no position at all.
func positionsOf(table textfile.Table, found columns, mayLack bool) (*draft, error) {
	places := found.places("x", "y", "z", latColumn, lonColumn, altColumn)
	notation, names := table.NotationOf(places), found.places(idColumn)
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
		if mayLack && !slices.ContainsFunc(places, func(place int) bool { return row.Cell(place) != "" }) {
			continue
		}
		position := routing.Position{Dimensions: len(places)}
		for axis, place := range places {
			var err error
			if position.Coord[axis], err = coordinate(row.Cell(place), found[place], notation); err != nil {
				return nil, fmt.Errorf("line %d, column %s: %w", row.Line, found[place], err)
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
