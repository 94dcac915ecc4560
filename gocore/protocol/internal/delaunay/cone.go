package delaunay

import (
	"math/bits"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// facet is one simplex of a star. During an insertion it also holds a ridge that may become a
// facet.
type facet struct {
	// corners are in ascending order. There is one for each of the star's axes.
	corners [routing.MaxDimensions]index
	// outward is the sign of the determinant of the corners and any vertex beyond the facet.
	outward int8
}

func (s *Star) isHull(f *facet) bool { return len(s.axes) > 0 && f.corners[0] == infinity }

// newAxis finds an axis along which a vertex lies outside the space that the other vertices span.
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

// addDimension adds a vertex that lies outside the space spanned so far. Each old simplex gains the
// new vertex, and also becomes a face of the new convex hull.
func (s *Star) addDimension(added index, axis int) {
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
			_, apex := simplexBehind(s.ridges, &old, k)
			keep(grown, apex)
			continue
		}
		keep(grown, infinity)
		var flat facet
		copy(flat.corners[1:], old.corners[:k])
		keep(flat, added)
	}
}

// simplexBehind finds the simplex that a face of the convex hull belongs to, and that simplex's
// corner opposite the face. Each facet has k corners.
func simplexBehind(facets []facet, hull *facet, k int) (simplex int, apex index) {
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

// insert adds a vertex to the cone. It returns false if the vertex is inside the cone.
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
			// The new vertex replaces the dropped one and moves to the end. Each swap flips the
			// sign.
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

// cancelPairs sets outward to 0 in the ridges that are listed twice. Those ridges lay between two
// removed facets, and the others are the boundary of the hole. It uses its own hash table for
// speed.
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
	s.facets = append(s.facets, f)
	s.planes = s.appendCofactors(s.planes, &m, float64(f.outward))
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
	approx := dot(s.planes[i*(k+1):(i+1)*(k+1)], row)
	if !s.extreme && approx.isCertain() && approx.size > 0 {
		return approx.value > 0
	}
	m := matrixOf(f.corners[:k], v, column{kind: lifts})
	side := s.resolveSign(&m, estimate{approx.value * float64(f.outward), approx.size})
	switch {
	case side != 0:
	case s.isHull(f):
		// The vertex is in the plane of the face, so the sphere of the simplex behind the face
		// decides.
		simplex, _ := simplexBehind(s.facets, f, k)
		return s.isBeyond(simplex, v, row)
	default:
		side = s.breakTie(m)
	}
	return side == int(f.outward)
}
