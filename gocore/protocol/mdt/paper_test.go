package mdt

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// noMaintenance puts the first run after the end of any test.
var noMaintenance = []string{"maintenance=86400", "adaptive=1"}

// Each placement generates random positions. All but the first three are degenerate.
var placements = []struct {
	name  string
	place func(r *rand.Rand) routing.Position
}{
	{"2D", func(r *rand.Rand) routing.Position { return routing.At(r.Float64(), r.Float64()) }},
	{"3D", func(r *rand.Rand) routing.Position { return routing.At(r.Float64(), r.Float64(), r.Float64()) }},
	{"4D", func(r *rand.Rand) routing.Position {
		return routing.At(r.Float64(), r.Float64(), r.Float64(), r.Float64())
	}},
	{"a grid", func(r *rand.Rand) routing.Position { return routing.At(upTo(r, 6), upTo(r, 6)) }},
	{"a grid in 3D", func(r *rand.Rand) routing.Position { return routing.At(upTo(r, 3), upTo(r, 3), upTo(r, 3)) }},
	{"a grid in 4D", func(r *rand.Rand) routing.Position { return routing.At(upTo(r, 2), upTo(r, 2), upTo(r, 2), upTo(r, 3)) }},
	{"a floor", func(r *rand.Rand) routing.Position { return routing.At(r.Float64(), r.Float64(), 0) }},
	{"a floor and a few masts", func(r *rand.Rand) routing.Position { return routing.At(upTo(r, 9), upTo(r, 9), float64(r.IntN(12)/11)) }},
	{"a slope", func(r *rand.Rand) routing.Position { x := upTo(r, 6); return routing.At(x, upTo(r, 6), 2*x) }},
	{"a line", func(r *rand.Rand) routing.Position { x := upTo(r, 40); return routing.At(x, -x, 3*x) }},
	{"nearly a line", func(r *rand.Rand) routing.Position { x := r.Float64(); return routing.At(x, 0.3*x) }},
	{"three spots", func(r *rand.Rand) routing.Position { x := upTo(r, 3); return routing.At(x, x*x) }},
	{"one spot", func(*rand.Rand) routing.Position { return routing.At(1, 2) }},
}

func upTo(r *rand.Rand, limit int) float64 { return float64(r.IntN(limit)) }

// anyGraph returns a graph whose links are independent of the positions, and an order in which each
// node but the first has a link to an earlier node.
func anyGraph(r *rand.Rand, place func(*rand.Rand) routing.Position) (world *ideal.Graph, order []int) {
	positions := make([]routing.Position, 2+r.IntN(29))
	for i := range positions {
		positions[i] = place(r)
	}
	world, order = ideal.NewGraph(positions), r.Perm(len(positions))
	depth := 1 + r.IntN(len(order))
	for i := 1; i < len(order); i++ {
		world.Link(order[i], order[i-1-r.IntN(min(i, depth))])
	}
	for range r.IntN(2) * r.IntN(len(order)) {
		world.Link(r.IntN(len(order)), r.IntN(len(order)))
	}
	return world, order
}

// forAnyGraph runs a test on some graphs of each placement.
func forAnyGraph(t *testing.T, test func(t *testing.T, config ideal.Config, order []int)) {
	for i, p := range placements {
		for seed := range *graphs {
			t.Run(fmt.Sprintf("%s/%d", p.name, seed), func(t *testing.T) {
				world, order := anyGraph(seeded(seed<<8|uint64(i)), p.place)
				test(t, ideal.Config{World: world, Seed: seed, Jitter: time.Duration(seed%2) * 5 * time.Millisecond}, order)
			})
		}
	}
}

func TestTheorem1ForwardingFindsAClosestNode(t *testing.T) {
	forAnyGraph(t, func(t *testing.T, config ideal.Config, order []int) {
		random := seeded(config.Seed)
		net := converged(t, config, "hold=0", fmt.Sprint("hops=", 1+config.Seed/2%2))
		// The accuracy reaches 1 shortly before the last reply arrives.
		net.run(3 * time.Second)
		net.mustDeliver(len(order))
		for from := range order {
			// Halfway between two nodes there are ties.
			location, other := config.World.Position(random.IntN(len(order)), 0), config.World.Position(random.IntN(len(order)), 0)
			for axis := range location.Dimensions {
				location.Coord[axis] = (location.Coord[axis]+other.Coord[axis])/2 + float64(from%2)*random.NormFloat64()
			}
			packet := net.Send(from, routing.Destination{Kind: routing.ToLocation, Position: location}, 20)
			for packet.UnderWay() {
				net.run(100 * time.Millisecond)
			}
			target := geom.Round(&location, routing.MaxDimensions)
			if !packet.Delivered || slices.ContainsFunc(order, func(i int) bool {
				return geom.CompareDistances(&target, &net.node(i).self.Position, &net.node(packet.Receiver).self.Position) < 0
			}) {
				t.Fatalf("the packet for %v ended as %+v", location, *packet)
			}
		}
	})
}

func TestTheorem2AJoinKeepsTheTriangulationCorrect(t *testing.T) {
	forAnyGraph(t, func(t *testing.T, config ideal.Config, order []int) {
		net := newNetwork(t, config, noMaintenance...)
		for _, i := range order {
			net.Start(i)
			for net.node(i).stage != joined {
				if net.Now() > 10*time.Minute {
					t.Fatalf("node %d does not finish joining", i)
				}
				net.run(time.Millisecond)
			}
			if accuracy := net.accuracy(); accuracy != 1 {
				t.Fatalf("accuracy is %v once node %d has joined", accuracy, i)
			}
			net.run(20 * time.Millisecond)
		}
		if repairs := net.sent[kindNotification]; repairs > 0 {
			t.Errorf("the joins needed %d notifications", repairs)
		}
	})
}

