package city

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Lengths are in lots. With a lot of about 30 m, they are typical of a European city.
const (
	districtArea = 2000 // square lots
	street       = 0.4  // what a street adds to the distance between buildings
	setback      = 0.25 // the largest offset of a building from the middle of its lot, on each axis
	vacancy      = 0.1  // the share of lots with no building

	parkShare                 = 0.08 // of the area
	smallestPark, largestPark = 2, 10
)

type point struct{ x, y float64 }

func (p point) plus(q point) point  { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point { return point{p.x - q.x, p.y - q.y} }
func (p point) length() float64     { return math.Sqrt(p.x*p.x + p.y*p.y) }

// rotation is an angle, stored as a unit vector.
type rotation point

func rotationBy(angle float64) rotation {
	sin, cos := math.Sincos(angle)
	return rotation{cos, sin}
}

func (h rotation) rotate(p point) point   { return point{h.x*p.x - h.y*p.y, h.y*p.x + h.x*p.y} }
func (h rotation) unrotate(p point) point { return rotation{h.x, -h.y}.rotate(p) }

// district is a grid of blocks. It covers the land that is closer to its centre than to the centre
// of any other district.
type district struct {
	centre        point
	streets       rotation
	columns, rows int // lots in a block
}

// park is a rectangle.
type park struct {
	centre, half point
	along        rotation
}

func (p park) covers(at point) bool {
	at = p.along.unrotate(at.minus(p.centre))
	return math.Abs(at.x) < p.half.x && math.Abs(at.y) < p.half.y
}

func (p park) outline() []point {
	var corners []point
	for _, sign := range []point{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}} {
		corners = append(corners, p.centre.plus(p.along.rotate(point{sign.x * p.half.x, sign.y * p.half.y})))
	}
	return corners
}

// plan is the land within a radius of the origin.
type plan struct {
	radius    float64
	districts []district
	parks     []park
	rivers    []river
}

func uniform(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

func newPlan(random *rand.Rand, radius float64) *plan {
	p := &plan{radius: radius, rivers: newRivers(random, radius)}
	randomRotation := func() rotation { return rotationBy(uniform(random, 0, 2*math.Pi)) }
	randomPoint := func() point { return randomRotation().rotate(point{radius * math.Sqrt(random.Float64()), 0}) }
	area := math.Pi * radius * radius
	for range 1 + int(area/districtArea) {
		p.districts = append(p.districts, district{randomPoint(), randomRotation(), 3 + random.IntN(4), 2 + random.IntN(3)})
	}
	for left := parkShare * area; left > 0; {
		// Small parks are common and large ones rare. The limit keeps parks small in a small city.
		size := min(1/uniform(random, 1.0/largestPark, 1.0/smallestPark), radius/8)
		half := point{size, size * uniform(random, 0.5, 1)}
		p.parks = append(p.parks, park{randomPoint(), half, randomRotation()})
		left -= 4 * half.x * half.y
	}
	return p
}

// sites returns all places for a node: the buildings, and the bridges.
func (p *plan) sites(random *rand.Rand) []point {
	var sites []point
	for _, d := range p.districts {
		sites = append(sites, p.buildings(random, d)...)
	}
	for i, r := range p.rivers {
		sites = append(sites, r.bridges(random, slices.Delete(slices.Clone(p.rivers), i, i+1))...)
	}
	return sites
}

func (p *plan) buildings(random *rand.Rand, d district) []point {
	// A district is unlikely to extend further than this, so more distant districts and parks are
	// ignored.
	extent := min(2*p.radius, 2.5*math.Sqrt(districtArea))
	near := func(at point, margin float64) bool { return at.minus(d.centre).length() < margin }
	districts := slices.DeleteFunc(slices.Clone(p.districts), func(o district) bool { return !near(o.centre, 2*extent) })
	parks := slices.DeleteFunc(slices.Clone(p.parks), func(o park) bool { return !near(o.centre, extent+2*largestPark) })
	offset := func(lot, perBlock int) float64 {
		return float64(lot) + street*math.Floor(float64(lot)/float64(perBlock))
	}
	var sites []point
	for column := -int(extent); column <= int(extent); column++ {
		for row := -int(extent); row <= int(extent); row++ {
			lot := point{offset(column, d.columns), offset(row, d.rows)}
			at, own := d.centre.plus(d.streets.rotate(lot)), lot.length()
			if own > extent || at.length() > p.radius ||
				slices.ContainsFunc(districts, func(o district) bool { return o != d && at.minus(o.centre).length() < own+street }) {
				continue
			}
			at = at.plus(d.streets.rotate(point{uniform(random, -setback, setback), uniform(random, -setback, setback)}))
			if random.Float64() >= vacancy && !inRiver(p.rivers, at) && !slices.ContainsFunc(parks, func(o park) bool { return o.covers(at) }) {
				sites = append(sites, at)
			}
		}
	}
	return sites
}
