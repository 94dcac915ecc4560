package mdt

import (
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// threePeriods is how long any repair may take.
const threePeriods = 3 * time.Minute

// mustRecover checks that the triangulation becomes correct, and is correct again a little later.
func (net *network) mustRecover() {
	net.t.Helper()
	net.converge(threePeriods)
	net.run(6 * time.Second)
	net.converge(threePeriods)
	net.mustDeliver(5)
}

func TestAnyChangesAreRepaired(t *testing.T) {
	forAnyGraph(t, func(t *testing.T, config ideal.Config, order []int) {
		random, world := seeded(config.Seed), config.World.(*ideal.Graph)
		net := converged(t, config)
		for range 3 {
			for range 1 + random.IntN(8) {
				a, b := random.IntN(len(order)), random.IntN(len(order))
				switch neighbors := world.Neighbors(a, 0); random.IntN(6) {
				case 0:
					net.Fail(a)
				case 1:
					net.Leave(a)
				case 2:
					net.Fail(a)
					net.StartAll()
				case 3:
					world.Link(a, b)
				default:
					if len(neighbors) > 0 {
						world.Cut(a, neighbors[b%len(neighbors)])
					}
				}
				net.run(time.Duration(random.IntN(3)) * 300 * time.Millisecond)
			}
			net.mustRecover()
		}
	})
}

// Two triangulations cover the same space, so the link between them need not be a DT edge.
func TestTriangulationsThatFormedApartMerge(t *testing.T) {
	forAnyGraph(t, func(t *testing.T, config ideal.Config, order []int) {
		world := config.World.(*ideal.Graph)
		halves := [][]int{order[:len(order)/2], order[len(order)/2:]}
		for a := range order {
			for _, b := range slices.Clone(world.Neighbors(a, 0)) {
				world.Cut(a, b)
			}
		}
		for _, half := range halves {
			for i := range half[1:] {
				world.Link(half[i+1], half[i/2])
			}
		}
		net := converged(t, config)
		for range 2 {
			world.Link(halves[0][0], halves[1][0])
			net.converge(30 * time.Second)
			net.mustDeliver(5)
			world.Cut(halves[0][0], halves[1][0])
			net.mustRecover()
		}
	})
}

func TestUnreliableLinks(t *testing.T) {
	for name, config := range map[string]ideal.Config{
		"lossy":               {Loss: 0.1, Jitter: 10 * time.Millisecond},
		"congested":           {Congestion: 0.1},
		"no acknowledgements": {Loss: 0.05, NoAcknowledgements: true},
		"smallest frames":     {MaxFrame: 96},
		"slow, in fragments":  {Delay: 125 * time.Millisecond, MaxFrame: 114, MaxMessage: 880},
	} {
		t.Run(name, func(t *testing.T) {
			config.World = space{nodes: 40, dimensions: 3, obstructed: true, errorRatio: 1}.generate(3)
			// The link layer wraps these cores, so the test can check only delivery, not accuracy.
			net := newNetwork(t, config, "hops=2")
			net.StartAll()
			net.run(60 * max(time.Second, 256*config.Delay))
			net.mustDeliver(10)
		})
	}
}

func TestTheStartSurvivesTheLossOfAToken(t *testing.T) {
	for _, start := range []string{"start=concurrent", "start=serial"} {
		for _, victim := range []func(n *node) bool{
			func(n *node) bool { return n.now > 2*time.Second && n.ballot.rank == n.rank() },
			func(n *node) bool { return n.stage == attaching },
		} {
			net := newNetwork(t, ideal.Config{World: space{nodes: 40, dimensions: 2}.generate(4)}, start)
			net.StartAll()
			for failed := false; !failed; net.run(time.Millisecond) {
				for i := range 40 {
					if !failed && victim(net.node(i)) {
						net.Fail(i)
						failed = true
					}
				}
			}
			// Recovery takes one timeout, however far the token had to go.
			net.converge(75 * time.Second)
			net.mustRecover()
		}
	}
}

// linearMobility is a unit-disk graph whose nodes go straight from one place to another.
type linearMobility struct {
	from, to    *ideal.Graph
	start, stop time.Duration
	neighbors   []int
}

func (w *linearMobility) Size() int { return w.from.Size() }

func (w *linearMobility) Position(node int, at routing.Time) routing.Position {
	p, goal := w.from.Position(node, 0), w.to.Position(node, 0)
	share := min(max(float64(at-w.start)/float64(w.stop-w.start), 0), 1)
	for axis := range p.Dimensions {
		p.Coord[axis] += share * (goal.Coord[axis] - p.Coord[axis])
	}
	return p
}

func (w *linearMobility) Neighbors(node int, at routing.Time) []int {
	w.neighbors = w.neighbors[:0]
	for other := range w.Size() {
		if other != node && w.Position(node, at).Distance(w.Position(other, at)) <= 100 {
			w.neighbors = append(w.neighbors, other)
		}
	}
	return w.neighbors
}

func TestNodesThatMoveJoinAgain(t *testing.T) {
	layout := space{nodes: 30, dimensions: 2}
	world := &linearMobility{from: layout.generate(1), to: layout.generate(2), start: 30 * time.Second, stop: time.Minute}
	net := converged(t, ideal.Config{World: world})
	net.run(world.stop - 10*time.Second - net.Now())
	for i := range world.Size() {
		if n, here := net.node(i), world.Position(i, net.Now()); here.Distance(routing.At(float64(n.self.Position.XY()[0]), float64(n.self.Position.XY()[1]))) > 40 {
			t.Errorf("node %d is at %v, and still joined at %v", i, here, n.self.Position)
		}
	}
	net.run(13 * time.Second)
	for i := range world.Size() {
		if n, here := net.node(i), world.Position(i, net.Now()); n.self.Position != n.roundOwn(&here) {
			t.Errorf("node %d is at rest at %v, and still joined at %v", i, here, n.self.Position)
		}
	}
	net.mustRecover()
}

func TestANodeJoinsLateUnderVPoD(t *testing.T) {
	net := newNetwork(t, ideal.Config{World: space{nodes: 30, dimensions: 2}.generate(5)}, "coordinates=vpod", "dimensions=2", "vpod-periods=2")
	for i := range 29 {
		net.Start(i)
	}
	net.mustRecover()
	net.Start(29)
	net.Fail(0)
	net.converge(threePeriods)
	// Each node registers again within a period, and positions are cached for as long.
	net.run(time.Minute)
	net.mustDeliver(30)
}
