package weave

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/location"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// maxTrace is the longest partial trace. A search's cost grows exponentially with it.
const maxTrace = 7

// Protocol describes WEAVE to hosts and tools.
func Protocol() routing.Protocol {
	return location.Offer(routing.Protocol{
		Name:    "weave",
		Summary: "forwards by position along partial routes that it learns from data packets",
		Options: slices.Concat([]routing.Option{
			{
				Name: "trace", Type: routing.Int, Unit: "hops", Default: "3", Min: 1, Max: maxTrace,
				Help: "the length of partial traces and routes, and how far a packet explores and backtracks",
			},
			{
				Name: "waypoints", Type: routing.Int, Unit: "entries", Default: "3", Min: 1, Max: 32,
				Help: "the most waypoints that a node keeps for one region",
			},
			{
				Name: "checkpoints", Type: routing.Bool, Default: "true",
				Help: "forward towards checkpoints and borrow routes to them; false is the paper's Waypoint variant",
			},
			{
				Name: "ageing", Type: routing.Duration, Default: "600s", FrameTimes: 153_600, Min: 0.01, Max: 1e7,
				Help: "the age at which a waypoint's metric is halved",
			},
			{
				Name: "fallback", Type: routing.Choice, Default: "explore", Choices: []string{"explore", "face"},
				Help: "recovery from a local minimum: path exploration and backtracking, or face routing in the plane",
			},
		}, geo.BeaconOptions()),
		Traits: func(options routing.Values) routing.Traits {
			s := settingsOf(options)
			traits := routing.Traits{NeedsPosition: true, NeedsOracle: true, PlaneOnly: s.faces, MaxDataHeader: s.maxHeader()}
			if s.faces {
				traits.Promise = routing.OnUnitDisks
			}
			return traits
		},
		New:    newNode,
		Decode: decode,
	})
}

// settings are the options that shape a header, and so have to be the same in all nodes.
type settings struct {
	trace       uint8
	checkpoints bool
	faces       bool
}

func settingsOf(options routing.Values) settings {
	return settings{uint8(options.Int("trace")), options.Bool("checkpoints"), options.Choice("fallback") == "face"}
}

func (s settings) dimensions() int {
	if s.faces {
		return 2
	}
	return 3
}
