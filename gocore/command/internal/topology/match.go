package topology

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// addEdgeList links the nodes of a file of positions.
func (d *draft) addEdgeList(text string) error {
	if detectFormat(text) != nil {
		return errors.New("it is not an edge list: give a row for each link, with the names of its two nodes")
	}
	if err := textfile.CheckErrorCells(text); err != nil {
		return err
	}
	table, weighted, err := parseEdges(textfile.PlainComments(text), nil)
	if err != nil {
		return err
	}
	normalized := d.normalizedIndex()
	find := func(name string, line int) (int, error) {
		if i, ok := d.index[name]; ok {
			return i, nil
		}
		if i, ok := normalized[normalizedName(name)]; ok && i >= 0 {
			return i, nil
		}
		if d.numbered {
			return 0, fmt.Errorf("line %d: there is no node %s: the positions have no names, so their nodes are 1 to %d: use those, or give them a column id", line, excerpt(name), len(d.Nodes))
		}
		return 0, fmt.Errorf("line %d: no node of the positions is named %s: use their names, such as %s, or add the node there", line, excerpt(name), excerpt(d.Nodes[0].Name))
	}
	if table.Header.Line == 0 && len(table.Rows) > 0 && isEndpointHeader(table.Rows[0].Cells) {
		if _, known := normalized[normalizedName(table.Rows[0].Cell(0))]; !known {
			table.Rows = table.Rows[1:]
		}
	} else if _, known := normalized[normalizedName(table.Header.Cell(0))]; known && !edgeHeader.matches(table.Header.Cells) {
		// Words above numbers looked like a header, but they are nodes.
		table.Rows = slices.Insert(table.Rows, 0, table.Header)
	}
	if d.numbered {
		d.note("The positions have no names, so the links are taken to number them from 1.")
	}
	return d.linkRows(table, nil, weighted, find)
}

// normalizedName ignores the differences that a spreadsheet or a person would ignore: letter case and leading
// zeros.
func normalizedName(name string) string {
	if strings.Trim(name, "0123456789") == "" && name != "" {
		return "0" + strings.TrimLeft(name, "0")
	}
	return strings.ToLower(norm.NFKC.String(name))
}

// normalizedIndex maps each normalized name to its node, or to -1 if several nodes have that name.
func (d *draft) normalizedIndex() map[string]int {
	index := make(map[string]int, len(d.Nodes))
	for i, node := range d.Nodes {
		name := normalizedName(node.Name)
		if _, taken := index[name]; taken {
			i = -1
		}
		index[name] = i
	}
	return index
}
