package weave

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// progress is the list in the package's comment, without its last item. Less is better.
func (p *packet) progress() []int64 {
	list := []int64{-int64(p.retries), int64(infiniteDistance), 0, -int64(p.stage), 0, int64(p.route.len()), int64(p.record)}
	if p.stage != noWaypoint {
		list[1], list[2] = int64(distanceBetween(&p.waypoint.at, &p.target)), int64(p.waypoint.hops)
	}
	if p.stage == toCheckpoint {
		list[4] = int64(p.checkpoint.hops)
	}
	return list
}

// movableWorld lets a test move nodes, so that their neighbours have stale positions.
type movableWorld struct {
	*ideal.Graph
	positions []routing.Position
}

func (w *movableWorld) Position(node int, _ routing.Time) routing.Position { return w.positions[node] }

// randomWorld draws a graph in 2D or 3D with voids, and perhaps with links that ignore distance.
func randomWorld(t *rapid.T) *movableWorld {
	seed := rapid.Uint64().Draw(t, "seed")
	world := &movableWorld{Graph: geotest.UnitDisk(t)}
	if dimensions := rapid.IntRange(1, 3).Draw(t, "dimensions"); dimensions > 1 {
		world.Graph = ideal.UnitDisk(uniformTopology(seed, 120, 5.5, dimensions), radioRange)
	}
	random := seeded(seed)
	for range rapid.SampledFrom([]int{0, 0, 5, 30}).Draw(t, "rewired") {
		a := random.IntN(world.Size())
		if neighbors := world.Neighbors(a, 0); len(neighbors) > 0 {
			world.Cut(a, neighbors[0])
		}
		world.Link(a, random.IntN(world.Size()))
	}
	for node := range world.Size() {
		world.positions = append(world.positions, world.Graph.Position(node, 0))
	}
	return world
}

// There is no hop limit, so a packet in a loop would still be under way at the end. The test also
// checks that each hop improves the packet's progress.
func TestEveryPacketEnds(t *testing.T) {
	seen := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		spec := geotest.Spec(t, Protocol(),
			fmt.Sprint("trace=", rapid.IntRange(1, maxTrace).Draw(t, "trace")),
			fmt.Sprint("waypoints=", rapid.IntRange(1, 4).Draw(t, "waypoints")),
			"checkpoints="+rapid.SampledFrom([]string{"true", "true", "false"}).Draw(t, "checkpoints"),
			"fallback="+rapid.SampledFrom([]string{"explore", "explore", "face"}).Draw(t, "fallback"),
			"ageing="+rapid.SampledFrom([]string{"0.1", "600"}).Draw(t, "ageing"))
		world, s := randomWorld(t), settingsOf(spec.Options)
		observe := func(_ int, ev *routing.Event, actions []routing.Action) {
			if ev.Kind == routing.Transmitted && ev.Result == routing.Unacknowledged {
				seen["a failed link"]++
			}
			if ev.Kind != routing.Heard || len(actions) == 0 || actions[0].Kind != routing.Send {
				return
			}
			var before, after packet
			if !before.read(ev.Header, s) || !after.read(actions[0].Header, s) {
				t.Fatalf("%x became %x", ev.Header, actions[0].Header)
			}
			order := slices.Compare(after.progress(), before.progress())
			if actions[0].To != after.destination && (order > 0 || order == 0 && !after.searching() && after.mode != faceRouting) {
				t.Fatalf("no progress from %+v to %+v", before, after)
			}
			for name, happened := range map[string]bool{
				"exploration": after.mode == exploring, "backtracking": after.mode == reverse && after.depth == 0,
				"a greedy tail": after.mode == exploring && after.depth >= s.trace,
				"a walk":        after.mode == faceRouting, "a retry": after.retries > before.retries,
				"a borrowed route": after.stage == toCheckpoint && after.waypoint == before.waypoint && after.checkpoint.hops < before.checkpoint.hops,
			} {
				if happened {
					seen[name]++
				}
			}
		}
		network := geotest.Settle(t, ideal.Config{Protocol: spec, World: world, Observe: observe, Delay: 10 * time.Microsecond})
		random, churn := seeded(rapid.Uint64().Draw(t, "traffic")), rapid.Bool().Draw(t, "trouble")
		var packets []*ideal.Packet
		for i := range 300 {
			a, b := random.IntN(world.Size()), random.IntN(world.Size())
			packets = append(packets, network.SendTo(a, b, 50))
			geotest.Run(t, network, 5*time.Millisecond)
			switch {
			case churn && i%100 == 99:
				network.StartAll()
			case churn && i%20 == 0:
				network.Fail(b)
			case churn && i%20 == 10:
				world.positions[a], world.positions[b] = world.positions[b], world.positions[a]
			}
		}
		geotest.Run(t, network, 3*time.Second)
		if i := slices.IndexFunc(packets, (*ideal.Packet).UnderWay); i >= 0 {
			t.Fatalf("packet %d has not ended", i)
		}
	})
	if len(seen) != 7 {
		t.Errorf("some mechanism was never exercised: %v", seen)
	}
}

func TestWithFaceRoutingEveryPacketThatHasAPathArrives(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		world := geotest.UnitDisk(t)
		network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), "fallback=face"), World: world})
		for _, phase := range []string{"learning", "working"} {
			for from, packets := range geotest.AllPairs(t, network, world.Size()) {
				for to, hops := range ideal.HopsFrom(world, from, 0) {
					if p := packets[to]; p.Delivered != (hops >= 0) || hops < 0 && p.Lost != routing.Unreachable {
						t.Fatalf("%s, from node %d to %d, %d hops apart: %+v", phase, from, to, hops, *p)
					}
				}
			}
		}
	})
}
