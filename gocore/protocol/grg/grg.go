// Package grg is greedy-random-greedy routing, from Flury and Wattenhofer, "Randomized 3D Geographic Routing"
// (INFOCOM 2008), in the basic form that Lam and Qian compare MDT with. At a local maximum a packet starts a
// random walk. The walk ends at a node with a neighbour that is closer to the target than the local maximum
// is.
package grg

import (
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

const (
	dimensions = 3
	// walking is the header's only flag. If it is set, the state of the random walk follows the header.
	walking = 1
)

// Protocol describes GRG to hosts and tools.
func Protocol() routing.Protocol {
	return geo.NewProtocol(routing.Protocol{
		Name:    "grg",
		Summary: "forwards greedily by position, and leaves a void by a random walk, in 2D or 3D",
		Options: geo.Options(routing.Option{
			Name: "walk", Type: routing.Int, Unit: "hops", Default: "2000", Min: 1, Max: 65535, Help: "maximum length of a random walk",
		}),
		Traits: func(options routing.Values) routing.Traits { return geo.Traits(options, dimensions, 2+4*dimensions) },
		New: func(config routing.Config) routing.Core {
			own := config
			own.Seed++ // a separate random stream, since the core uses config.Rand() too
			return geo.New(config, dimensions, &forwarder{random: own.Rand(), maxSteps: config.Options.Int("walk")})
		},
	})
}

type walk struct {
	stuckAt geom.Point
	steps   uint16
}

type forwarder struct {
	random   *rand.Rand
	maxSteps int
	walk     // of the current packet
}

func (f *forwarder) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	header, neighbors := &hop.Header, hop.Neighbors.Nodes()
	if header.Flags == 0 || geom.CompareDistances(&header.Target, &hop.Self.Position, &f.stuckAt) < 0 {
		f.walk = walk{stuckAt: hop.Self.Position}
	}
	switch next := geo.Greedy(&f.stuckAt, neighbors, &header.Target); {
	case hop.DestinationIsNeighbor():
		return header.Destination, ""
	case next != routing.Nobody:
		header.Flags = 0
		return next, ""
	case len(neighbors) == 0:
		return routing.Nobody, routing.NoRoute
	case int(f.steps) >= f.maxSteps:
		return routing.Nobody, routing.HopLimit
	}
	header.Flags = walking
	f.steps++
	return neighbors[f.random.IntN(len(neighbors))].Address, ""
}

func (f *forwarder) Read(r *wire.Reader, flags uint8) {
	if flags == walking {
		f.stuckAt.Read(r, dimensions)
		f.steps = r.Uint16()
		return
	}
	if flags != 0 {
		r.Fail()
	}
}

func (f *forwarder) Write(w *wire.Writer, flags uint8) {
	if flags == walking {
		f.stuckAt.Write(w, dimensions)
		w.Uint16(f.steps)
	}
}

func (f *forwarder) DecodedHeader() any { return &f.walk }

func (*forwarder) Expire(routing.Time) {}

func (*forwarder) Tables(*neighbor.Node, *neighbor.Table) []routing.Table { return nil }
