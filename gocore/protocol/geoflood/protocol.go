// Package geoflood finds a destination whose position is known only to within a circle, the uncertainty zone,
// by flooding the zone. The algorithms are from chapter 3 of Patnaik, "Routing Protocols for Ad Hoc Networks
// with Uncertainty in the Position of the Destination" (Concordia University, 2006). Package zone brings a
// packet to the zone.
//
// In all-neighbour (AN) flooding, each node in the zone forwards the packet once. In subset-neighbour (SN)
// flooding, the sender names a few neighbours that cover all its two-hop neighbours, and only those relays
// forward the packet (relays.go). A neighbour of the destination sends only to the destination. Neither
// algorithm can follow a path that leaves the zone, so their extended forms flood one radio range further.
package geoflood

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Protocol describes the flooding algorithms to hosts and tools.
func Protocol() routing.Protocol {
	return geo.NewProtocol(routing.Protocol{
		Name:    "geoflood",
		Summary: "routes to the destination's uncertainty zone, and floods the zone",
		Options: zone.Options(
			routing.Option{Name: "relays", Type: routing.Choice, Default: "subset", Choices: []string{"all", "subset"},
				Help: "all-neighbour (AN) or subset-neighbour (SN) flooding"},
			routing.Option{Name: "extend", Type: routing.Bool, Default: "true",
				Help: "flood one radio range beyond the zone"},
			routing.Option{Name: "range", Type: routing.Float, Unit: "metres", Default: "0", Max: 1e9,
				Help: "radio range for extend; 0 uses the longest link that the entry node knows"},
			routing.Option{Name: "send", Type: routing.Choice, Default: "broadcast", Choices: []string{"broadcast", "unicast"},
				Help: "one broadcast, or an acknowledged copy for each relay"},
			routing.Option{Name: "jitter", Type: routing.Duration, Default: "10ms", FrameTimes: 8, Max: 600,
				Help: "maximum random delay before a rebroadcast"},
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
