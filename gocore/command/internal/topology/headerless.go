package topology

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// readHeaderless reads a table with no known header. The user names its columns, or else they are inferred from the
// cells.
func readHeaderless(f file) (*draft, error) {
	table, err := textfile.ParseRows(f.text, maxLinks)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, errors.New("it is empty: give a row for each node, or for each link")
	}
	if f.columns != nil {
		return readWithColumns(table, f)
	}
	found, err := inferColumns(table, f.extension)
	if err != nil {
		return nil, err
	}
	if found.has(sourceColumn) {
		network := newDraft()
		err := network.addNodesAndLinks(table, found, false)
		if err == nil && table.Header.Line == 0 && textfile.IsNumber(table.Rows[0].Cell(0)) {
			network.note("The file has no header, and is taken as a list of links.")
		}
		return network, err
	}
	if header := table.Header; header.Line > 0 && !found.has(latColumn) {
		// An unknown header could name any unit, or degrees in another language.
		return nil, fmt.Errorf("line %d is a header that names neither x and y, lat and lon, nor source and target: rename its columns, or %s", header.Line, suggestColumns(found.String()))
	}
	if err := checkWidths(table, found, f.hasLinks); err != nil {
		return nil, err
	}
	network, err := positionsOf(table, found, f.hasLinks)
	if err != nil || found.has(latColumn) {
		return network, err
	}
	if spread := spreadOf(network.Nodes); spread.finerThanMM || spread.looksLikeTown() {
		return nil, fmt.Errorf("line %d: with no header, the numbers could be degrees or metres: %s", table.Rows[0].Line,
			suggestColumns(found.renamed(latColumn, lonColumn, altColumn), found.renamed(lonColumn, latColumn, altColumn), found.String()))
	}
	network.note("The file has no header, and its columns are taken as %s, in metres.", found)
	return network, nil
}

// renamed returns the columns with other names for x, y and z.
func (c columns) renamed(names ...string) string {
	other := slices.Clone(c)
	for axis, index := range c.indices("x", "y", "z") {
		other[index] = names[axis]
	}
	return other.String()
}

// readWithColumns reads positions from the columns that the user names.
func readWithColumns(table textfile.Table, f file) (*draft, error) {
	if err := checkWidths(table, f.columns, f.hasLinks); err != nil {
		return nil, err
	}
	network, err := positionsOf(table, f.columns, f.hasLinks)
	if err != nil {
		return nil, err
	}
	for _, header := range positionHeaders {
		if !header.matches(table.Header.Cells) {
			continue
		}
		named, err := header.columnsOf(table)
		if err != nil && f.columns.has(header[0].column) {
			return nil, err
		}
		if axes := []string{header[0].column, header[1].column}; !slices.Equal(named.indices(axes...), f.columns.indices(axes...)) {
			network.note("The columns are taken as %s, as set, and not as the header names them.", f.columns)
		}
		break
	}
	return network, nil
}

// checkWidths checks that the cells of each row line up with the columns.
func checkWidths(table textfile.Table, found columns, positionOptional bool) error {
	needed := slices.Max(found.indices("x", "y", "z", latColumn, lonColumn, altColumn)) + 1
	for _, row := range table.Rows {
		onlyName := positionOptional && len(row.Cells) == 1 && found[0] == idColumn
		if len(row.Cells) > len(found) || len(row.Cells) < needed && !onlyName {
			return fmt.Errorf("line %d has %s, but the columns are %s: correct the line, or set columns to name them all, with - for one to leave out",
				row.Line, countNoun(len(row.Cells), "cell"), found)
		}
	}
	return nil
}
