package weave

import "github.com/hopbridge/hopbridge/gocore/internal/gauge"

// Gauges implements [gauge.Source].
func (*node) Gauges() []gauge.Gauge {
	mean := func(value func(*node) float64) func(gauge.View) float64 {
		return func(view gauge.View) float64 { return gauge.Mean(view, value) }
	}
	return []gauge.Gauge{
		{Name: "waypoints", Label: "Waypoints per node", Read: mean(func(n *node) float64 { return float64(len(n.table.all())) })},
		gauge.TableBytes((*node).packedSize),
	}
}

// packedSize is the bytes that the waypoints would take on a mote: node references and routes as in
// a header, and two bytes for a timestamp. The metric and the region can be computed from those.
func (n *node) packedSize() (size int) {
	for _, e := range n.table.all() {
		refSize := 2 + 2*2
		if e.waypoint.at[2] != 0 || e.checkpoint.at[2] != 0 {
			refSize += 2
		}
		size += refSize + int(n.trace) + 2
		if n.checkpoints {
			size += refSize
		}
	}
	return size
}
