package facetree

import (
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// answer says whether a half-edge is the entry edge of its face.
type answer uint8

const (
	unknown answer = iota
	no
	yes
)

func answerOf(isEntry bool) answer {
	if isEntry {
		return yes
	}
	return no
}

// advance continues the traversal with the half-edge to a neighbour. The search ends if that is the start edge
// and no face is queued.
func (s *search) advance(next face.Vertex) (routing.Address, routing.Reason) {
	if s.halfEdgeTo(next).id() == s.start && len(s.queue) == 0 {
		return routing.Nobody, zone.NotInZone
	}
	return s.traverse(next, unknown, unknown)
}

// traverse is the body of the loop in Figures 2.14, 2.19 and 2.21, for the half-edge to a neighbour. own and
// opposite say what is known about that half-edge and the opposite one. If an answer is missing, traverse
// starts a check, and is called again when the check ends.
func (s *search) traverse(next face.Vertex, own, opposite answer) (routing.Address, routing.Reason) {
	here := s.halfEdgeTo(next)
	if s.algorithm == bfs {
		crosses, isKnown := s.followQueue(here.id())
		if crosses {
			return s.changeFace(next, false)
		}
		if isKnown {
			return next.Address, ""
		}
	}
	// A node's only edge is a bridge, which has the same face on both sides.
	if len(s.planar.Adjacent()) == 1 || here.distanceFrom(s.zone.Centre).Distance > float64(s.zone.Radius) {
		return next.Address, ""
	}
	if own == unknown {
		own = s.lookUpOwn(next)
		if own == unknown {
			return s.startCheck(checkingOwn, next)
		}
	}
	if own == no && opposite == unknown {
		opposite = s.lookUpOpposite(next)
		if opposite == unknown {
			return s.startCheck(checkingOpposite, next)
		}
	}
	switch {
	case own == no && opposite == no:
	case s.algorithm == bfs:
		s.queue = append(s.queue, here.id())
	case s.algorithm == parallel:
		s.spawnCopy(next, opposite == yes)
	default:
		return s.changeFace(next, opposite == yes)
	}
	return next.Address, ""
}

// changeFace moves to the face beyond the edge to a neighbour, as if the packet had come from that neighbour.
func (s *search) changeFace(over face.Vertex, isOppositeEntry bool) (routing.Address, routing.Reason) {
	s.entry, s.knowsEntry = face.Edge{}, isOppositeEntry
	if isOppositeEntry {
		s.entry = reversed(s.halfEdgeTo(over).id())
	}
	// A correct face tree has no cycle, but stale marks can create one among the faces around this node.
	s.crossings++
	if s.crossings > 2*len(s.planar.Adjacent()) {
		return routing.Nobody, facesChanged
	}
	if s.algorithm == bfs && len(s.queue) == 0 {
		return routing.Nobody, zone.NotInZone
	}
	return s.advance(s.planar.After(over.At))
}

// spawnCopy sends a copy of the packet round the face beyond an edge. The copy ends when it returns to that edge.
func (s *search) spawnCopy(over face.Vertex, isOppositeEntry bool) {
	isNew := s.marks.Add(markedCorner{s.tag, over.Address}, s.hop.Now)
	if !isNew {
		return
	}
	own := s.header
	s.start = reversed(s.halfEdgeTo(over).id())
	next, _ := s.countHop(s.changeFace(over, isOppositeEntry))
	if next != routing.Nobody {
		s.hop.SendCopy(next)
	}
	s.header = own
}

func (s *search) lookUpOwn(next face.Vertex) answer {
	if s.knowsEntry {
		return answerOf(s.entry == s.halfEdgeTo(next).id())
	}
	if m, found := s.marks.Get(markedCorner{s.tag, next.Address}); found && s.algorithm == mark {
		return answerOf(m.out)
	}
	return unknown
}

func (s *search) lookUpOpposite(next face.Vertex) answer {
	if s.algorithm == mark {
		if m, found := s.marks.Get(markedCorner{s.tag, s.planar.After(next.At).Address}); found {
			return answerOf(m.in)
		}
	}
	return unknown
}
