package mdt

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/delaunay"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Gauges implements [gauge.Source].
func (n *node) Gauges() []gauge.Gauge {
	var truth truth
	mean := func(value func(*node) float64) func(gauge.View) float64 {
		return func(view gauge.View) float64 { return gauge.Mean(view, value) }
	}
	gauges := []gauge.Gauge{
		{Name: "accuracy", Label: "Accuracy of the triangulation", Readiness: n.vpodPeriods == 0, Read: truth.accuracy},
		{Name: "storage", Label: "Nodes that a node stores", Read: mean((*node).storage)},
	}
	if n.vpodPeriods > 0 {
		// The triangulation is right after each of VPoD's periods, but only the last one stays.
		final := mean(func(n *node) float64 { return float64(bitIf(n.hasFinalPosition(), 1)) })
		gauges = append(gauges, gauge.Gauge{Name: "settled", Label: "Accuracy times the share of final positions", Readiness: true,
			Read: func(view gauge.View) float64 { return truth.accuracy(view) * final(view) }})
	}
	return gauges
}

// storage is the number of other nodes that a node keeps in order to forward (section 5.4).
func (n *node) storage() float64 {
	known := map[routing.Address]bool{}
	for _, l := range n.links.all {
		known[l.Address] = true
		for _, s := range l.beyond {
			known[s.Address] = true
		}
	}
	for address := range n.table.byEnd {
		known[address] = true
	}
	return float64(len(known))
}

// truth is the triangulation of each connected part of a network, as of the last reading.
type truth struct {
	parts     [][]site
	neighbors []map[routing.Address][]site
}

// accuracy is equation 1. It is over all nodes that are up, joined or not, so it is 1
// only when each of them can reach all that it is connected to.
func (t *truth) accuracy(view gauge.View) float64 {
	if parts := connectedParts(view); !slices.EqualFunc(parts, t.parts, slices.Equal) {
		t.parts, t.neighbors = parts, nil
		for _, part := range parts {
			t.neighbors = append(t.neighbors, delaunay.Neighbors(part))
		}
	}
	score, entries := 0, 0
	for i, part := range t.parts {
		for _, s := range part {
			n, right := nodeAt(view, s.Address), t.neighbors[i][s.Address]
			for _, c := range n.neighbors {
				if slices.Contains(right, c.site) {
					score++
				} else {
					score--
				}
			}
			for _, other := range right {
				if s.Address < other.Address && (!leads(view, s.Address, other.Address) || !leads(view, other.Address, s.Address)) {
					score -= 2
				}
			}
			entries += len(right)
		}
	}
	if entries == 0 {
		return float64(bitIf(score == 0, 1))
	}
	return float64(score) / float64(entries)
}

func nodeAt(view gauge.View, address routing.Address) *node {
	n, _ := view.Cores[address-1].(*node)
	return n
}

// leads reports whether a node has a link to another, or a path with a tuple at every hop.
func leads(view gauge.View, from, to routing.Address) bool {
	works := func(at routing.Address, next *link) bool {
		return next != nil && slices.Contains(view.Neighbors(int(at)-1), int(next.Address)-1) && nodeAt(view, next.Address) != nil
	}
	if l := nodeAt(view, from).link(to); l != nil {
		return works(from, l)
	}
	return slices.ContainsFunc(nodeAt(view, from).table.byEnd[to], func(p *path) bool {
		if _, back := p.towards(to); back.next != nil {
			return false
		}
		for at, hops := from, 0; at != to; hops++ {
			tuple := nodeAt(view, at).table.paths[p.id]
			if tuple == nil || hops > len(view.Cores) {
				return false
			}
			there, _ := tuple.towards(to)
			if !works(at, there.next) {
				return false
			}
			at = there.next.Address
		}
		return true
	})
}

func connectedParts(view gauge.View) (parts [][]site) {
	for _, members := range view.Parts() {
		part := make([]site, len(members))
		for i, member := range members {
			part[i] = view.Cores[member].(*node).self
		}
		slices.SortFunc(part, func(a, b site) int { return cmp.Compare(a.Address, b.Address) })
		parts = append(parts, part)
	}
	return parts
}
