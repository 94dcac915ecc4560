package greedy

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Protocol describes greedy forwarding to hosts and tools.
func Protocol() routing.Protocol {
	return geo.NewProtocol(routing.Protocol{
		Name:    "greedy",
		Summary: "forwards to the neighbour closest to the destination, and drops the packet at a void",
		Options: geo.Options(routing.Option{
			Name: "dimensions", Type: routing.Int, Unit: "coordinates", Default: "8", Min: 2, Max: routing.MaxDimensions,
			Help: "maximum number of coordinates to use; 2 ignores height",
		}),
		Traits: func(options routing.Values) routing.Traits {
			return geo.Traits(options, options.Int("dimensions"), 0)
		},
		New: func(config routing.Config) routing.Core {
			return geo.New(config, config.Options.Int("dimensions"), forwarder{})
		},
	})
}

// forwarder has no state, and adds nothing to the header.
type forwarder struct{}

func (forwarder) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	if hop.DestinationIsNeighbor() {
		return hop.Header.Destination, ""
	}
	if next := hop.Greedy(); next != routing.Nobody {
		return next, ""
	}
	if hop.Failed != routing.Nobody {
		return routing.Nobody, routing.LinkFailed
	}
	return routing.Nobody, routing.NoRoute
}

func (forwarder) Read(r *wire.Reader, flags uint8) {
	if flags != 0 {
		r.Fail()
	}
}

func (forwarder) Write(*wire.Writer, uint8) {}

func (forwarder) DecodedHeader() any { return nil }

func (forwarder) Expire(routing.Time) {}

func (forwarder) Tables(*neighbor.Node, *neighbor.Table) []routing.Table { return nil }
