package gdstr

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// directions are 30 degrees apart, first in the plane of x and y and then in the plane of x and z. With small
// frames, a hull uses only the first few.
var directions = [...][3]float64{
	{1, 0, 0}, {0, 1, 0}, {cos30, 0.5, 0}, {0.5, cos30, 0}, {-0.5, cos30, 0}, {-cos30, 0.5, 0},
	{0, 0, 1}, {cos30, 0, 0.5}, {0.5, 0, cos30}, {-0.5, 0, cos30}, {-cos30, 0, 0.5},
}

const (
	cos30          = 0.866
	directionsIn2D = 6
	boundSize      = 8
)

// hull is a convex polygon of up to twelve sides in each of the two planes. The papers bound a hull's size by
// reducing it to five corners. Fixed directions also bound the size, and keep the containment test exact:
// every node rounds a point's projection onto a direction in the same way.
type hull struct {
	// count is the number of directions that have bounds. The hull is unbounded in the other directions.
	count     int
	low, high [len(directions)]float32
}

func hullOf(p *geom.Point, count int) hull {
	h := hull{count: count}
	for i, d := range directions[:count] {
		var along float64
		for axis := range d {
			along += float64(d[axis] * float64(p.Coordinate(axis)))
		}
		h.low[i] = float32(max(-math.MaxFloat32, min(along, math.MaxFloat32)))
	}
	h.high = h.low
	return h
}

func (h *hull) merge(other *hull) {
	h.count = min(h.count, other.count)
	for i := range h.low {
		h.low[i], h.high[i] = min(h.low[i], other.low[i]), max(h.high[i], other.high[i])
		if i >= h.count {
			h.low[i], h.high[i] = 0, 0
		}
	}
}

// contains reports whether a point is in the hull. The point is given as its own hull, with all the directions.
func (h *hull) contains(point *hull) bool {
	for i := range h.count {
		if point.low[i] < h.low[i] || point.low[i] > h.high[i] {
			return false
		}
	}
	return true
}

func (h *hull) write(w *wire.Writer) {
	w.Uint8(uint8(h.count))
	for i := range h.count {
		w.Float32(h.low[i])
		w.Float32(h.high[i])
	}
}

func (h *hull) read(r *wire.Reader) {
	*h = hull{count: int(r.Uint8())}
	if h.count > len(directions) {
		h.count = 0
		r.Fail()
	}
	for i := range h.count {
		h.low[i], h.high[i] = r.Float32(), r.Float32()
	}
}
