package face

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Edge is one direction of an edge of the planar graph.
type Edge struct{ From, To routing.Address }

// Walk is the state that a packet carries during face routing. The walk follows the segment from Entry to a
// target, which is elsewhere in the packet's header.
type Walk struct {
	// Entry is where the walk began: Lp in Karp and Kung's paper.
	Entry Vertex
	// Crossed is the fraction of the segment that lies before the point where the walk entered this face: Lf
	// in the paper.
	Crossed float32
	// First is the first edge taken on this face: e0 in the paper.
	First Edge
	// Mark is the edge taken when Steps was last a power of two. A loop that does not include First soon
	// repeats Mark. This is Brent's cycle detection.
	Mark Edge
	// Steps counts the edges taken on this face.
	Steps uint16
	// Pivot is the neighbour from whose direction the right-hand rule chose the latest edge, or Nobody at the
	// entry node. A node needs it to choose again if that edge fails.
	Pivot routing.Address
}

func (g *Graph) edgeTo(v Vertex) Edge { return Edge{g.self.Address, v.Address} }

// Outcome says how a step ended.
type Outcome uint8

// The outcomes. Only Onward comes with a next hop.
const (
	Onward   Outcome = iota
	Isolated         // the node has no edge
	Toured           // the walk has gone all round the face in which the segment ends
	Looped           // the walk repeats, but not from its first edge: the graph changed, or is not planar
)

// Begin starts a walk at this node, on the first face that the segment passes through, and takes the first step.
func (w *Walk) Begin(g *Graph, target geom.XY) (routing.Address, Outcome) {
	*w = Walk{Entry: g.self}
	return w.Step(g, Vertex{At: target}, target)
}

// Passed reports whether a node is closer to the target than the entry node is. The walk must then end,
// because the segment may leave a face through that node, and Step does not detect that.
//
// Passed is always false for the entry node itself. If that node moved towards the target, it would otherwise
// end each tour of the face just before the last step, and begin another.
func (w *Walk) Passed(node Vertex, target geom.XY) bool {
	return node.Address != w.Entry.Address && geom.Closer(target, node.At, w.Entry.At)
}

// Step returns the next hop of a packet that came from the given neighbour.
func (w *Walk) Step(g *Graph, from Vertex, target geom.XY) (routing.Address, Outcome) {
	if len(g.adjacent) == 0 {
		return routing.Nobody, Isolated
	}
	next := g.After(from.At)
	switch edge := g.edgeTo(next); {
	case w.Steps == 0:
	case edge == w.First:
		return routing.Nobody, Toured
	case edge == w.Mark || w.Steps == math.MaxUint16:
		return routing.Nobody, Looped
	}
	for {
		changed := w.changeFace(g, next, target)
		if !changed {
			break
		}
		// A packet that arrives over the edge is on the opposite face, so continue as if it had.
		from, next = next, g.After(next.At)
	}
	if w.Steps == 0 {
		w.First = g.edgeTo(next)
	}
	w.Steps++
	if w.Steps&(w.Steps-1) == 0 {
		w.Mark = g.edgeTo(next)
	}
	w.Pivot = from.Address
	return next.Address, Onward
}

// changeFace moves the walk to the next face, and reports true, if the segment leaves this face through the
// given edge, closer to the target than where it entered. The face is on the right of each edge taken, so a
// crossing in the other direction enters the face and does not count.
func (w *Walk) changeFace(g *Graph, next Vertex, target geom.XY) bool {
	share, crosses := geom.Crossing(w.Entry.At, target, g.self.At, next.At)
	if !crosses || share <= w.Crossed {
		return false
	}
	if w.Steps > 0 && g.edgeTo(g.After(next.At)) == w.First {
		// The opposite face is the current face. Without this test, a moving edge would be a new crossing on
		// every tour.
		return false
	}
	w.Crossed, w.Steps = share, 0
	return true
}

// Retract undoes a step to a neighbour that has failed, so that the walk does not wait to return to a First
// edge that no longer exists.
func (w *Walk) Retract(gone routing.Address) {
	if w.Steps == 1 && w.First.To == gone {
		w.Steps = 0
	}
}
