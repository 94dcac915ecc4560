package facetree

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// corner is a place where a face's boundary passes through this node, from one neighbour to another.
type corner struct{ from, to face.Vertex }

func (s *search) halfEdgesOf(c corner) (in, out halfEdge) {
	return halfEdge{c.from, s.planar.Self()}, s.halfEdgeTo(c.to)
}

// startCheck starts the entry edge computation for the half-edge to a neighbour, or for the opposite
// half-edge. The packet's walk ends at the corner where it begins.
func (s *search) startCheck(task task, next face.Vertex) (routing.Address, routing.Reason) {
	c := corner{s.planar.Before(next.At), next}
	if task == checkingOpposite {
		c = corner{next, s.planar.After(next.At)}
	}
	in, out := s.halfEdgesOf(c)
	s.task = task
	s.checkState = checkState{best: out, until: out.id()}
	if s.algorithm != doubling {
		return c.to.Address, ""
	}
	s.until, s.limit = in.id(), 1
	if task == checkingOpposite {
		s.best = in
	}
	return s.doublingStep(c)
}

func (s *search) continueCheck(from face.Vertex) (routing.Address, routing.Reason) {
	switch {
	case s.algorithm != doubling:
		return s.tourStep(corner{from, s.planar.After(from.At)})
	case s.backward:
		return s.doublingStep(corner{s.planar.Before(from.At), from})
	}
	return s.doublingStep(corner{from, s.planar.After(from.At)})
}

// tourStep is one step of Figures 2.16 and 2.18. The packet tours the whole face, and keeps the half-edge with
// the smallest key.
func (s *search) tourStep(c corner) (routing.Address, routing.Reason) {
	in, out := s.halfEdgesOf(c)
	if !s.marking && out.precedes(s.best, s.zone.Centre) {
		s.best = out
	}
	if !s.marking && out.id() != s.until {
		return c.to.Address, ""
	}
	entry := s.entryEdgeOf(s.best)
	if s.marking {
		s.marks.Put(markedCorner{s.tag, c.to.Address}, marks{in.id() == entry, out.id() == entry}, s.hop.Now)
	}
	switch {
	case s.algorithm == mark && (!s.marking || out.id() != s.until):
		s.marking = true
		return c.to.Address, ""
	case s.task == checkingOwn:
		s.entry, s.knowsEntry = entry, true
		return s.finishCheck(c, out.id() == entry)
	}
	return s.finishCheck(c, in.id() == entry)
}

// entryEdgeOf returns the entry edge of a face, given the face's half-edge with the smallest key. It returns
// the zero Edge for the root, which has no entry edge.
func (s *search) entryEdgeOf(first halfEdge) face.Edge {
	if first.facesCentre(s.zone.Centre) {
		return face.Edge{}
	}
	return first.id()
}

// doublingStep is one step of Figure 2.15. The packet walks to both sides of the candidate half-edge in turn,
// twice as far each time. The candidate is not the entry edge if the packet finds a smaller key. If the packet
// reaches the half-edge where it last turned, it has seen the whole face.
func (s *search) doublingStep(c corner) (routing.Address, routing.Reason) {
	in, out := s.halfEdgesOf(c)
	ahead, progress := out, s.offset
	if s.backward {
		ahead, progress = in, -s.offset
	}
	switch {
	case s.offset == 0 && in.id() != s.best.id() && out.id() != s.best.id():
		return s.restart(facesChanged) // the packet did not return to the corner where it began
	case s.verdict != unknown:
	case in.precedes(s.best, s.zone.Centre) || out.precedes(s.best, s.zone.Centre):
		s.verdict = no
	case ahead.id() == s.until:
		s.verdict = yes
	case progress >= s.limit && s.limit > math.MaxInt16/2:
		return s.restart(facesChanged)
	case progress >= s.limit:
		s.until = ahead.id()
		s.limit *= 2
		s.backward = !s.backward
	}
	if s.verdict != unknown && s.offset == 0 {
		entry := s.entryEdgeOf(s.best)
		if s.verdict == yes && s.task == checkingOwn {
			s.entry, s.knowsEntry = entry, true
		}
		return s.finishCheck(c, s.verdict == yes && entry == s.best.id())
	}
	if s.verdict != unknown {
		s.backward = s.offset > 0
	}
	if s.backward {
		s.offset--
		return c.from.Address, ""
	}
	s.offset++
	return c.to.Address, ""
}

// finishCheck resumes the traversal, at the corner where the check began.
func (s *search) finishCheck(c corner, isEntry bool) (routing.Address, routing.Reason) {
	task := s.task
	s.task = traversing
	s.checkState = checkState{}
	if task == checkingOwn {
		return s.traverse(c.to, answerOf(isEntry), unknown)
	}
	return s.traverse(c.from, no, answerOf(isEntry))
}
