package scenario

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Snapshot is the network at one moment.
type Snapshot struct {
	Positions []routing.Position
	Up        []bool
	// Links are between nodes that are up.
	Links [][2]int

	finder *search
}

// SnapshotAt returns the network at a time.
func (s *Scenario) SnapshotAt(at routing.Time) Snapshot {
	graph, up := s.World().graphAt(at), s.roll().at(at).up
	snapshot := Snapshot{Positions: s.positionsAt(at), Up: up, finder: newSearch(graph, up)}
	for _, p := range pairsOf(graph) {
		if up[p[0]] && up[p[1]] {
			snapshot.Links = append(snapshot.Links, p)
		}
	}
	return snapshot
}

// GraphStats is a network's figures, over the nodes that are up.
type GraphStats struct {
	Nodes, Links int
	Connected    bool
	// MeanHops and Diameter are over the pairs that have a path. They are NaN if none has,
	// and in a network that would take too long.
	MeanHops, Diameter float64
}

// GraphStats searches from every node, if that takes less than about a second.
func (s Snapshot) GraphStats() GraphStats {
	const mostSteps = 3e8
	shape := GraphStats{Nodes: count(s.Up), Links: len(s.Links), MeanHops: math.NaN(), Diameter: math.NaN()}
	var hops, pairs, longest float64
	for node, up := range s.Up {
		if !up {
			continue
		}
		s.finder.start(node)
		s.finder.finish()
		if shape.Connected = len(s.finder.reached) == shape.Nodes; float64(shape.Nodes)*float64(shape.Nodes+2*shape.Links) > mostSteps {
			return shape
		}
		for _, other := range s.finder.reached[1:] {
			hops, pairs, longest = hops+float64(s.finder.hops[other]), pairs+1, max(longest, float64(s.finder.hops[other]))
		}
	}
	if pairs > 0 {
		shape.MeanHops, shape.Diameter = hops/pairs, longest
	}
	return shape
}
