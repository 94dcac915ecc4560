package topology

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// draft is a topology that is being read.
type draft struct {
	Topology
	// index finds a node by its name.
	index map[string]int
	// numbered is set if the nodes were numbered because they lack usable names. If the file has empty or duplicate
	// names, badNames says where.
	numbered bool
	badNames error
}

func newDraft() *draft { return &draft{index: map[string]int{}} }

func (d *draft) note(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}

// countNoun returns a phrase such as "1 node" or "2 nodes".
func countNoun(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return strconv.Itoa(count) + " " + noun
}

// excerpt quotes as much of a text as an error has room for.
func excerpt(text string) string {
	const room = 60
	if len(text) > room {
		text = strings.ToValidUTF8(text[:room], "") + "..."
	}
	return strconv.Quote(text)
}

// add appends a node that has no position yet.
func (d *draft) add(name string, line int) error {
	if len(d.Nodes) == MaxNodes {
		return fmt.Errorf("line %d is past the limit of %d nodes: use a part of the network", line, MaxNodes)
	}
	// The name is copied, because a substring would keep the file's whole text in memory.
	d.Nodes = append(d.Nodes, Node{Name: strings.Clone(name), Line: line, Path: Path{{}}})
	return nil
}

// node returns the index of the node with a name, and adds it if it is new.
func (d *draft) node(name string, line int) (int, error) {
	if i, ok := d.index[name]; ok {
		return i, nil
	}
	d.index[name] = len(d.Nodes)
	return len(d.Nodes), d.add(name, line)
}

// indexNames builds the index of names. If any name is empty or duplicated, it numbers all nodes instead.
func (d *draft) indexNames() {
	if slices.ContainsFunc(d.Nodes, func(node Node) bool { return node.Name != "" }) {
		d.badNames = d.fillIndex()
		if d.badNames == nil {
			return
		}
		d.note("Some nodes have no name or share one, so all are numbered from 1.")
	}
	d.numbered = true
	for i := range d.Nodes {
		d.Nodes[i].Name = strconv.Itoa(i + 1)
	}
	_ = d.fillIndex() // the numbers are distinct
}

func (d *draft) fillIndex() error {
	d.index = make(map[string]int, len(d.Nodes))
	for i, node := range d.Nodes {
		if node.Name == "" {
			return fmt.Errorf("line %d gives a node no name", node.Line)
		}
		if other, ok := d.index[node.Name]; ok {
			return fmt.Errorf("line %d names a node %s, as line %d does", node.Line, excerpt(node.Name), d.Nodes[other].Line)
		}
		d.index[node.Name] = i
	}
	return nil
}

// floatName matches a whole number as pandas and numpy write it. It excludes 1.000, which may be a thousand.
var floatName = regexp.MustCompile(`^[0-9]+([.,](00?|0000+)|([.,][0-9]+)?[eE]\+[0-9]+)$`)

// nameOf returns a name in canonical form, however the file was saved.
func nameOf(cell string) string {
	if strings.ContainsAny(cell, ".,+") && floatName.MatchString(cell) {
		if number, ok := textfile.Number(cell); ok && number == math.Trunc(number) && number < 1e15 {
			return strconv.FormatFloat(number, 'f', 0, 64)
		}
	}
	return norm.NFC.String(strings.ReplaceAll(cell, "\u00a0", " "))
}

// flatten makes a topology 2D if every z is 0. It is for formats that always have a z coordinate.
func (d *draft) flatten() {
	for _, node := range d.Nodes {
		if slices.ContainsFunc(node.Path, func(leg Leg) bool { return leg.From.Coord[2] != 0 || leg.Velocity[2] != 0 }) {
			return
		}
	}
	for _, node := range d.Nodes {
		for i := range node.Path {
			from := &node.Path[i].From
			from.Dimensions = min(from.Dimensions, 2)
		}
	}
}

// check applies the rules that hold for every format.
func (d *draft) check(hasLinks bool) error {
	switch {
	case len(d.Nodes) < MinNodes:
		return fmt.Errorf("it has %s: give %d to %d", countNoun(len(d.Nodes), "node"), MinNodes, MaxNodes)
	case hasLinks && d.Links != nil:
		return errors.New("it has links of its own: remove the setting links")
	case hasLinks && d.badNames != nil:
		return fmt.Errorf("%w: links need a different name for each", d.badNames)
	}
	unplaced := 0
	for _, node := range d.Nodes {
		if node.Path[0].From.Known() {
			continue
		}
		unplaced++
		if !hasLinks && d.Links == nil {
			return fmt.Errorf("line %d: node %s has no position, and there are no links: give it one, or remove it", node.Line, excerpt(node.Name))
		}
	}
	if unplaced > 0 && unplaced < len(d.Nodes) {
		d.note("No position is given for %d of the %d nodes.", unplaced, len(d.Nodes))
	}
	return nil
}

// metresOf reads a coordinate where digits are never grouped.
func metresOf(text string) (float64, error) {
	number, ok := textfile.Number(text)
	if !ok {
		return 0, fmt.Errorf("%s is not a number: write one such as 12.5", excerpt(text))
	}
	return number, checkMetres(number, text)
}

func checkMetres(number float64, text string) error {
	if math.Abs(number) > MaxMetres {
		return fmt.Errorf("%s is further than %g: give metres", text, MaxMetres)
	}
	return nil
}
