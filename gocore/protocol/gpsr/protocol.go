package gpsr

import (
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/gfg"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/preset"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Faces exist only in a plane.
const dimensions = 2

// Protocol describes GPSR to hosts and tools.
func Protocol() routing.Protocol {
	return geo.NewProtocol(routing.Protocol{
		Name:    "gpsr",
		Summary: "forwards greedily by position, and routes round voids on a planar subgraph",
		Options: geo.Options(routing.Option{
			Name: "planar", Type: routing.Choice, Default: "gabriel", Choices: []string{"gabriel", "rng"},
			Help: "planar subgraph: the Gabriel graph or the relative neighbourhood graph (RNG)",
		}, routing.Option{
			Name: "hold", Type: routing.Duration, Default: "0s", Max: 3600,
			Help: "not in the paper: total time that a packet with no next hop may wait",
		}, routing.Option{
			Name: "fresh-links", Type: routing.Float, Unit: "m/s", Default: "0", Max: 1e5,
			Help: "not in the paper: prefer neighbours that must still be in range if nodes move at this speed",
		}, preset.Mobile("hold=4s", "fresh-links=30")),
		Traits: func(options routing.Values) routing.Traits {
			traits := geo.Traits(options, dimensions, gfg.MaxSize)
			if options.Duration("hold") > 0 {
				traits.MaxDataHeader++
			}
			traits.Promise = routing.OnUnitDisks
			return traits
		},
		New: func(config routing.Config) routing.Core {
			rule := face.Gabriel
			if config.Options.Choice("planar") == "rng" {
				rule = face.RNG
			}
			var forwarder geo.Forwarder = gfg.New(config, rule)
			if hold, speed := config.Options.Duration("hold"), config.Options.Float("fresh-links"); hold > 0 || speed > 0 {
				forwarder = &mobile{Forwarder: forwarder, hold: hold, speed: speed}
			}
			return geo.New(config, dimensions, forwarder)
		},
	})
}
