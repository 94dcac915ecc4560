package facetree

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// algorithm is one of the five algorithms of section 2.7.2. The option walk selects it.
type algorithm uint8

const (
	doubling algorithm = iota
	dfs
	mark
	bfs
	parallel
)

var algorithmNames = []string{"doubling", "dfs", "mark", "bfs", "parallel"}

func algorithmOf(options routing.Values) algorithm {
	return algorithm(slices.Index(algorithmNames, options.Choice("walk")))
}

// Protocol describes the face tree algorithms to hosts and tools.
func Protocol() routing.Protocol {
	return geo.NewProtocol(routing.Protocol{
		Name:    "facetree",
		Summary: "routes to the destination's uncertainty zone, and traverses every face that intersects it",
		Options: zone.Options(routing.Option{
			Name: "walk", Type: routing.Choice, Default: "dfs", Choices: slices.Clone(algorithmNames),
			Help: "face tree algorithm: the order of faces, and how entry edges are found",
		}),
		Traits: func(options routing.Values) routing.Traits {
			traits := zone.Traits(options, maxSize)
			traits.Promise, traits.GrowingHeader = routing.OnUnitDisks, algorithmOf(options) == bfs
			return traits
		},
		New: func(config routing.Config) routing.Core {
			return geo.New(config, 2, zone.New(config, newSearch(config)))
		},
	})
}
