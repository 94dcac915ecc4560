package scenario

import "github.com/hopbridge/hopbridge/gocore/routing"

// Oracle returns nil if the oracle is exact. Otherwise each answer is a circle that contains the node. Its radius
// is the uncertainty, and its centre is uniformly distributed over the part of the area within that radius of the
// node.
func (w *World) Oracle() func(node int, at routing.Time) (centre routing.Position, radius float64) {
	s := w.scenario
	if s.Uncertainty == 0 {
		return nil
	}
	random := (&generator{scenario: s}).stream(oracleStream)
	return func(node int, at routing.Time) (routing.Position, float64) {
		truth := w.Position(node, at)
		near := box{truth, truth}
		for axis, c := range truth.Coord[:truth.Dimensions] {
			// A location error can put the node outside the area.
			near.low.Coord[axis] = max(c-s.Uncertainty, min(c, s.field.low.Coord[axis]))
			near.high.Coord[axis] = min(c+s.Uncertainty, max(c, s.field.high.Coord[axis]))
		}
		for {
			if centre := near.point(random); centre.Distance(truth) <= s.Uncertainty {
				return centre, s.Uncertainty
			}
		}
	}
}
