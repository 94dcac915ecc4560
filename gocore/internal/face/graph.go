package face

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Rule reports whether a witness at w removes the link between u and v.
type Rule func(u, v, w geom.XY) bool

// Gabriel is the Rule of the Gabriel graph.
func Gabriel(u, v, w geom.XY) bool { return geom.InDisk(u, v, w) }

// RNG is the Rule of the relative neighbourhood graph. It tests the disk too, because planarity needs the
// whole disk, and the margin of [geom.InLune] leaves out a small part of it.
func RNG(u, v, w geom.XY) bool { return geom.InDisk(u, v, w) || geom.InLune(u, v, w) }

// Vertex is a position with one or more nodes. The node with the lowest address represents them all.
type Vertex struct {
	Address routing.Address
	At      geom.XY
}

// Graph is one node's part of a planar subgraph of the network.
type Graph struct {
	rule     Rule
	self     Vertex
	adjacent []Vertex
	// If fresh is set, version is the version of the neighbour table from which the graph was built.
	version uint64
	fresh   bool
}

// NewGraph returns a graph with no edges.
func NewGraph(rule Rule) Graph { return Graph{rule: rule} }

// Update planarizes the node's links, unless nothing has changed since the last
// call. A Graph serves one node and one table.
func (g *Graph) Update(self *neighbor.Node, table *neighbor.Table) {
	here := self.Position.XY()
	if g.fresh && g.version == table.Version() && g.self.At == here {
		return
	}
	g.Planarize(Vertex{self.Address, here}, table.Nodes())
	g.version, g.fresh = table.Version(), true
}

// Planarize rebuilds the graph from a node's neighbours, which must be sorted by address.
func (g *Graph) Planarize(self Vertex, nodes []neighbor.Node) {
	g.self, g.adjacent, g.fresh = self, g.adjacent[:0], false
	for i := range nodes {
		switch v := (Vertex{nodes[i].Address, nodes[i].Position.XY()}); {
		case v.At == self.At:
			g.self.Address = min(g.self.Address, v.Address)
		case !g.hasEdgeTo(v.At) && !g.hasWitness(v.At, nodes):
			g.adjacent = append(g.adjacent, v)
		}
	}
}

func (g *Graph) hasEdgeTo(at geom.XY) bool {
	return slices.ContainsFunc(g.adjacent, func(v Vertex) bool { return v.At == at })
}

func (g *Graph) hasWitness(at geom.XY, nodes []neighbor.Node) bool {
	for i := range nodes {
		if g.rule(g.self.At, at, nodes[i].Position.XY()) {
			return true
		}
	}
	return false
}

// Self returns the vertex that this node is at.
func (g *Graph) Self() Vertex { return g.self }

// Adjacent returns the far ends of the edges, in the order of their addresses.
// The list is valid until the next Update, and must not be changed.
func (g *Graph) Adjacent() []Vertex { return g.adjacent }

// After is the right-hand rule: it returns the far end of the first edge
// counterclockwise from the direction of a point. The graph must have an edge.
func (g *Graph) After(from geom.XY) Vertex {
	first := g.adjacent[0]
	for _, v := range g.adjacent[1:] {
		if geom.SweepsFirst(g.self.At, from, v.At, first.At) {
			first = v
		}
	}
	return first
}

// Before is the inverse of After: it returns the far end of the first edge clockwise from the edge to a neighbour.
func (g *Graph) Before(to geom.XY) Vertex {
	last := g.adjacent[0]
	for _, v := range g.adjacent[1:] {
		if last.At == to || v.At != to && geom.SweepsFirst(g.self.At, to, last.At, v.At) {
			last = v
		}
	}
	return last
}

// Representative returns the adjacent vertex at a neighbour's position. If there is none, it returns the neighbour.
func (g *Graph) Representative(neighbor Vertex) Vertex {
	for _, v := range g.adjacent {
		if v.At == neighbor.At {
			return v
		}
	}
	return neighbor
}
