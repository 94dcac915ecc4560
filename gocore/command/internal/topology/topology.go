// Package topology reads users' own networks: positions, graphs and mobility traces.
package topology

import "github.com/hopbridge/hopbridge/gocore/routing"

// The limits on the size of a network.
const (
	MinNodes, MaxNodes = 2, 1_000_000
	// MaxMetres bounds each coordinate.
	MaxMetres = 1e8
)

// Source names the files of a topology. Its fields are the settings of the same names.
type Source struct {
	// Nodes is a file in any supported format.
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
	// Links is nil unless the file is a graph. The list is sorted, and has each link once, with the lower node
	// index first.
	Links [][2]int
	// Range is the radio range in metres, or 0 if the file gives none.
	Range float64
	// End is when a mobility trace ends: with its last command, or when the last node that stays on arrives.
	// It is 0 for other files.
	End routing.Time
	// Notes tell the user what was assumed or left out, in whole sentences.
	Notes []string
}

// Node is a node of a topology.
type Node struct {
	// Name is the name in the file, or else the node's number, counting from 1.
	Name string
	// Line is the first line of the file that mentions the node.
	Line int
	// Path is in metres. All known positions of a topology have the same number of dimensions, 2 or 3. A node
	// without a position has a single leg, whose From is unknown.
	Path Path
	// Switches are sorted by time, and alternate between off and on. A node is on until its first switch.
	Switches []Switch
}

// Switch turns a node on or off.
type Switch struct {
	At routing.Time
	On bool
}
