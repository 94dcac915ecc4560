package facetree

import (
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// answer says whether a side is its face's entry.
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

// arrive goes on with the side to a neighbour, unless the tour began with that.
func (s *search) arrive(next face.Vertex) (routing.Address, routing.Reason) {
	if s.sideTo(next).id() == s.start && len(s.queue) == 0 {
		return routing.Nobody, zone.NotInZone
	}
	return s.tour(next, unknown, unknown)
}

// tour is the loop of Figures 2.14, 2.19 and 2.21, for the side to a neighbour. It is given
// what is known of that side and of the opposite one, and is called again as checks end.
func (s *search) tour(next face.Vertex, own, opposite answer) (routing.Address, routing.Reason) {
	here := s.sideTo(next)
	if s.walk == bfs {
		if crosses, isKnown := s.followQueue(here.id()); crosses {
			return s.cross(next, false)
		} else if isKnown {
			return next.Address, ""
		}
	}
	// A node's only edge is a bridge, which has the same face on both sides.
	if len(s.planar.Adjacent()) == 1 || here.nearness(s.zone.Centre).Distance > float64(s.zone.Radius) {
		return next.Address, ""
	}
	if own == unknown {
		if own = s.recallOwn(next); own == unknown {
			return s.check(checkingOwn, next)
		}
	}
	if own == no && opposite == unknown {
		if opposite = s.recallOpposite(next); opposite == unknown {
			return s.check(checkingOpposite, next)
		}
	}
	switch {
	case own == no && opposite == no:
	case s.walk == bfs:
		s.queue = append(s.queue, here.id())
	case s.walk == parallel:
		s.split(next, opposite == yes)
	default:
		return s.cross(next, opposite == yes)
	}
	return next.Address, ""
}

// cross changes to the face beyond the edge to a neighbour, as if the packet had come from there.
func (s *search) cross(over face.Vertex, isItsEntry bool) (routing.Address, routing.Reason) {
	if s.entry, s.knowsEntry = (face.Edge{}), isItsEntry; isItsEntry {
		s.entry = reversed(s.sideTo(over).id())
	}
	// The faces around a node form no cycle in a tree, but stale marks can.
	if s.crossings++; s.crossings > 2*len(s.planar.Adjacent()) {
		return routing.Nobody, facesChanged
	}
	if s.walk == bfs && len(s.queue) == 0 {
		return routing.Nobody, zone.NotInZone
	}
	return s.arrive(s.planar.After(over.At))
}

// split sends a copy round the face beyond an edge. It ends when it is back at that edge.
func (s *search) split(over face.Vertex, isItsEntry bool) {
	if !s.marks.Add(markedCorner{s.tag, over.Address}, s.hop.Now) {
		return
	}
	own := s.header
	s.start = reversed(s.sideTo(over).id())
	if next, _ := s.depart(s.cross(over, isItsEntry)); next != routing.Nobody {
		s.hop.SendCopy(next)
	}
	s.header = own
}

func (s *search) recallOwn(next face.Vertex) answer {
	if s.knowsEntry {
		return answerOf(s.entry == s.sideTo(next).id())
	}
	if m, found := s.marks.Get(markedCorner{s.tag, next.Address}); found && s.walk == mark {
		return answerOf(m.out)
	}
	return unknown
}

func (s *search) recallOpposite(next face.Vertex) answer {
	if s.walk == mark {
		if m, found := s.marks.Get(markedCorner{s.tag, s.planar.After(next.At).Address}); found {
			return answerOf(m.in)
		}
	}
	return unknown
}
