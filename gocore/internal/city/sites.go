package city

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// chooseSites chooses connected sites near the centre, and finds by bisection the radio range, in
// lots, at which they have the mean degree. The sites must be sorted by distance from the centre.
func chooseSites(sites []point, nodes int, degree float64) (chosen []point, rangeInLots float64) {
	positions := make([]routing.Position, len(sites))
	for i, p := range sites {
		positions[i] = routing.At(p.x, p.y)
	}
	low, high := 0.0, 1.2*math.Sqrt(degree)
	s := siteGraph{sites, ideal.UnitDisk(positions, high)}
	for range 20 {
		middle := (low + high) / 2
		if members := s.component(nodes, middle); members != nil && s.degree(members, middle) >= degree {
			high, rangeInLots = middle, middle
			chosen = chosen[:0]
			for _, site := range members {
				chosen = append(chosen, sites[site])
			}
		} else {
			low = middle
		}
	}
	return chosen, rangeInLots
}

// siteGraph has the links between sites at the longest radio range that is tried.
type siteGraph struct {
	sites []point
	links *ideal.Graph
}

func (s siteGraph) eachNeighbor(site int, rangeInLots float64, visit func(other int)) {
	for _, other := range s.links.Neighbors(site, 0) {
		if s.sites[site].minus(s.sites[other]).length() <= rangeInLots {
			visit(other)
		}
	}
}

// component adds sites outwards from the centre until the given number are connected, and returns
// those sites. It returns nil if there are too few.
func (s siteGraph) component(nodes int, rangeInLots float64) []int {
	parent, size := make([]int, len(s.sites)), make([]int, len(s.sites))
	root := func(site int) int {
		for ; parent[site] != site; site = parent[site] {
			parent[site] = parent[parent[site]]
		}
		return site
	}
	for last := range s.sites {
		parent[last], size[last] = last, 1
		s.eachNeighbor(last, rangeInLots, func(other int) {
			if other > last {
				return
			}
			if a, b := root(other), root(last); a != b {
				a, b = min(a, b), max(a, b)
				parent[b] = a
				size[a] += size[b]
			}
		})
		if size[root(last)] >= nodes {
			return s.breadthFirst(root(last), last, rangeInLots)[:nodes]
		}
	}
	return nil
}

// breadthFirst lists the sites up to last that are connected to first. In this order, every prefix
// of the list is connected.
func (s siteGraph) breadthFirst(first, last int, rangeInLots float64) []int {
	found, seen := []int{first}, make([]bool, last+1)
	seen[first] = true
	for i := 0; i < len(found); i++ {
		s.eachNeighbor(found[i], rangeInLots, func(other int) {
			if other <= last && !seen[other] {
				seen[other] = true
				found = append(found, other)
			}
		})
	}
	return found
}

func (s siteGraph) degree(members []int, rangeInLots float64) float64 {
	isMember, ends := make([]bool, len(s.sites)), 0
	for _, site := range members {
		isMember[site] = true
	}
	for _, site := range members {
		s.eachNeighbor(site, rangeInLots, func(other int) {
			if isMember[other] {
				ends++
			}
		})
	}
	return float64(ends) / float64(len(members))
}
