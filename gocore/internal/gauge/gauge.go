// Package gauge lets a protocol declare metrics that need a view of all its nodes at once, such as
// the accuracy of a triangulation. Studies read them on ideal links. A gauge only observes: no core
// learns anything from it.
package gauge

import "github.com/hopbridge/hopbridge/gocore/routing"

// Source is a core whose protocol has gauges.
type Source interface {
	// Gauges is called once per run, on a core that never starts. The gauges may keep state from
	// one reading to the next.
	Gauges() []Gauge
}

// Gauge is one metric of a whole network.
type Gauge struct {
	// Name is the metric's field in results, in lower case with underscores. Label is its name on
	// the axis of a plot.
	Name, Label string
	// Readiness marks the gauge, at most one, that is 1 exactly when the protocol has converged. It
	// is read throughout a run, and gives the start-up and recovery times. Other gauges are read
	// once, when the traffic ends.
	Readiness bool
	Read      func(View) float64
}

// View is a network at one moment. The node at index i has the address i+1.
type View struct {
	// Cores has nil for a node that is down.
	Cores []routing.Core
	// Neighbors includes nodes that are down. Its result is valid until the next call.
	Neighbors func(node int) []int
}

// Of returns a protocol's gauges.
func Of(spec routing.Spec) []Gauge {
	link := routing.Link{MaxFrame: 2296, FrameTime: 1e6}
	core := spec.Protocol.New(routing.Config{Address: 1, Options: spec.OptionsOn(link), Link: link})
	if source, found := core.(Source); found {
		return source.Gauges()
	}
	return nil
}

// Mean averages a value over the cores that are up. It is NaN if all are down.
func Mean[C routing.Core](view View, value func(C) float64) float64 {
	var sum, count float64
	for _, core := range view.Cores {
		if core != nil {
			sum += value(core.(C))
			count++
		}
	}
	return sum / count
}

// TableBytes is the gauge of the mean size that a protocol's tables would have on a mote.
func TableBytes[C routing.Core](bytes func(C) int) Gauge {
	return Gauge{Name: "table_bytes", Label: "Routing table, bytes per node", Read: func(view View) float64 {
		return Mean(view, func(core C) float64 { return float64(bytes(core)) })
	}}
}

// Components returns the connected components of the nodes that are up.
func (v View) Components() (components [][]int) {
	seen := make([]bool, len(v.Cores))
	for first, core := range v.Cores {
		if core == nil || seen[first] {
			continue
		}
		component := []int{first}
		seen[first] = true
		for i := 0; i < len(component); i++ {
			for _, next := range v.Neighbors(component[i]) {
				if !seen[next] && v.Cores[next] != nil {
					seen[next] = true
					component = append(component, next)
				}
			}
		}
		components = append(components, component)
	}
	return components
}
