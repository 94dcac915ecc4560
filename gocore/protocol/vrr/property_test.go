package vrr

import (
	"flag"
	"os"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// TestMain fixes the seed of the property tests. To search further, pass
// -rapid.seed=0 -rapid.checks=10000.
func TestMain(m *testing.M) {
	for _, setting := range [][2]string{{"rapid.seed", "1"}, {"rapid.nofailfile", "true"}} {
		if err := flag.Set(setting[0], setting[1]); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// lossyWorld asks a function, for each frame, whether a link loses the frame. Unlike with ideal.Config.Loss,
// the loss rate can change during a run.
type lossyWorld struct {
	*ideal.Graph
	lose func(from, to int) bool
}

func (w *lossyWorld) Neighbors(node int, at routing.Time) []int {
	var heard []int
	for _, other := range w.Graph.Neighbors(node, at) {
		if w.lose == nil || !w.lose(node, other) {
			heard = append(heard, other)
		}
	}
	return heard
}

// drawGraph returns anything from a tree to a dense graph.
func drawGraph(t *rapid.T) *ideal.Graph {
	nodes := rapid.IntRange(2, 40).Draw(t, "nodes")
	random := seeded(rapid.Uint64().Draw(t, "graph"))
	reach := rapid.IntRange(1, nodes).Draw(t, "reach")
	world := ideal.NewGraph(make([]routing.Position, nodes))
	for i := range (nodes - 1) * rapid.IntRange(1, 4).Draw(t, "density") {
		node := 1 + i%(nodes-1)
		world.Link(node, node-1-random.IntN(min(node, reach)))
	}
	return world
}

func TestRingIsConsistentAfterChurn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		world := &lossyWorld{Graph: drawGraph(t)}
		seed := rapid.Uint64().Draw(t, "seed")
		spec := specWith(t, rapid.SampledFrom([]string{"vset=4", "vset=2", "vset=8", "local-repair=false", "detours=true", "early-hello=true", "farewell=true"}).Draw(t, "option"))
		if rapid.Bool().Draw(t, "reordering") {
			spec = withReordering(spec, 100*time.Millisecond)
		}
		net := newNetwork(t, ideal.Config{
			Protocol: spec, World: world, Seed: seed, Jitter: 5 * time.Millisecond, MaxFrame: 96,
			Congestion: rapid.SampledFrom([]float64{0, 0.02}).Draw(t, "congestion"),
		})
		random, loss := seeded(seed), rapid.SampledFrom([]float64{0, 0.02, 0.2}).Draw(t, "loss")
		world.lose = func(int, int) bool { return random.Float64() < loss }
		net.StartAll()
		for range rapid.IntRange(0, 150).Draw(t, "steps") {
			a, b := random.IntN(world.Size()), random.IntN(world.Size())
			switch neighbors := world.Graph.Neighbors(a, 0); random.IntN(12) {
			case 0:
				net.Fail(a)
			case 1:
				net.Leave(a)
			case 2:
				net.Fail(a)
				net.Start(a)
			case 3:
				net.StartAll()
			case 4, 5, 6:
				world.Link(a, b)
			case 7, 8, 9:
				if len(neighbors) > 0 {
					world.Cut(a, neighbors[b%len(neighbors)])
				}
			default:
				net.SendTo(a, b, 50)
			}
			net.run(routing.Time(random.Int64N(int64(time.Second))) >> random.IntN(4))
		}
		world.lose = nil
		net.run(60 * time.Second)
		net.mustBeConsistent()
	})
}

// Section 3.3.1: once x has marked y failed, x does not link again while y still has the old link. When losses
// stop, the two nodes agree.
func TestFailureDetectionIsSymmetric(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		world := &lossyWorld{Graph: line(2)}
		seed := rapid.Uint64().Draw(t, "seed")
		maxDelay := routing.Time(rapid.IntRange(1, 3000).Draw(t, "delay")) * time.Millisecond
		var net *network
		// mustFail is set for a node that is still linked although its neighbour has dropped the link.
		var isLinked, mustFail [2]bool
		observe := func(i int, _ *routing.Event, _ []routing.Action) {
			now := net.node(i) != nil && net.node(i).inPset(ideal.AddressOf(1-i)) != nil
			switch {
			case now && !isLinked[i] && mustFail[1-i]:
				t.Fatalf("at %v node %d links again, and the other never noticed the failure", net.Now(), i)
			case !now && isLinked[i]:
				mustFail[1-i] = isLinked[1-i] && !mustFail[i]
				mustFail[i] = false
			}
			isLinked[i] = now
		}
		net = newNetwork(t, ideal.Config{Protocol: withReordering(specWith(t), maxDelay), World: world, Seed: seed, Observe: observe})
		random := seeded(seed)
		var loss [2]float64
		world.lose = func(from, _ int) bool { return random.Float64() < loss[from] }
		net.StartAll()
		for range 1000 {
			switch i := random.IntN(2); random.IntN(8) {
			case 0:
				// A node that has just restarted cannot tell an old hello from a new
				// one, so restarts are safe only while hellos keep their order.
				if maxDelay < 750*time.Millisecond {
					net.Fail(i)
					net.Start(i)
				}
			case 1, 2:
				loss[i] = []float64{0, 0, 0.5, 1}[random.IntN(4)]
			default:
				net.SendTo(i, 1-i, 50) // a failed unicast fails the link at one end
			}
			net.run(routing.Time(random.Int64N(int64(time.Second))))
		}
		world.lose = nil
		for i := range 2 {
			net.Core(i).(*reorderingNode).maxDelay = time.Millisecond
		}
		net.run(15 * time.Second)
		if isLinked != [2]bool{true, true} || mustFail != [2]bool{} {
			t.Fatalf("on a lossless link, linked is %v and an undetected failure remains at %v", isLinked, mustFail)
		}
	})
}
