// Package geotest helps to test geographic routing protocols: it generates degenerate topologies, runs
// scripts, and replays single events.
package geotest

import (
	"flag"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Seeded runs a package's tests with a fixed seed and the given number of checks for each property, unless
// -rapid.seed or -rapid.checks says otherwise.
func Seeded(m *testing.M, checks int) int {
	for name, value := range map[string]int{"rapid.seed": 1, "rapid.checks": checks} {
		if err := flag.Set(name, strconv.Itoa(value)); err != nil {
			panic(err)
		}
	}
	return m.Run()
}

// UnitDisk generates a unit-disk graph in the plane, which may be partitioned. Most of the graphs are
// degenerate: they have nodes on one line, on one circle or at one position.
func UnitDisk(t *rapid.T) *ideal.Graph {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	positions := make([]routing.Position, rapid.IntRange(2, 45).Draw(t, "nodes"))
	kind := rapid.SampledFrom([]string{"uniform", "grid", "decimal grid", "triangles", "line", "rings"}).Draw(t, "kind")
	place, radioRange := placement(kind, len(positions), random)
	for i := range positions {
		positions[i] = place()
		if i > 0 && random.IntN(12) == 0 {
			positions[i] = positions[random.IntN(i)]
		}
	}
	t.Logf("range %v: %v", radioRange, positions)
	return ideal.UnitDisk(positions, radioRange)
}

// placement picks sizes at which a graph is barely connected, and so has voids.
func placement(kind string, nodes int, random *rand.Rand) (place func() routing.Position, radioRange float64) {
	oneOf := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	side := func() float64 { return radioRange * math.Sqrt(float64(nodes)) * 0.7 }
	step := func() float64 { return math.Floor(side() * random.Float64()) }
	switch kind {
	case "grid":
		return func() routing.Position { return routing.At(step(), step()) }, oneOf(1, 1.5, 2, 2.5, 3, 5)
	case "decimal grid":
		// A float32 cannot hold these coordinates exactly, so rounding bends the rows slightly. If the range
		// is a whole number of steps, rounding also decides which links exist.
		radioRange = oneOf(1, 1.1, 1.5, 2.3, 3, 5)
		return func() routing.Position { return routing.At(100.1+0.6*step(), 0.6*step()-3.3) }, 0.6 * radioRange
	case "triangles":
		return func() routing.Position {
			row := step()
			return routing.At(step()+math.Mod(row, 2)/2, row*math.Sqrt(3)/2)
		}, oneOf(1, 1, 1.1, 1.8, 2)
	case "line":
		dx, dy := oneOf(0, 1, 3), oneOf(1, -4)
		return func() routing.Position {
			along := float64(random.IntN(nodes))
			return routing.At(along*dx, along*dy)
		}, oneOf(2.5, 4.5) * math.Hypot(dx, dy)
	case "rings":
		// Each of these lies exactly 25 from the origin.
		onCircle := [][2]float64{{25, 0}, {24, 7}, {20, 15}, {15, 20}, {7, 24}}
		return func() routing.Position {
			p, scale := onCircle[random.IntN(len(onCircle))], oneOf(0, 1, 1, 1, 2, 2, 2, 2)
			for range random.IntN(4) {
				p = [2]float64{-p[1], p[0]}
			}
			return routing.At(scale*p[0], scale*p[1])
		}, oneOf(20, 25, 30, 50)
	}
	return func() routing.Position { return routing.At(side()*random.Float64(), side()*random.Float64()) }, 250
}
