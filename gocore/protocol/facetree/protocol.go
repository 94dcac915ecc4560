package facetree

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// walk is one of the five algorithms of section 2.7.2.
type walk uint8

const (
	doubling walk = iota
	dfs
	mark
	bfs
	parallel
)

var walkNames = []string{"doubling", "dfs", "mark", "bfs", "parallel"}

func walkOf(options routing.Values) walk {
	return walk(slices.Index(walkNames, options.Choice("walk")))
}

// Protocol describes the face tree algorithms to hosts and tools.
func Protocol() routing.Protocol {
	return geo.Complete(routing.Protocol{
		Name:    "facetree",
		Summary: "goes to the circle that holds the destination, and round every face that meets it",
		Options: zone.Options(routing.Option{
			Name: "walk", Type: routing.Choice, Default: "dfs", Choices: slices.Clone(walkNames),
			Help: "the order in which faces are visited, and how their entry edges are found",
		}),
		Traits: func(options routing.Values) routing.Traits {
			traits := zone.Traits(options, maxSize)
			traits.Promise, traits.GrowingHeader = routing.OnUnitDisks, walkOf(options) == bfs
			return traits
		},
		New: func(config routing.Config) routing.Core {
			return geo.New(config, 2, zone.New(config, newSearch(config)))
		},
	})
}
