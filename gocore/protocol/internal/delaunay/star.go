package delaunay

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Site is a node at a position, whose coordinates must be finite.
type Site struct {
	Address  routing.Address
	Position geom.Point
}

// Star is the set of simplices around one site, in the triangulation of the sites added since
// [Star.Reset]. A Star reuses its memory after a reset.
type Star struct {
	centre Site
	// duplicates are the other sites at the centre's position, by address.
	duplicates []routing.Address
	// vertices are infinity, then each site that has been a neighbour.
	vertices []vertex
	// The sites span a space with len(axes) dimensions, and the coordinates on those axes identify
	// a point of that space. The vertices in basis span the same space.
	axes  []int
	basis []index
	// extreme says that some offset could take a product out of a float64's range.
	extreme bool

	facets []facet
	// planes has, for each facet, the estimate of its outward normal.
	planes []estimate

	scratch
}

type index = uint16

const infinity index = 0

type vertex struct {
	Site
	// lift is the squared distance from the centre, rounded.
	lift float64
}

// scratch holds buffers that avoid allocations.
type scratch struct {
	minors   []estimate
	residues []residue
	beyond   []int
	ridges   []facet
	slots    []*facet
	nearest  []ranked
	used     []bool
}

type ranked struct {
	lift float64
	site *Site
}

// Reset starts again with the centre alone.
func (s *Star) Reset(centre Site) {
	s.centre, s.extreme = centre, false
	s.duplicates, s.axes, s.basis, s.planes = s.duplicates[:0], s.axes[:0], s.basis[:0], s.planes[:0]
	s.vertices = append(s.vertices[:0], vertex{lift: 1})
	s.facets = append(s.facets[:0], facet{})
}

// Add adds a site whose address is new, and reports whether the star may have changed. At most
// 65,535 sites can change the star between two resets.
func (s *Star) Add(site Site) bool {
	if site.Position == s.centre.Position {
		at, _ := slices.BinarySearch(s.duplicates, site.Address)
		s.duplicates = slices.Insert(s.duplicates, at, site.Address)
		return true
	}
	lift := s.liftOf(&site.Position)
	for i := 1; i < len(s.vertices); i++ {
		if v := &s.vertices[i]; v.lift == lift && v.Position == site.Position {
			v.Address = min(v.Address, site.Address)
			return v.Address == site.Address
		}
	}
	if len(s.vertices) > math.MaxUint16 {
		panic("a star has had more than 65,535 neighbours")
	}
	added := index(len(s.vertices))
	s.vertices = append(s.vertices, vertex{site, lift})
	s.extreme = s.extreme || s.isExtreme(&site.Position)
	if axis, found := s.newAxis(added); found {
		s.addDimension(added, axis)
		return true
	}
	inserted := s.insert(added)
	if !inserted {
		s.vertices = s.vertices[:added]
	}
	return inserted
}

// AddAll adds all sites but the centre. It takes the nearest first, which is faster.
func (s *Star) AddAll(sites []Site) {
	s.nearest = s.nearest[:0]
	for i := range sites {
		if site := &sites[i]; site.Address != s.centre.Address {
			s.nearest = append(s.nearest, ranked{s.liftOf(&site.Position), site})
		}
	}
	slices.SortFunc(s.nearest, func(a, b ranked) int { return cmp.Compare(a.lift, b.lift) })
	for _, next := range s.nearest {
		s.Add(*next.site)
	}
}

// isDuplicate reports whether another site represents the centre's position.
func (s *Star) isDuplicate() bool { return len(s.duplicates) > 0 && s.duplicates[0] < s.centre.Address }

// AppendNeighbors appends the sites that share an edge with the centre, by address.
func (s *Star) AppendNeighbors(list []Site) []Site {
	if s.isDuplicate() {
		return append(list, Site{s.duplicates[0], s.centre.Position})
	}
	start := len(list)
	for _, duplicate := range s.duplicates {
		list = append(list, Site{duplicate, s.centre.Position})
	}
	s.used = append(s.used[:0], make([]bool, len(s.vertices))...)
	for i := range s.facets {
		for _, corner := range s.facets[i].corners[:len(s.axes)] {
			if corner != infinity && !s.used[corner] {
				s.used[corner] = true
				list = append(list, s.vertices[corner].Site)
			}
		}
	}
	slices.SortFunc(list[start:], func(a, b Site) int { return cmp.Compare(a.Address, b.Address) })
	return list
}

// Simplices yields the corners of each simplex, without the centre. It also yields the faces of the
// convex hull and the edges to duplicates, which have fewer corners but at least one. Each list is
// valid until the next is yielded.
func (s *Star) Simplices() iter.Seq[[]routing.Address] {
	return func(yield func([]routing.Address) bool) {
		for i := range s.duplicates {
			if !yield(s.duplicates[i:i+1]) || s.isDuplicate() {
				return
			}
		}
		var buffer [routing.MaxDimensions]routing.Address
		for i := range s.facets {
			corners := buffer[:0]
			for _, corner := range s.facets[i].corners[:len(s.axes)] {
				if corner != infinity {
					corners = append(corners, s.vertices[corner].Address)
				}
			}
			if len(corners) > 0 && !yield(corners) {
				return
			}
		}
	}
}
