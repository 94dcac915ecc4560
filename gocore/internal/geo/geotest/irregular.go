package geotest

import (
	"math"
	"math/rand/v2"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Irregular generates a connected network on which local planarization fails. The nodes are in a square or a
// cube, with a wall across most of it. Up to half of the links are missing, and each coordinate is wrong by up
// to maxError radio ranges.
func Irregular(t *rapid.T, dimensions int, maxError float64) *ideal.Graph {
	const radioRange = 100
	nodes, missing := rapid.IntRange(8, 60).Draw(t, "nodes"), rapid.Float64Range(0, 0.5).Draw(t, "missing")
	positionError := radioRange * rapid.Float64Range(0, maxError).Draw(t, "error")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	side := radioRange * math.Pow(float64(nodes)*(1-missing)/2.5, 1/float64(dimensions))
	for {
		actual, reported := make([]routing.Position, nodes), make([]routing.Position, nodes)
		for i := range actual {
			actual[i].Dimensions, reported[i].Dimensions = dimensions, dimensions
			for axis := range dimensions {
				actual[i].Coord[axis] = side * random.Float64()
				reported[i].Coord[axis] = actual[i].Coord[axis] + positionError*(2*random.Float64()-1)
			}
		}
		world := ideal.NewGraph(reported)
		for a, p := range actual {
			for b, q := range actual[:a] {
				crossesWall := (p.Coord[0] < side/2) != (q.Coord[0] < side/2) && p.Coord[1]+q.Coord[1] < 1.4*side
				if p.Distance(q) <= radioRange && !crossesWall && random.Float64() >= missing {
					world.Link(a, b)
				}
			}
		}
		if ideal.Connected(world, 0) {
			return world
		}
	}
}

// Undelivered lets a network converge for the given time, sends a packet from every node to every node, and
// returns the packets that are not delivered.
func Undelivered(t T, config ideal.Config, convergence routing.Time) (lost []ideal.Packet) {
	t.Helper()
	network := Settle(t, config)
	Run(t, network, convergence)
	var packets []*ideal.Packet
	for from := range config.World.Size() {
		for to := range config.World.Size() {
			packets = append(packets, network.SendTo(from, to, 10))
		}
		Run(t, network, 100*time.Millisecond)
	}
	Run(t, network, 10*time.Second)
	for _, p := range packets {
		if !p.Delivered {
			lost = append(lost, *p)
		}
	}
	return lost
}
