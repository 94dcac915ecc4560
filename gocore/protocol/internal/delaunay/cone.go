package delaunay

import (
	"math/bits"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// facet is one simplex of a star, or a ridge on its way to being one.
type facet struct {
	// corners ascend, and there is one for each of the star's axes.
	corners [routing.MaxDimensions]index
	// outward is the sign of the determinant of the corners and a vertex beyond them.
	outward int8
}

func (s *Star) isHull(f *facet) bool { return len(s.axes) > 0 && f.corners[0] == infinity }

// newAxis finds an axis on which a vertex leaves the space that the others span.
func (s *Star) newAxis(added index) (axis int, found bool) {
	dimensions := max(s.centre.Position.Dimensions(), s.vertices[added].Position.Dimensions())
	for _, v := range s.basis {
		dimensions = max(dimensions, s.vertices[v].Position.Dimensions())
	}
	for axis := range dimensions {
		if !slices.Contains(s.axes, axis) && s.sign(matrixOf(s.basis, added, column{kind: offsets, axis: axis})) != 0 {
			return axis, true
		}
	}
	return 0, false
}

// raise adds a dimension. Each simplex gains the new vertex, and was itself a
// face of what is now the convex hull.
func (s *Star) raise(added index, axis int) {
	k := len(s.axes)
	s.ridges = append(s.ridges[:0], s.facets...)
	s.facets, s.planes = s.facets[:0], s.planes[:0]
	s.axes, s.basis = append(s.axes, axis), append(s.basis, added)
	// keep adds a facet, given a vertex that is not beyond it.
	keep := func(f facet, inside index) {
		f.outward = int8(-s.sign(matrixOf(f.corners[:k+1], inside, column{kind: lifts})))
		s.addFacet(f)
	}
	for _, old := range s.ridges {
		grown := old
		grown.corners[k] = added
		if k > 0 && old.corners[0] == infinity {
			_, apex := behind(s.ridges, &old, k)
			keep(grown, apex)
			continue
		}
		keep(grown, infinity)
		var flat facet
		copy(flat.corners[1:], old.corners[:k])
		keep(flat, added)
	}
}

// behind finds the simplex that a face of the convex hull belongs to, and the
// corner of it that is not on the face. Each facet has k corners.
func behind(facets []facet, hull *facet, k int) (simplex int, apex index) {
	face := hull.corners[1:k]
	for i := range facets {
		shared := 0
		for _, corner := range facets[i].corners[:k] {
			if shared < len(face) && corner == face[shared] {
				shared++
			} else {
				apex = corner
			}
		}
		if shared == len(face) && apex != infinity {
			return i, apex
		}
	}
	panic("a face of the convex hull belongs to no simplex")
}

// insert joins a vertex to the cone, or reports that it is inside.
func (s *Star) insert(added index) bool {
	k, row := len(s.axes), s.rowOf(added, column{kind: lifts}, 0)
	s.beyond = s.beyond[:0]
	for i := range s.facets {
		if s.isBeyond(i, added, &row) {
			s.beyond = append(s.beyond, i)
		}
	}
	s.ridges = s.ridges[:0]
	for _, i := range slices.Backward(s.beyond) {
		for dropped := range k {
			ridge := s.facets[i]
			copy(ridge.corners[dropped:k], ridge.corners[dropped+1:k])
			ridge.corners[k-1] = added
			// The new vertex takes the dropped one's place, and then swaps its way to the end.
			if (k-1-dropped)%2 == 1 {
				ridge.outward = -ridge.outward
			}
			s.ridges = append(s.ridges, ridge)
		}
		s.removeFacet(i)
	}
	s.cancelPairs()
	for _, ridge := range s.ridges {
		if ridge.outward != 0 {
			s.addFacet(ridge)
		}
	}
	return len(s.beyond) > 0
}

// cancelPairs takes the sign from the ridges that are listed twice. Those lay between
// two removed facets, and the rest are the rim. It hashes by hand, for speed.
func (s *Star) cancelPairs() {
	width := bits.Len(uint(2 * len(s.ridges)))
	s.slots = append(s.slots[:0], make([]*facet, 1<<width)...)
	for i := range s.ridges {
		ridge := &s.ridges[i]
		var hash uint64
		for _, corner := range ridge.corners[:len(s.axes)-1] {
			hash = (hash + uint64(corner)) * 0x9e3779b97f4a7c15
		}
		slot := int(hash >> (64 - width))
		for s.slots[slot] != nil && s.slots[slot].corners != ridge.corners {
			slot = (slot + 1) % len(s.slots)
		}
		if first := s.slots[slot]; first != nil {
			first.outward, ridge.outward = 0, 0
		}
		s.slots[slot] = ridge
	}
}

func (s *Star) addFacet(f facet) {
	k := len(s.axes)
	m := matrixOf(f.corners[:k], infinity, column{kind: lifts})
	s.facets, s.planes = append(s.facets, f), s.appendCofactors(s.planes, &m, float64(f.outward))
}

func (s *Star) removeFacet(i int) {
	last, width := len(s.facets)-1, len(s.axes)+1
	s.facets[i] = s.facets[last]
	copy(s.planes[i*width:], s.planes[last*width:])
	s.facets, s.planes = s.facets[:last], s.planes[:last*width]
}

// isBeyond reports whether a vertex is inside a simplex's sphere, or outside a
// face of the convex hull.
func (s *Star) isBeyond(i int, v index, row *row) bool {
	f, k := &s.facets[i], len(s.axes)
	guess := dot(s.planes[i*(k+1):(i+1)*(k+1)], row)
	if !s.extreme && guess.isSure() && guess.size > 0 {
		return guess.value > 0
	}
	m := matrixOf(f.corners[:k], v, column{kind: lifts})
	side := s.settle(&m, estimate{guess.value * float64(f.outward), guess.size})
	switch {
	case side != 0:
	case s.isHull(f):
		// In the plane of a face, the sphere of the simplex behind it is the face's own.
		simplex, _ := behind(s.facets, f, k)
		return s.isBeyond(simplex, v, row)
	default:
		side = s.breakTie(m)
	}
	return side == int(f.outward)
}
