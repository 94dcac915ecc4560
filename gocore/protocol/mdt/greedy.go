package mdt

import (
	"cmp"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// compareSites orders two nodes by their distance from a destination. In a tie the destination
// comes first, and then the lower address, because that node represents a shared position in the
// triangulation.
func compareSites(to, a, b *site) int {
	order := geom.CompareDistances(&to.Position, &a.Position, &b.Position)
	switch {
	case order != 0 || a.Address == b.Address:
		return order
	case a.Address == to.Address:
		return -1
	case b.Address == to.Address:
		return 1
	}
	return cmp.Compare(a.Address, b.Address)
}

// choice is the node that a greedy step leads to. Its route is empty if this node is the closest.
type choice struct {
	site *site
	route
}

// greedy is lines 4 to 6 of Table 1, with one node left out.
func (n *node) greedy(to *site, except routing.Address) choice {
	best := choice{site: &n.self}
	for _, l := range n.links.all {
		if l.stage == joined && l.Address != except && compareSites(to, &l.site, best.site) < 0 {
			best = choice{&l.site, route{l, 1}}
		}
	}
	for _, l := range n.links.all {
		for i := range l.neighbors {
			if s := &l.neighbors[i]; l.stage == joined && s.Address != except && l.Address != except && compareSites(to, s, best.site) < 0 {
				best = choice{s, route{l, 2}}
			}
		}
	}
	if best.next != nil {
		return best
	}
	return n.closestNeighbor(to, except)
}

// closestNeighbor is line 5 of Table 1. During a search it considers all candidates, because a new
// neighbour without a path may have displaced a neighbour that has a path.
func (n *node) closestNeighbor(to *site, except routing.Address) choice {
	best, searching := choice{site: &n.self}, n.isSearching()
	for _, c := range n.candidates.all {
		if (searching || c.isNeighbor()) && c.Address != except && compareSites(to, &c.site, best.site) < 0 {
			if w := n.routeTo(c.Address, anyBound); w.next != nil {
				best = choice{&c.site, w}
			}
		}
	}
	return best
}
