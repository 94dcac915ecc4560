package mdt

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

var graphs = flag.Uint64("graphs", 4, "how many graphs of each placement the property tests take")

// network is a run on ideal links, with a view of all nodes.
type network struct {
	*ideal.Network
	t         testing.TB
	world     ideal.World
	reference referenceDT
	// congested says that the host drops some frames.
	congested bool
	// sent counts the frames of each kind.
	sent [len(layouts)]int
}

func newNetwork(t testing.TB, config ideal.Config, options ...string) *network {
	t.Helper()
	net, observe := &network{t: t, world: config.World, congested: config.Congestion > 0}, config.Observe
	config.Protocol = geotest.Spec(t, Protocol(), options...)
	config.Observe = func(node int, ev *routing.Event, actions []routing.Action) {
		for i := range actions {
			if actions[i].Kind == routing.Send {
				net.sent[kindOf(actions[i].Header)]++
			}
		}
		if observe != nil {
			observe(node, ev, actions)
		}
	}
	var err error
	net.Network, err = ideal.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// converged starts all nodes, and runs until their triangulation is correct.
func converged(t testing.TB, config ideal.Config, options ...string) *network {
	t.Helper()
	net := newNetwork(t, config, options...)
	net.StartAll()
	net.converge(10 * time.Minute)
	return net
}

func (net *network) run(duration time.Duration) {
	net.t.Helper()
	geotest.Run(net.t, net.Network, duration)
}

func (net *network) node(i int) *node { return nodeAt(net.view(), ideal.AddressOf(i)) }

func (net *network) view() gauge.View {
	view := gauge.View{Neighbors: func(i int) []int { return net.world.Neighbors(i, net.Now()) }}
	for i := range net.world.Size() {
		view.Cores = append(view.Cores, net.Core(i))
	}
	return view
}

func (net *network) accuracy() float64 { return net.reference.accuracy(net.view()) }

func (net *network) isReady() bool {
	for _, core := range net.view().Cores {
		if n, isUp := core.(*node); isUp && (n.stage != joined || !n.hasFinalPosition()) {
			return false
		}
	}
	return net.accuracy() == 1
}

// converge runs until the triangulation is correct, and returns how long that took.
func (net *network) converge(limit time.Duration) time.Duration {
	net.t.Helper()
	start := net.Now()
	for !net.isReady() {
		if net.Now() > start+limit {
			net.t.Fatalf("accuracy is %v after %v", net.accuracy(), limit)
		}
		net.run(500 * time.Millisecond)
	}
	return net.Now() - start
}

// messages counts the control messages so far, once for each hop and without hellos.
func (net *network) messages() (count int) {
	for _, sent := range net.sent[kindJoin:] {
		count += sent
	}
	return count
}

// mustDeliver sends from each node to some others that it is connected to, and
// returns the mean stretch.
func (net *network) mustDeliver(each int) float64 {
	net.t.Helper()
	random, size := seeded(0), net.world.Size()
	type sentPacket struct {
		*ideal.Packet
		to, shortest int
	}
	var packets []sentPacket
	for from := range size {
		if net.Core(from) == nil {
			continue
		}
		hops := net.hopsFrom(from)
		for _, to := range random.Perm(size)[:min(each, size)] {
			if hops[to] > 0 {
				packets = append(packets, sentPacket{net.SendTo(from, to, 20), to, hops[to]})
			}
		}
	}
	var stretch float64
	for _, j := range packets {
		for j.UnderWay() {
			net.run(100 * time.Millisecond)
		}
		// The host frees the payload of a frame that its queue drops, so the core cannot send it
		// again.
		if net.congested && j.Lost == routing.QueueFull {
			continue
		}
		if !j.Delivered || j.Receiver != j.to {
			net.t.Fatalf("the packet for node %d ended as %+v", j.to, *j.Packet)
		}
		stretch += float64(j.Hops) / float64(j.shortest)
	}
	return stretch / float64(len(packets))
}

// hopsFrom returns the hop counts from a source through nodes that are up. The count is 0 for the
// source and for unreachable nodes.
func (net *network) hopsFrom(source int) []int {
	hops := make([]int, net.world.Size())
	for queue := []int{source}; len(queue) > 0; queue = queue[1:] {
		for _, next := range net.world.Neighbors(queue[0], net.Now()) {
			if hops[next] == 0 && next != source && net.Core(next) != nil {
				hops[next] = hops[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return hops
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 5)) }

// space describes the graphs of section 5.1. Their density is that of 300 nodes in a
// cube or a square of 1,000 m.
type space struct {
	nodes, dimensions int
	// obstructed adds three obstacles and leaves out half the links, instead of a tenth.
	obstructed bool
	// errorRatio is the mean location error over the mean length of a link.
	errorRatio float64
	// spare is a number of further nodes in the same space, to join later.
	spare int
}

func (s space) generate(seed uint64) *ideal.Graph {
	random := seeded(seed)
	scale := math.Pow(float64(s.nodes)/300, 1/float64(s.dimensions))
	radioRange, linked := 250.0, 0.9
	var obstacles [][4]float64
	if s.obstructed {
		radioRange, linked = 305, 0.5
		obstacles = [][4]float64{{150, 100, 350, 400}, {600, 200, 800, 550}, {250, 550, 450, 900}}
	}
	if s.dimensions == 2 {
		radioRange = 150
	}
	isBlocked := func(a, b routing.Position) bool {
		for step := 0.0; step <= 1; step += 1.0 / 16 {
			x, y := (a.Coord[0]+step*(b.Coord[0]-a.Coord[0]))/scale, (a.Coord[1]+step*(b.Coord[1]-a.Coord[1]))/scale
			for _, o := range obstacles {
				if x > o[0] && y > o[1] && x < o[2] && y < o[3] {
					return true
				}
			}
		}
		return false
	}
	for {
		var positions []routing.Position
		for len(positions) < s.nodes+s.spare {
			p := routing.Position{Dimensions: s.dimensions}
			for axis := range s.dimensions {
				p.Coord[axis] = 1000 * scale * random.Float64()
			}
			if !isBlocked(p, p) {
				positions = append(positions, p)
			}
		}
		var links [][2]int
		var length float64
		disk := ideal.UnitDisk(positions, radioRange)
		for a := range positions {
			for _, b := range disk.Neighbors(a, 0) {
				if a < b && random.Float64() < linked && !isBlocked(positions[a], positions[b]) {
					links = append(links, [2]int{a, b})
					length += positions[a].Distance(positions[b])
				}
			}
		}
		for i := range positions {
			direction := routing.Position{Dimensions: s.dimensions}
			for axis := range s.dimensions {
				direction.Coord[axis] = random.NormFloat64()
			}
			factor := 2 * random.Float64() * s.errorRatio * length / float64(len(links)) / direction.Distance(routing.Position{})
			for axis := range s.dimensions {
				positions[i].Coord[axis] += factor * direction.Coord[axis]
			}
		}
		world := ideal.NewGraph(positions)
		for _, l := range links {
			world.Link(l[0], l[1])
		}
		if ideal.Connected(world, 0) {
			return world
		}
	}
}

func randomLink(world *ideal.Graph, random *rand.Rand) [2]int {
	for {
		a := random.IntN(world.Size())
		if neighbors := world.Neighbors(a, 0); len(neighbors) > 0 {
			return [2]int{a, neighbors[random.IntN(len(neighbors))]}
		}
	}
}
