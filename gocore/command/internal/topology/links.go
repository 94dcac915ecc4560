package topology

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

const weightsNote = "Only the two ends of each link are read: weights and other data are left out."

// linkRows sets the links from a table's rows. If found is nil, the header says which columns hold the two ends.
// Without a header they are the first two columns.
func (d *draft) linkRows(table textfile.Table, found columns, weighted bool, find func(name string, line int) (int, error)) error {
	if len(table.Rows) == 0 {
		return errors.New("it has no links: give a row for each, with the names of its two nodes")
	}
	if found == nil {
		found = columns{sourceColumn, targetColumn}
		if edgeHeader.matches(table.Header.Cells) {
			var err error
			found, err = edgeHeader.columnsOf(table)
			if err != nil {
				return err
			}
		}
	}
	indices := found.indices(sourceColumn, targetColumn)
	links := make([][2]int, len(table.Rows))
	for i, row := range table.Rows {
		// Rows of different lengths suggest an adjacency list, whose further neighbours must not be dropped as
		// weights.
		if first := table.Rows[0]; table.Header.Line == 0 && len(row.Cells) != len(first.Cells) {
			return fmt.Errorf("line %d has %s, and line %d has %d: give each link a row of its own with the same columns, or add a header such as source,target,weight",
				row.Line, countNoun(len(row.Cells), "cell"), first.Line, len(first.Cells))
		}
		for end, index := range indices {
			name := nameOf(row.Cell(index))
			if name == "" {
				return fmt.Errorf("line %d has no %s: give both ends of the link, or remove the row", row.Line, found[index])
			}
			if err := checkNotSummary(name, row.Line); err != nil {
				return err
			}
			var err error
			links[i][end], err = find(name, row.Line)
			if err != nil {
				return err
			}
		}
		weighted = weighted || len(row.Cells) > 2
	}
	if weighted {
		d.note(weightsNote)
	}
	d.setLinks(links)
	return nil
}

// setLinks takes links as a file lists them: in either direction or both, and in any order.
func (d *draft) setLinks(listed [][2]int) {
	// The low bit is the direction, so that sorting puts the two directions of a link next to each other.
	keys, loops := make([]int64, 0, len(listed)), map[int]bool{}
	for _, link := range listed {
		a, b := int64(link[0]), int64(link[1])
		switch cmp.Compare(a, b) {
		case -1:
			keys = append(keys, (a*MaxNodes+b)<<1)
		case 1:
			keys = append(keys, (b*MaxNodes+a)<<1|1)
		default:
			loops[link[0]] = true
		}
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	d.Links = [][2]int{}
	for i, key := range keys {
		if pair := key >> 1; i == 0 || pair != keys[i-1]>>1 {
			d.Links = append(d.Links, [2]int{int(pair / MaxNodes), int(pair % MaxNodes)})
		}
	}
	if len(loops) > 0 {
		d.note("Links from a node to itself are left out, at %s.", countNoun(len(loops), "node"))
	}
	if oneWay := 2*len(d.Links) - len(keys); oneWay > 0 && oneWay < len(d.Links) {
		d.note("Every link is taken to work both ways, though the file lists %d of the %d in one direction only.", oneWay, len(d.Links))
	}
}
