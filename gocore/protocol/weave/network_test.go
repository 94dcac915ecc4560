package weave

import (
	"math"
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/city"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 50)) }

const radioRange = 50

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// uniformTopology returns the largest connected component of nodes that are uniformly distributed
// over a square or a cube. degree is the mean degree far from the border.
func uniformTopology(seed uint64, nodes int, degree float64, dimensions int) []routing.Position {
	side := radioRange * math.Sqrt(math.Pi*float64(nodes)/degree)
	if dimensions == 3 {
		side = radioRange * math.Cbrt(4*math.Pi/3*float64(nodes)/degree)
	}
	random, positions := seeded(seed), make([]routing.Position, nodes)
	for i := range positions {
		positions[i] = routing.At([]float64{side * random.Float64(), side * random.Float64(), side * random.Float64()}[:dimensions]...)
	}
	world := ideal.UnitDisk(positions, radioRange)
	var largest []routing.Position
	for first := 0; first < nodes && 2*len(largest) < nodes; first++ {
		var part []routing.Position
		for node, hops := range ideal.HopsFrom(world, first, 0) {
			if hops >= 0 {
				part = append(part, positions[node])
			}
		}
		if len(part) > len(largest) {
			largest = part
		}
	}
	return largest
}

func cityGraph(t geotest.T, nodes int) *ideal.Graph {
	c, err := city.New(seeded(1), nodes, radioRange, 5)
	if err != nil {
		t.Fatal(err)
	}
	return ideal.UnitDisk(c.Positions, radioRange)
}

// trial is a settled network that carries packets between random nodes.
type trial struct {
	*ideal.Network
	t      geotest.T
	world  *ideal.Graph
	random *rand.Rand
}

func newTrial(t geotest.T, world *ideal.Graph, settings ...string) *trial {
	network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), settings...), World: world})
	return &trial{network, t, world, seeded(2)}
}

// send sends count packets, one per node every two seconds on average, and waits until all have
// ended.
func (tr *trial) send(count int) (packets []*ideal.Packet) {
	nodes := tr.world.Size()
	for range count {
		from := tr.random.IntN(nodes)
		packets = append(packets, tr.SendTo(from, (from+1+tr.random.IntN(nodes-1))%nodes, 50))
		geotest.Run(tr.t, tr.Network, 2*time.Second/time.Duration(nodes))
	}
	for _, p := range packets {
		for p.UnderWay() {
			geotest.Run(tr.t, tr.Network, 100*time.Millisecond)
		}
	}
	return packets
}

// measure sends packets, and returns their delivery ratio and mean stretch.
func (tr *trial) measure(count int) (delivery, stretch float64) {
	bySource := make([][]*ideal.Packet, tr.world.Size())
	for _, p := range tr.send(count) {
		if p.Delivered {
			bySource[p.Source] = append(bySource[p.Source], p)
		}
	}
	for source, packets := range bySource {
		if len(packets) > 0 {
			shortest := ideal.HopsFrom(tr.world, source, 0)
			for _, p := range packets {
				delivery++
				stretch += float64(p.Hops) / float64(shortest[p.Receiver])
			}
		}
	}
	return delivery / float64(count), stretch / delivery
}
