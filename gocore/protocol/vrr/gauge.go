package vrr

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Gauges implements [gauge.Source].
func (*node) Gauges() []gauge.Gauge {
	return []gauge.Gauge{
		{Name: "ring", Label: "Active nodes with a correct vset", Readiness: true, Read: fractionOnRing},
		{Name: "vset_paths", Label: "Vset-paths through a node", Read: func(view gauge.View) float64 {
			return gauge.Mean(view, func(n *node) float64 { return float64(len(n.paths)) })
		}},
	}
}

// fractionOnRing returns the fraction of nodes that are active and have a correct vset. It expects one ring in
// each partition of the network.
func fractionOnRing(view gauge.View) float64 {
	var correct, all float64
	for _, part := range view.Components() {
		ring := make([]*node, len(part))
		for i, member := range part {
			ring[i] = view.Cores[member].(*node)
		}
		slices.SortFunc(ring, func(a, b *node) int { return cmp.Compare(a.id, b.id) })
		for i, n := range ring {
			all++
			if n.active && slices.Equal(n.vset, correctVset(ring, i)) {
				correct++
			}
		}
	}
	return correct / all
}

// correctVset returns the virtual neighbours that node i of a ring should have, sorted by address.
func correctVset(ring []*node, i int) (vset []routing.Address) {
	for step := 1; step <= ring[i].vsetSize/2 && step < len(ring); step++ {
		vset = append(vset, ring[(i+step)%len(ring)].self, ring[(i+len(ring)-step)%len(ring)].self)
	}
	slices.Sort(vset)
	return slices.Compact(vset)
}
