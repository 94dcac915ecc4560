package geotest

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// ThesisRange is the radio range of Patnaik's experiments.
const ThesisRange = 120

// ThesisTopology returns a topology of Patnaik's experiments: nodes uniformly distributed on 800 x 700 m. It may
// be partitioned.
func ThesisTopology(random *rand.Rand, nodes int) *ideal.Graph {
	positions := make([]routing.Position, nodes)
	for i := range positions {
		positions[i] = routing.At(800*random.Float64(), 700*random.Float64())
	}
	return ideal.UnitDisk(positions, ThesisRange)
}

// UniformInDisk returns a point that is uniformly distributed in a disk.
func UniformInDisk(random *rand.Rand, centre routing.Position, radius float64) routing.Position {
	y, x := math.Sincos(2 * math.Pi * random.Float64())
	radius *= math.Sqrt(random.Float64())
	return routing.At(centre.Coord[0]+radius*x, centre.Coord[1]+radius*y)
}

// ZoneNetwork is a converged network in which a test chooses the uncertainty zone that a source is given.
type ZoneNetwork struct {
	*ideal.Network
	t      T
	centre routing.Position
	radius float64
}

// NewZoneNetwork starts a network whose links are so fast that no beacon is due while packets travel.
func NewZoneNetwork(t T, config ideal.Config) *ZoneNetwork {
	z := &ZoneNetwork{t: t}
	config.Delay = time.Microsecond
	config.Oracle = func(int, routing.Time) (routing.Position, float64) { return z.centre, z.radius }
	z.Network = Settle(t, config)
	// Only the second round of beacons carries complete neighbour lists.
	Run(t, z.Network, config.Protocol.Options.Duration("hello"))
	return z
}

// Search sends a packet, and waits until all its copies have ended.
func (z *ZoneNetwork) Search(from, to int, centre routing.Position, radius float64) *ideal.Packet {
	z.centre, z.radius = centre, radius
	packet := z.Trace(from, to, 50)
	for packet.Copies() > 0 {
		Run(z.t, z.Network, 100*time.Microsecond)
	}
	return packet
}
