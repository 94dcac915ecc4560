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
	var reference referenceDT
	mean := func(value func(*node) float64) func(gauge.View) float64 {
		return func(view gauge.View) float64 { return gauge.Mean(view, value) }
	}
	gauges := []gauge.Gauge{
		{Name: "accuracy", Label: "Accuracy of the triangulation", Readiness: n.vpodPeriods == 0, Read: reference.accuracy},
		{Name: "storage", Label: "Storage cost, in nodes", Read: mean((*node).storage)},
	}
	if n.vpodPeriods > 0 {
		// The triangulation becomes correct in each of VPoD's periods, but is final only after the
		// last.
		final := mean(func(n *node) float64 { return float64(bitIf(n.hasFinalPosition(), 1)) })
		gauges = append(gauges, gauge.Gauge{Name: "settled", Label: "Accuracy times the fraction of final positions", Readiness: true,
			Read: func(view gauge.View) float64 { return reference.accuracy(view) * final(view) }})
	}
	return gauges
}

// storage is the number of other nodes that a node keeps in order to forward (section 5.4).
func (n *node) storage() float64 {
	known := map[routing.Address]bool{}
	for _, l := range n.links.all {
		known[l.Address] = true
		for _, s := range l.neighbors {
			known[s.Address] = true
		}
	}
	for address := range n.table.byEnd {
		known[address] = true
	}
	return float64(len(known))
}

// referenceDT is the correct triangulation of each connected component, at the last reading.
type referenceDT struct {
	components [][]site
	neighbors  []map[routing.Address][]site
}

// accuracy is the paper's equation 1. It covers all nodes that are up, whether or not they have
// joined, so it is 1 only when each node can reach its whole component.
func (t *referenceDT) accuracy(view gauge.View) float64 {
	if components := connectedComponents(view); !slices.EqualFunc(components, t.components, slices.Equal) {
		t.components, t.neighbors = components, nil
		for _, component := range components {
			t.neighbors = append(t.neighbors, delaunay.Neighbors(component))
		}
	}
	score, entries := 0, 0
	for i, component := range t.components {
		for _, s := range component {
			n, correct := nodeAt(view, s.Address), t.neighbors[i][s.Address]
			for _, c := range n.neighbors {
				if slices.Contains(correct, c.site) {
					score++
				} else {
					score--
				}
			}
			for _, other := range correct {
				if s.Address < other.Address && (!hasWorkingPath(view, s.Address, other.Address) || !hasWorkingPath(view, other.Address, s.Address)) {
					score -= 2
				}
			}
			entries += len(correct)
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

// hasWorkingPath reports whether a node has a link to another, or a path with a tuple at every hop.
func hasWorkingPath(view gauge.View, from, to routing.Address) bool {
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

func connectedComponents(view gauge.View) (components [][]site) {
	for _, members := range view.Components() {
		component := make([]site, len(members))
		for i, member := range members {
			component[i] = view.Cores[member].(*node).self
		}
		slices.SortFunc(component, func(a, b site) int { return cmp.Compare(a.Address, b.Address) })
		components = append(components, component)
	}
	return components
}
