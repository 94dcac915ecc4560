package facetree

import (
	"flag"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/conformance"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

var graphs = flag.Uint64("graphs", 6, "how many of the thesis's networks to try, with 100 packets each")

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 100)) }

func forEachAlgorithm(t *testing.T, test func(t *testing.T, spec routing.Spec)) {
	for _, name := range algorithmNames {
		t.Run(name, func(t *testing.T) { test(t, geotest.Spec(t, Protocol(), "walk="+name)) })
	}
}

func TestConformanceWhileSearching(t *testing.T) {
	for _, name := range algorithmNames {
		t.Run(name, func(t *testing.T) { conformance.Run(t, geotest.Spec(t, Protocol(), "walk="+name, "radius=120")) })
	}
}

func TestEveryPacketArrivesOnThesisTopologies(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, spec routing.Spec) {
		for seed := range *graphs {
			random := rand.New(rand.NewPCG(seed, 0))
			world := geotest.ThesisTopology(random, 75+25*int(seed%3))
			network := geotest.NewZoneNetwork(t, ideal.Config{Protocol: spec, World: world})
			for sent := 0; sent < 100; {
				from, to, radius := random.IntN(world.Size()), random.IntN(world.Size()), geotest.ThesisRange*float64(sent%21)/2
				if ideal.HopsFrom(world, from, 0)[to] > 0 {
					if p := network.Search(from, to, geotest.UniformInDisk(random, world.Position(to, 0), radius), radius); !p.Delivered {
						t.Fatalf("seed %d, packet %d: %+v", seed, sent, *p)
					}
					sent++
				}
			}
		}
	})
}

// Most centres are on a node, an edge or an axis of symmetry, and most destinations are on the zone's boundary.
func TestEveryPacketArrivesOnDegenerateNetworks(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, spec routing.Spec) {
		rapid.Check(t, func(t *rapid.T) {
			world, random := geotest.UnitDisk(t), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "traffic"), 0))
			network := geotest.NewZoneNetwork(t, ideal.Config{Protocol: spec, World: world})
			anywhere := func() routing.Position { return world.Position(random.IntN(world.Size()), 0) }
			for range 40 {
				from, to := random.IntN(world.Size()), random.IntN(world.Size())
				a, b, share := anywhere(), anywhere(), []float64{0, 0.5, 0.5, -1, random.Float64()}[random.IntN(5)]
				centre := routing.At(a.Coord[0]+share*(b.Coord[0]-a.Coord[0]), a.Coord[1]+share*(b.Coord[1]-a.Coord[1]))
				radius := centre.Distance(world.Position(to, 0)) * []float64{1, 1, 1.5, 100}[random.IntN(4)]
				p := network.Search(from, to, centre, radius)
				if hasPath := ideal.HopsFrom(world, from, 0)[to] >= 0; p.Delivered != hasPath || !hasPath && p.Lost != zone.NotInZone && p.Lost != routing.Unreachable {
					t.Fatalf("from %d to %d, within %v of %v: %+v", from, to, radius, centre, *p)
				}
			}
		})
	})
}

func TestASearchForAnAbsentNodeVisitsTheWholeZone(t *testing.T) {
	forEachAlgorithm(t, func(t *testing.T, spec routing.Spec) {
		random := rand.New(rand.NewPCG(1, 0))
		world := geotest.ThesisTopology(random, 125)
		visited := map[int]bool{}
		network := geotest.NewZoneNetwork(t, ideal.Config{Protocol: spec, World: world, Observe: func(node int, ev *routing.Event, _ []routing.Action) {
			visited[node] = visited[node] || ev.Cast == routing.Unicast && ev.Payload.Present()
		}})
		// The failed node's neighbours still list it, so the first search meets failed links too.
		network.Fail(0)
		for search := range 20 {
			clear(visited)
			centre, radius := geotest.UniformInDisk(random, routing.At(400, 350), 300), 20+15*float64(search)
			if p := network.Search(1, 0, centre, radius); p.Lost != zone.NotInZone && p.Lost != routing.LinkFailed || search > 9 && p.Lost != zone.NotInZone {
				t.Fatalf("search %d: %+v", search, *p)
			}
			geotest.Run(t, network.Network, 5e8)
			if search <= 9 {
				continue
			}
			for node, hops := range ideal.HopsFrom(world, 1, 0) {
				if node > 0 && hops >= 0 && !visited[node] && world.Position(node, 0).Distance(centre) <= radius {
					t.Errorf("search %d left out node %d", search, node)
				}
			}
		}
	})
}

func at(coordinates ...float64) (positions []routing.Position) {
	for pair := range slices.Chunk(coordinates, 2) {
		positions = append(positions, routing.At(pair...))
	}
	return positions
}

func TestCasesThatTheThesisOverlooks(t *testing.T) {
	// The source is first, and the destination last. The range is 1.
	for name, c := range map[string]struct {
		nodes  []routing.Position
		centre routing.Position
		radius float64
	}{
		// GFG tours the square around the centre, whose corners are all outside the zone.
		"no node but the destination is in the zone": {at(-.5, -.4, .5, -.4, .5, .4, -.5, .4, 1.2, .9, 1.2, 1.7, .5, 2.2, -.2, 1.7, 0, 1.35), routing.At(0, 0.39), 1},
		// The ring's edge that is closest to the source lies outside the zone.
		"a face intersects the zone, but its entry edge in the thesis's tree does not": {
			at(0, 0, -.9, 0, -1.4, .7, -1.4, 1.6, -.9, 2.3, 0, 2.6, .9, 2.6, 1.7, 2.2, 2.4, 1.6, 3.2, 1.2, 3.9, .6, 4.2, -.3, 3.9, -1.2, 3.1, -1.7,
				2.2, -1.9, 1.3, -2, .4, -2, -.5, -1.8, -1.1, -1.1, -1.5, -.5, 3.3, -.2), routing.At(1.65, 0), 1.7},
		"only bridges": {at(0, 0, 0, 1, 0, 2, 1, 2, 2, 2, 2, 1, 2, 0), routing.At(1, 0), 1},
	} {
		t.Run(name, func(t *testing.T) {
			forEachAlgorithm(t, func(t *testing.T, spec routing.Spec) {
				network := geotest.NewZoneNetwork(t, ideal.Config{Protocol: spec, World: ideal.UnitDisk(c.nodes, 1)})
				if p := network.Search(0, len(c.nodes)-1, c.centre, c.radius); !p.Delivered {
					t.Errorf("got %+v", *p)
				}
			})
		})
	}
}

func TestAQueueThatOutgrowsTheFrameIsFragmentedOrDropped(t *testing.T) {
	world := geotest.ThesisTopology(rand.New(rand.NewPCG(1, 0)), 125)
	for maxMessage, want := range map[int]routing.Reason{0: headerFull, 2000: zone.NotInZone} {
		network := geotest.NewZoneNetwork(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), "walk=bfs"), World: world, MaxFrame: 200, MaxMessage: maxMessage})
		network.Fail(0)
		geotest.Run(t, network.Network, 5e9)
		if p := network.Search(1, 0, routing.At(400, 350), 300); p.Lost != want {
			t.Errorf("with messages of up to %d bytes: %+v", maxMessage, *p)
		}
	}
}
