package gpsr

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// bouncingNodes is a mobility model: nodes move in straight lines in a square, and bounce off its sides.
type bouncingNodes struct {
	start, velocity [][2]float64
	neighbors       []int
}

const areaSide, radioRange = 1000, 250

func newBouncingNodes(seed uint64, nodes int, topSpeed float64) *bouncingNodes {
	b, random := &bouncingNodes{}, rand.New(rand.NewPCG(seed, 0))
	for range nodes {
		sin, cos := math.Sincos(2 * math.Pi * random.Float64())
		speed := topSpeed * random.Float64()
		b.start = append(b.start, [2]float64{areaSide * random.Float64(), areaSide * random.Float64()})
		b.velocity = append(b.velocity, [2]float64{speed * cos, speed * sin})
	}
	return b
}

func (b *bouncingNodes) Size() int { return len(b.start) }

func (b *bouncingNodes) Position(node int, at routing.Time) routing.Position {
	p := routing.Position{Dimensions: 2}
	for i, start := range b.start[node] {
		c := start + b.velocity[node][i]*at.Seconds()
		p.Coord[i] = math.Abs(c - 2*areaSide*math.Round(c/(2*areaSide)))
	}
	return p
}

func (b *bouncingNodes) Neighbors(node int, at routing.Time) []int {
	b.neighbors = b.neighbors[:0]
	here := b.Position(node, at)
	for other := range b.start {
		if other != node && here.Distance(b.Position(other, at)) <= radioRange {
			b.neighbors = append(b.neighbors, other)
		}
	}
	return b.neighbors
}

// The network is sparse and often partitioned, so many packets tour a moving face.
func TestMobileNodesDeliverWithoutLoops(t *testing.T) {
	const nodes, packets = 30, 600
	var reachable, delivered int
	for seed := range uint64(3) {
		world, random := newBouncingNodes(seed, nodes, 20), rand.New(rand.NewPCG(seed, 1))
		network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol()), World: world, Seed: seed})
		for range packets {
			from, to := random.IntN(nodes), random.IntN(nodes)
			hasPath, before := ideal.HopsFrom(world, from, network.Now())[to] >= 0, network.Totals().DataFrames
			p := network.SendTo(from, to, 50)
			geotest.Run(t, network, 50*time.Millisecond)
			for p.UnderWay() {
				geotest.Run(t, network, 50*time.Millisecond)
				// A face has at most 2n edges, and a cycle is found within three tours.
				if frames := network.Totals().DataFrames - before; frames > 8*nodes {
					t.Fatalf("seed %d: the packet sent at %v has taken %d frames", seed, p.Sent, frames)
				}
			}
			if hasPath {
				reachable++
				if p.Delivered {
					delivered++
				}
			}
		}
	}
	t.Logf("%d of the %d packets that had a path arrived", delivered, reachable)
	if delivered < reachable*95/100 {
		t.Error("the delivery ratio is under 95%")
	}
}

// One hop in fifteen creates a duplicate here. Without the duplicate cache, their number would double every ten hops.
func TestLostAcknowledgementsDoNotMultiplyDuplicates(t *testing.T) {
	const columns, rows = 60, 3
	positions := []routing.Position{routing.At(-1000, 0)}
	for i := range columns * rows {
		positions = append(positions, routing.At(70*float64(i/rows), 70*float64(i%rows)))
	}
	for seed := range uint64(20) {
		config := ideal.Config{Protocol: geotest.Spec(t, Protocol()), World: ideal.UnitDisk(positions, 100), Seed: seed, Loss: 0.3}
		network := geotest.Settle(t, config)
		geotest.Run(t, network, 3*time.Second)
		p := network.SendTo(1, 0, 50)
		geotest.Run(t, network, time.Second)
		// The grid has under four directed edges a node.
		if frames := network.Totals().DataFrames; p.UnderWay() || frames > 4*len(positions) {
			t.Errorf("seed %d: %d frames for one packet, now %+v", seed, frames, *p)
		}
	}
}
