package gpsr

import (
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/internal/gfg"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestDeliversIfThereIsAPathAndSaysUnreachableIfNot(t *testing.T) {
	for _, planar := range []string{"planar=gabriel", "planar=rng"} {
		t.Run(planar, rapid.MakeCheck(func(t *rapid.T) {
			world := geotest.UnitDisk(t)
			// Nothing moves, so overhearing would only cost time.
			network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), planar, "overhear=false"), World: world})
			for from, packets := range geotest.AllPairs(t, network, world.Size()) {
				for to, hops := range ideal.HopsFrom(world, from, 0) {
					if p := packets[to]; hops >= 0 && (!p.Delivered || p.Receiver != to) || hops < 0 && p.Lost != routing.Unreachable {
						t.Fatalf("from node %d to node %d, %d hops away: %+v", from, to, hops, *p)
					}
				}
			}
		}))
	}
}

// The links here are unrelated to distance, so planarization fails.
func TestEveryWalkEndsOnAnyGraphBeforeTheHopLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		world := geotest.UnitDisk(t)
		node := rapid.IntRange(0, world.Size()-1)
		for range rapid.IntRange(1, world.Size()).Draw(t, "changes") {
			a := node.Draw(t, "node")
			if neighbors := world.Neighbors(a, 0); len(neighbors) > 0 {
				world.Cut(a, rapid.SampledFrom(neighbors).Draw(t, "cut"))
			}
			world.Link(a, node.Draw(t, "link"))
		}
		network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), "overhear=false"), World: world})
		for from, packets := range geotest.AllPairs(t, network, world.Size()) {
			for to, p := range packets {
				if !p.Delivered && p.Lost != routing.Unreachable && p.Lost != gfg.PerimeterLoop {
					t.Fatalf("from node %d to node %d: %+v", from, to, *p)
				}
			}
		}
	})
}

func TestPerimeterOfThousandsOfHops(t *testing.T) {
	const nodes, gap = 3000, 3
	positions := make([]routing.Position, nodes)
	for i := range positions {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / (nodes + gap))
		positions[i] = routing.At(100_000*cos, 100_000*sin)
	}
	network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol()), World: ideal.UnitDisk(positions, 250)})
	p := network.SendTo(0, nodes-1, 50)
	geotest.Run(t, network, 4*time.Second)
	if !p.Delivered || p.Hops != nodes-1 {
		t.Errorf("the packet ended as %+v", *p)
	}
}
