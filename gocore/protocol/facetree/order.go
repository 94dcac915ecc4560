package facetree

import (
	"cmp"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
)

// halfEdge is one direction of an edge. It belongs to the face on its right.
type halfEdge struct{ from, to face.Vertex }

func (h halfEdge) id() face.Edge { return face.Edge{From: h.from.Address, To: h.to.Address} }

func reversed(e face.Edge) face.Edge { return face.Edge{From: e.To, To: e.From} }

func (h halfEdge) distanceFrom(centre geom.XY) geom.SegmentDistance {
	return geom.DistanceToSegment(centre, h.from.At, h.to.At)
}

// precedes is the thesis's order of keys (section 2.7.1). It compares first the distance from the centre, then
// the closest point, and then the angle at that point from the direction of the centre.
func (h halfEdge) precedes(other halfEdge, centre geom.XY) bool {
	if h.id() == other.id() {
		return false // even if a node has moved, so that the positions differ
	}
	a, b := h.distanceFrom(centre), other.distanceFrom(centre)
	switch order := cmp.Or(a.CompareDistance(&b), geom.Compare(a.Near, b.Near)); {
	case order != 0:
		return order < 0
	case a.AtEnd != b.AtEnd:
		return a.AtEnd
	case a.Far == b.Far:
		return h.facesCentre(centre) // both half-edges of a bridge are on one face
	case a.AtEnd:
		return geom.SweepsFirst(a.Near, centre, a.Far, b.Far)
	}
	return geom.Compare(a.Far, b.Far) < 0
}

// facesCentre reports whether the centre is on the half-edge's right. If the edge's closest point is an end,
// or the centre is on the edge, it is true for the half-edge that starts at Near. A face's half-edge with the
// smallest key faces the centre only if the face is the root.
func (h halfEdge) facesCentre(centre geom.XY) bool {
	n := h.distanceFrom(centre)
	if at := geom.SideOf(h.from.At, h.to.At, centre); !n.AtEnd && at != geom.On {
		return at == geom.Right
	}
	return h.from.At == n.Near
}
