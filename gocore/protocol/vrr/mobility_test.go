package vrr

import (
	"math/rand/v2"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// randomWaypoint is a world with random waypoint mobility, without pauses, until the time stop. Nodes move in
// short steps.
type randomWaypoint struct {
	*ideal.Graph
	random    *rand.Rand
	at, stop  routing.Time
	positions []routing.Position
	goals     []routing.Position
	speeds    []float64
}

const (
	motionStep = 100 * time.Millisecond
	topSpeed   = 20
)

func newRandomWaypoint(nodes int, seed uint64, stop routing.Time) *randomWaypoint {
	w := &randomWaypoint{Graph: randomTopology(nodes, seed), random: rand.New(rand.NewPCG(seed, 3)), stop: stop, speeds: make([]float64, nodes)}
	for i := range nodes {
		w.positions, w.goals = append(w.positions, w.Position(i, 0)), append(w.goals, w.Position(i, 0))
	}
	return w
}

func (w *randomWaypoint) Neighbors(node int, at routing.Time) []int {
	for ; w.at+motionStep <= min(at, w.stop); w.at += motionStep {
		w.step()
	}
	return w.Graph.Neighbors(node, at)
}

func (w *randomWaypoint) step() {
	width, height := paperArea(len(w.positions))
	for i := range w.positions {
		p, goal := &w.positions[i], w.goals[i]
		left, stride := p.Distance(goal), w.speeds[i]*motionStep.Seconds()
		if left <= stride {
			w.goals[i] = routing.At(width*w.random.Float64(), height*w.random.Float64())
			w.speeds[i] = topSpeed * (1 - w.random.Float64())
			continue
		}
		for axis := range 2 {
			p.Coord[axis] += (goal.Coord[axis] - p.Coord[axis]) * stride / left
		}
	}
	w.Graph = ideal.UnitDisk(w.positions, radioRange)
}

// traffic makes each node send one packet a second to one other node, as in section 4.1.2.
func (net *network) traffic(seconds int, seed uint64) []*ideal.Packet {
	nodes, random := net.world.Size(), rand.New(rand.NewPCG(seed, 4))
	partners := make([]int, nodes)
	for i := range partners {
		partners[i] = (i + 1 + random.IntN(nodes-1)) % nodes
	}
	var packets []*ideal.Packet
	for i := range seconds * nodes {
		packets = append(packets, net.SendTo(i%nodes, partners[i%nodes], 100))
		net.run(time.Second / routing.Time(nodes))
	}
	net.run(time.Second)
	return packets
}