func TestSection43SerialJoinsNeedNoMaintenance(t *testing.T) {
	for seed := range uint64(3) {
		net := converged(t, ideal.Config{World: space{nodes: 60, dimensions: 3, obstructed: true, errorRatio: 1}.generate(seed), Seed: seed}, "start=serial")
		if net.sent[kindNotification] > 0 || net.sent[kindToken] > 2*59 {
			t.Errorf("seed %d: %d notifications, and the token took %d hops", seed, net.sent[kindNotification], net.sent[kindToken])
		}
	}
}

func TestSection42ARunAsksOnlySomeNeighbours(t *testing.T) {
	net := converged(t, ideal.Config{World: space{nodes: 60, dimensions: 3}.generate(1)})
	net.run(3 * time.Minute)
	net.sent = [len(layouts)]int{}
	net.run(5 * time.Minute)
	if net.sent[kindRequest] == 0 || net.sent[kindRequest] > net.sent[kindNotification] || net.sent[kindSetup] > 0 {
		t.Errorf("%d requests, %d notifications and %d setups", net.sent[kindRequest], net.sent[kindNotification], net.sent[kindSetup])
	}
	// Definition 3: each pair of neighbours has exactly one path, and all other paths have expired.
	for i := range net.world.Size() {
		n := net.node(i)
		if n.timeout != n.longestTimeout {
			t.Errorf("node %d still runs maintenance every %v", i, n.timeout)
		}
		for _, p := range n.table.paths {
			a, b := nodeAt(net.view(), p.ends[0].node), p.ends[1].node
			if _, id := a.ownRoute(b); id != p.id || a.candidate(b) == nil || !a.candidate(b).isNeighbor() {
				t.Errorf("node %d keeps a spare path from %v to %v", i, a.self.Address, b)
			}
		}
	}
}

func TestSections54And55StretchIsLow(t *testing.T) {
	for _, c := range []struct {
		space
		options    []string
		maxStretch float64
	}{
		{space{nodes: 100, dimensions: 3}, nil, 1.2},
		{space{nodes: 100, dimensions: 3, obstructed: true, errorRatio: 2}, nil, 2.5},
		{space{nodes: 100, dimensions: 2, obstructed: true, errorRatio: 1}, []string{"hops=2"}, 2},
		{space{nodes: 60, dimensions: 3, obstructed: true}, []string{"coordinates=arbitrary"}, 2.5},
		{space{nodes: 60, dimensions: 3, obstructed: true}, []string{"coordinates=vpod", "dimensions=3", "vpod-periods=3"}, 1.3},
	} {
		net := converged(t, ideal.Config{World: c.generate(1)}, c.options...)
		net.run(5 * time.Second)
		if stretch := net.mustDeliver(c.nodes); stretch > c.maxStretch {
			t.Errorf("%+v: the stretch is %v", c, stretch)
		}
	}
}

func TestSection56DeliveryUnderChurn(t *testing.T) {
	for _, links := range []bool{false, true} {
		c := churn{space{nodes: 120, dimensions: 3, obstructed: true, errorRatio: 1}, 40, links}
		if delivery, _ := c.run(t, 1, "adaptive=1"); delivery < 0.98 {
			t.Errorf("%+v: %v of the packets arrived", c, delivery)
		}
	}
}

func TestAppendixADepartureIsRepairedWithoutMaintenance(t *testing.T) {
	for _, how := range []string{"leave", "fail"} {
		world := space{nodes: 60, dimensions: 2, errorRatio: 0.5}.generate(2)
		net := converged(t, ideal.Config{World: world}, append(noMaintenance, "start=serial")...)
		for i := range 10 {
			net.run(3 * time.Second)
			before, limit := net.sent[kindLeave], time.Second
			if how == "leave" {
				net.Leave(i)
			} else {
				net.Fail(i)
				limit += net.node(59).linkTimeout
			}
			net.converge(limit)
			if net.sent[kindLeave] == before {
				t.Errorf("no leave message was sent for node %d after its %q event", i, how)
			}
		}
	}
}

func TestEquation1Accuracy(t *testing.T) {
	// The triangulation of three corners and a centre has six edges, of which three are links.
	world := ideal.NewGraph([]routing.Position{routing.At(0, 0), routing.At(9, 0), routing.At(0, 9), routing.At(2, 2)})
	for corner := range 3 {
		world.Link(corner, 3)
	}
	net := converged(t, ideal.Config{World: world}, "start=serial")
	want := func(change string, accuracy float64) {
		if got := net.accuracy(); got != accuracy {
			t.Errorf("%s: accuracy is %v, want %v", change, got, accuracy)
		}
	}
	if storage := gauge.Mean(net.view(), (*node).storage); storage != 3 {
		t.Errorf("a node stores %v others", storage)
	}
	n := net.node(0)
	n.neighbors = n.neighbors[1:]
	want("one entry is missing", 11.0/12)
	n.neighbors = append(n.neighbors, &candidate{site: site{Address: 9}})
	want("and one is wrong", 10.0/12)
	n.table = newTable()
	want("and two edges have no path", 6.0/12)
}
