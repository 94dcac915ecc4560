package topology

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// endpointHeader matches a pair of column names for a link's ends that could also be the names of two nodes.
var endpointHeader = regexp.MustCompile(`^(u,v|a,b|(node|id|n|vertex|end|router|mote|host)[ _]?(1|a|u|i),(node|id|n|vertex|end|router|mote|host)[ _]?(2|b|v|j)|(node|id),neighbou?r|tx,rx|sender,receiver|parent,child|child,parent)$`)

func isEndpointHeader(cells []string) bool {
	return len(cells) >= 2 && endpointHeader.MatchString(strings.ToLower(cells[0]+","+cells[1]))
}

// cutEdgeData removes the {...} that networkx writes after a link's nodes.
func cutEdgeData(line string) (rest, data string) {
	trimmed := strings.TrimRight(line, " \t\",;")
	at := strings.IndexByte(trimmed, '{')
	if at < 1 || !strings.HasSuffix(trimmed, "}") {
		return line, ""
	}
	// The names of a grid's nodes are pairs, such as (0, 1).
	rest = strings.TrimRight(strings.TrimSuffix(line[:at], `"`), " \t,;")
	if strings.HasPrefix(rest, "(") {
		rest = strings.Replace(rest, ") (", ")\t(", 1)
	}
	return rest, trimmed[at:]
}

// hasEdgeData reports whether the links have networkx's {...}. It looks at the last of the first lines, which lies
// below any title.
func hasEdgeData(text string) bool {
	last, seen := "", 0
	for _, line := range textfile.Lines(text) {
		last = line
		seen++
		if seen == detectionLines {
			break
		}
	}
	// Only Python's single quotes count, because a table of positions may have a column of JSON.
	_, data := cutEdgeData(last)
	return data == "{}" || strings.HasPrefix(data, "{'")
}

// parseEdges reads a text that is known to be an edge list. weighted is whether
// networkx's data was left out.
func parseEdges(text string, given columns) (table textfile.Table, weighted bool, err error) {
	if hasEdgeData(text) {
		text = textfile.MapLines(text, func(line string) string {
			rest, data := cutEdgeData(line)
			weighted = weighted || len(data) > len("{}")
			return rest
		})
	}
	table, err = textfile.ParseTable(text, maxLinks, edgeHeader.matches)
	if errors.Is(err, textfile.ErrNoHeader) || err != nil && given != nil {
		table, err = textfile.ParseRows(text, maxLinks)
	}
	return table, weighted, err
}

func readEdgeList(f file) (*draft, error) {
	table, weighted, err := parseEdges(f.text, f.columns)
	if err != nil {
		return nil, err
	}
	network := newDraft()
	return network, network.addNodesAndLinks(table, f.columns, weighted)
}

// addNodesAndLinks reads an edge list that comes without a file of nodes, so its links define the nodes.
func (d *draft) addNodesAndLinks(table textfile.Table, found columns, weighted bool) error {
	if table.Header.Line == 0 && len(table.Rows) > 1 && !table.FirstNamesRecur() {
		first := table.Rows[0]
		switch {
		case isEndpointHeader(first.Cells) && !sameShape(first.Cell(0), table.Rows[1].Cell(0)):
			table.Rows = table.Rows[1:]
		case !isLabel(first.Cell(0)) || !isLabel(first.Cell(1)):
			return fmt.Errorf("line %d could be a header, or a link between two nodes that have no other: make it source,target, or put that line above it", first.Line)
		}
	}
	if err := d.linkRows(table, found, weighted, d.node); err != nil {
		return err
	}
	seen := make(map[string]*Node, len(d.Nodes))
	for i := range d.Nodes {
		node, name := &d.Nodes[i], normalizedName(d.Nodes[i].Name)
		if other := seen[name]; other != nil {
			return fmt.Errorf("line %d: %s could be the node %s of line %d, or another: spell them alike, or rename one", node.Line, excerpt(node.Name), excerpt(other.Name), other.Line)
		}
		seen[name] = node
	}
	return nil
}

// isLabel reports whether a cell is more like a node's name than a column's.
func isLabel(cell string) bool { return len(cell) < 2 || strings.ContainsAny(cell, "0123456789") }

// sameShape reports whether two names differ only in their number, or are neighbours in the alphabet, as a and c.
func sameShape(a, b string) bool {
	return strings.TrimRight(a, "0123456789") == strings.TrimRight(b, "0123456789") || len(a) == 1 && len(b) == 1 && b[0]-a[0] <= 2
}
