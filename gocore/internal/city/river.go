package city

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	riverWidth    = 4.0
	bridgeSpacing = 30.0
	bridgeStep    = 0.8 // between the nodes on a bridge
)

// river is a sine wave along the x axis of its own frame, from x = from to x = to.
type river struct {
	origin                point
	along                 rotation
	from, to              float64
	amplitude, wavelength float64
}

// newRivers returns a river that crosses the city off its centre, and a tributary.
func newRivers(random *rand.Rand, radius float64) []river {
	winding := func(origin point, angle, from float64) river {
		wavelength := radius * uniform(random, 0.6, 1)
		return river{origin, rotationBy(angle), from, 1.5 * radius, wavelength * uniform(random, 0.05, 0.12), wavelength}
	}
	angle := uniform(random, 0, 2*math.Pi)
	main := winding(rotationBy(angle).rotate(point{0, radius * uniform(random, 0.15, 0.35)}), angle, -1.5*radius)
	mouth := main.at(radius*uniform(random, -0.4, 0.4), 0)
	return []river{main, winding(mouth, angle-math.Pi/2+uniform(random, -0.4, 0.4), 0)}
}

func (r river) centreLine(x float64) float64 { return r.amplitude * math.Sin(2*math.Pi*x/r.wavelength) }

// at returns the point at x along the river, with a sideways offset from its centre line.
func (r river) at(x, offset float64) point {
	return r.origin.plus(r.along.rotate(point{x, r.centreLine(x) + offset}))
}

func inRiver(rivers []river, at point) bool {
	return slices.ContainsFunc(rivers, func(r river) bool {
		p := r.along.unrotate(at.minus(r.origin))
		return p.x >= r.from && p.x <= r.to && math.Abs(p.y-r.centreLine(p.x)) < riverWidth/2
	})
}

// bridges returns a row of nodes from bank to bank for each bridge that does not end in another river.
func (r river) bridges(random *rand.Rand, others []river) []point {
	spacing := min(bridgeSpacing, r.to/4) // so that a small city has bridges too
	var sites []point
	for x := r.from + spacing*random.Float64(); x < r.to; x += spacing * uniform(random, 0.7, 1.3) {
		var row []point
		for step := range int(riverWidth/bridgeStep) + 2 {
			row = append(row, r.at(x, (float64(step)-0.5)*bridgeStep-riverWidth/2))
		}
		if !slices.ContainsFunc(row, func(p point) bool { return inRiver(others, p) }) {
			sites = append(sites, row...)
		}
	}
	return sites
}

// outline returns the banks, as far as they are within a radius of the city's centre.
func (r river) outline(radius float64) []point {
	var left, right []point
	for x := r.from; x <= r.to; x += r.wavelength / 32 {
		if r.at(x, 0).length() <= radius {
			left, right = append(left, r.at(x, riverWidth/2)), append(right, r.at(x, -riverWidth/2))
		}
	}
	slices.Reverse(right)
	return append(left, right...)
}
