package greedy

import (
	"fmt"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/conformance"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 200)) }

func TestScripts(t *testing.T) {
	geotest.RunScripts(t, Protocol(), func(header []byte) string { return fmt.Sprintf("%d bytes", len(header)) })
}

func TestConformanceInThePlaneWithoutOverhearing(t *testing.T) {
	conformance.Run(t, geotest.Spec(t, Protocol(), "dimensions=2", "overhear=false"))
}

// route is a reference implementation of greedy forwarding, which sees the whole network.
func route(world ideal.World, at, to int) (hops int, arrives bool) {
	remaining := func(node int) float64 { return world.Position(node, 0).Distance(world.Position(to, 0)) }
	for ; at != to; hops++ {
		best := at
		for _, other := range world.Neighbors(at, 0) {
			if other == to || remaining(other) < remaining(best) {
				best = other
			}
		}
		if best == at {
			return 0, false
		}
		at = best
	}
	return hops, true
}

func TestRoutesMatchTheReferenceInAnyDimension(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Small whole numbers are exact in route's arithmetic too, and tie often.
		dimensions := rapid.IntRange(2, routing.MaxDimensions).Draw(t, "dimensions")
		coord := rapid.Map(rapid.IntRange(0, 16/dimensions), func(c int) float64 { return float64(c) })
		position := rapid.Map(rapid.SliceOfN(coord, dimensions, dimensions), func(c []float64) routing.Position { return routing.At(c...) })
		world := ideal.UnitDisk(rapid.SliceOfN(position, 10, 30).Draw(t, "positions"), 2.5)
		network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol()), World: world})
		for from, packets := range geotest.AllPairs(t, network, world.Size()) {
			for to, p := range packets {
				if hops, arrives := route(world, from, to); p.Delivered != arrives || p.Hops != hops || !arrives && p.Lost != routing.NoRoute {
					t.Fatalf("from node %d to %d: got %+v, want %d hops and arrival %v", from, to, *p, hops, arrives)
				}
			}
		}
	})
}

func relay(t geotest.T) *geotest.Relay {
	return geotest.NewRelay(t, geotest.Spec(t, Protocol()), false, func([]byte) bool { return true })
}

func TestForwardingDoesNotAllocate(t *testing.T) { relay(t).CheckAllocations(t) }

func BenchmarkForward(b *testing.B) { relay(b).Benchmark(b) }
