// Package geoflood finds a node whose position is known only to within a circle, by flooding
// the circle. It is chapter 3 of Patnaik, "Routing Protocols for Ad Hoc Networks with
// Uncertainty in the Position of the Destination" (Concordia University, 2006). Package zone
// brings a packet to the circle.
//
// In all-neighbour flooding (AN), each node in the zone sends the packet on once. In
// subset-neighbour flooding (SN), it names the few neighbours that reach all the nodes two
// hops away, and only those go on (relays.go). Any node that has the destination as a
// neighbour sends to it alone. Neither can follow a path that leaves the zone, so their
// extended forms flood one radio range further.
package geoflood

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Protocol describes the flooding algorithms to hosts and tools.
func Protocol() routing.Protocol {
	return geo.Complete(routing.Protocol{
		Name:    "geoflood",
		Summary: "goes to the circle that holds the destination, and floods it",
		Options: zone.Options(
			routing.Option{Name: "relays", Type: routing.Choice, Default: "subset", Choices: []string{"all", "subset"},
				Help: "which neighbours in the zone send a packet on: the thesis's AN or SN"},
			routing.Option{Name: "extend", Type: routing.Bool, Default: "true",
				Help: "flood one radio range beyond the zone"},
			routing.Option{Name: "range", Type: routing.Float, Unit: "metres", Default: "0", Max: 1e9,
				Help: "that range; 0 takes the longest link that the first node of the flood knows"},
			routing.Option{Name: "send", Type: routing.Choice, Default: "broadcast", Choices: []string{"broadcast", "unicast"},
				Help: "one broadcast, or an acknowledged copy for each relay, which is how the thesis counts"},
			routing.Option{Name: "jitter", Type: routing.Duration, Default: "10ms", FrameTimes: 8, Max: 600,
				Help: "the longest random wait before a broadcast is sent on"},
		),
		Traits: func(options routing.Values) routing.Traits { return zone.Traits(options, maxSize) },
		New: func(config routing.Config) routing.Core {
			f := newFlood(config)
			return geo.New(config, 2, forwarder{zone.New(config, f), f.twoHop})
		},
	})
}

// forwarder is also a [geo.BeaconExtension] and a [geo.Flooder].
type forwarder struct {
	*zone.Forwarder
	geo.BeaconExtension
}

func (forwarder) Floods(flags uint8) bool { return flags == zone.Searching }
