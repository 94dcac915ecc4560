package scenario

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Obstacle is an upright prism that contains no node and blocks all signals.
type Obstacle struct {
	// Corners are the vertices of the outline, in order. The outline may be concave.
	Corners [][2]float64
	// Height is the z coordinate of the top, or 0 for an obstacle of unlimited height.
	Height float64
	// Anywhere means that each seed moves the obstacle to a random position.
	Anywhere bool
}

func (o Obstacle) transformed(factor float64, shift [3]float64) Obstacle {
	o.Corners = slices.Clone(o.Corners)
	for i, c := range o.Corners {
		o.Corners[i] = [2]float64{float64(c[0]*factor) + shift[0], float64(c[1]*factor) + shift[1]}
	}
	if o.Height > 0 {
		o.Height = float64(o.Height*factor) + shift[2]
	}
	return o
}

func (o Obstacle) bounds() (low, high [2]float64) {
	low, high = o.Corners[0], o.Corners[0]
	for _, c := range o.Corners {
		low, high = [2]float64{min(low[0], c[0]), min(low[1], c[1])}, [2]float64{max(high[0], c[0]), max(high[1], c[1])}
	}
	return low, high
}

func (o Obstacle) isTallerThan(z float64) bool { return o.Height == 0 || z < o.Height }

// contains tests a point by ray casting: it counts the edges that a ray from the point crosses.
func (o Obstacle) contains(p routing.Position) bool {
	x, y, inside := p.Coord[0], p.Coord[1], false
	from := o.Corners[len(o.Corners)-1]
	for _, to := range o.Corners {
		if (from[1] > y) != (to[1] > y) && x < from[0]+(y-from[1])/(to[1]-from[1])*(to[0]-from[0]) {
			inside = !inside
		}
		from = to
	}
	return inside && o.isTallerThan(p.Coord[2])
}

// blocks reports whether the line from a to b touches the obstacle. The top needs no test of its own: a line that
// enters there either ends inside or leaves through a side.
func (o Obstacle) blocks(a, b routing.Position) bool {
	cross := func(ux, uy, vx, vy float64) float64 { return float64(ux*vy) - float64(uy*vx) }
	dx, dy := b.Coord[0]-a.Coord[0], b.Coord[1]-a.Coord[1]
	from := o.Corners[len(o.Corners)-1]
	for _, to := range o.Corners {
		ex, ey, fx, fy := to[0]-from[0], to[1]-from[1], from[0]-a.Coord[0], from[1]-a.Coord[1]
		if turn := cross(dx, dy, ex, ey); turn != 0 {
			alongLine, alongEdge := cross(fx, fy, ex, ey)/turn, cross(fx, fy, dx, dy)/turn
			if min(alongLine, alongEdge) >= 0 && max(alongLine, alongEdge) <= 1 &&
				o.isTallerThan(a.Coord[2]+float64(alongLine*(b.Coord[2]-a.Coord[2]))) {
				return true
			}
		}
		from = to
	}
	return o.contains(a) || o.contains(b)
}

// terrain is a space with its obstacles in their places.
type terrain struct {
	box
	obstacles []Obstacle
}

var errNoRoom = errors.New("the obstacles leave no room: make them smaller, or the area larger")

// searchTries bounds each search for a free place.
const searchTries = 100_000

// drawTerrain places the random obstacles inside the space, so that they do not overlap the other obstacles.
func drawTerrain(random *rand.Rand, space box, obstacles []Obstacle) (terrain, error) {
	const triesEach = 100
	fixed := slices.DeleteFunc(slices.Clone(obstacles), func(o Obstacle) bool { return o.Anywhere })
	// The first obstacles may leave no gap for the next, so a failure restarts the whole placement.
	for range searchTries / triesEach {
		t := terrain{space, slices.Clone(fixed)}
		for _, o := range obstacles {
			for try := 0; o.Anywhere && try < triesEach; try++ {
				if moved := o.movedWithin(space, random); t.hasRoomFor(moved) {
					t.obstacles = append(t.obstacles, moved)
					break
				}
			}
		}
		if len(t.obstacles) == len(obstacles) {
			return t, nil
		}
	}
	return terrain{}, errNoRoom
}

func (o Obstacle) movedWithin(space box, random *rand.Rand) Obstacle {
	low, high := o.bounds()
	var shift [3]float64
	for i := range low {
		slack := space.high.Coord[i] - space.low.Coord[i] - (high[i] - low[i])
		shift[i] = space.low.Coord[i] - low[i] + float64(random.Float64()*slack)
	}
	return o.transformed(1, shift)
}

func (t terrain) hasRoomFor(o Obstacle) bool {
	low, high := o.bounds()
	return !slices.ContainsFunc(t.obstacles, func(other Obstacle) bool {
		otherLow, otherHigh := other.bounds()
		return math.Max(low[0], otherLow[0]) < math.Min(high[0], otherHigh[0]) && math.Max(low[1], otherLow[1]) < math.Min(high[1], otherHigh[1])
	})
}

func (t terrain) isFree(p routing.Position) bool {
	return !slices.ContainsFunc(t.obstacles, func(o Obstacle) bool { return o.contains(p) })
}

func (t terrain) hasLineOfSight(a, b routing.Position) bool {
	return !slices.ContainsFunc(t.obstacles, func(o Obstacle) bool { return o.blocks(a, b) })
}

func (t terrain) freePoint(random *rand.Rand) (routing.Position, error) {
	for range searchTries {
		if p := t.point(random); t.isFree(p) {
			return p, nil
		}
	}
	return routing.Position{}, errNoRoom
}
