// Package grab is Gradient Broadcast, from Ye, Zhong, Lu and Zhang, "GRAdient Broadcast: A Robust Data Delivery
// Protocol for Large Scale Sensor Networks" (Wireless Networks, 2005). It shares its code with RCDR.
package grab

import (
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/costfield"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Protocol describes GRAB to hosts and tools.
func Protocol() routing.Protocol {
	return routing.Protocol{
		Name: "grab", Summary: "Gradient Broadcast: collects at one sink along a cost field, over a mesh whose width is set by a credit",
		Options: costfield.Options(), Traits: costfield.Traits, Decode: costfield.Decode,
		New: func(config routing.Config) routing.Core { return costfield.New(config, false) },
	}
}
