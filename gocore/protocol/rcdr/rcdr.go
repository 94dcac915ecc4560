// Package rcdr is Reliable Cost-based Data-centric Routing, as Aronski and Segall describe it in "Routing Protocols for
// Wireless Sensor Networks" (CCIT Report 741): GRAB with local repair of the cost field, for mobile nodes.
package rcdr

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/costfield"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Protocol describes RCDR to hosts and tools.
func Protocol() routing.Protocol {
	return routing.Protocol{
		Name: "rcdr", Summary: "GRAB with a cost field that is repaired locally as nodes move",
		Options: costfield.Options(geo.BeaconOptions()...), Traits: costfield.Traits, Decode: costfield.Decode,
		New: func(config routing.Config) routing.Core { return costfield.New(config, true) },
	}
}
