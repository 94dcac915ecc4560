// Package topology reads users' own networks: positions, graphs and movement traces.
package topology

import "github.com/hopbridge/hopbridge/gocore/routing"

// The sizes of a network.
const (
	MinNodes, MaxNodes = 2, 1_000_000
	// MaxMetres bounds each coordinate.
	MaxMetres = 1e8
)

// Source says where a layout is. Its fields are the settings of the same names.
type Source struct {
	// Nodes is a file of any kind.
	Nodes string
	// Links, if set, is an edge list between the nodes of that file.
	Links string
	// Columns, if set, says what the numbers in Nodes are, such as "id,x,y".
	Columns string
}

// Topology is what a file says about a network.
type Topology struct {
	// Nodes are in the file's order.
	Nodes []Node
	// Links is nil unless the file is a graph. Each is there once, with its lower
	// node first, in ascending order.
	Links [][2]int
	// Range is the radio's, in metres, if the file gives one.
	Range float64
	// End is when the last thing happens in a movement trace, and 0 for other files.
	End routing.Time
	// Notes tell the user what was assumed or left out, in whole sentences.
	Notes []string
}

// Node is one of a layout.
type Node struct {
	// Name is the file's own, or else the node's number from 1.
	Name string
	// Line is where the file first has the node.
	Line int
	// Path is in metres. All known positions of a layout have the same dimensions, 2
	// or 3. A node without a position has one leg, from an unknown one.
	Path Path
	// Switches are in the order of their times, and alternate. A node is on before the first.
	Switches []Switch
}

// Switch turns a node on or off.
type Switch struct {
	At routing.Time
	On bool
}
