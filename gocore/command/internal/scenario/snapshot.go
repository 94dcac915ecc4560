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

	search *bfs
}

// SnapshotAt returns the network at a time.
func (s *Scenario) SnapshotAt(at routing.Time) Snapshot {
	graph, up := s.World().graphAt(at), s.liveNodes().at(at).up
	snapshot := Snapshot{Positions: s.positionsAt(at), Up: up, search: newBFS(graph, up)}
	for _, p := range pairsOf(graph) {
		if up[p[0]] && up[p[1]] {
			snapshot.Links = append(snapshot.Links, p)
		}
	}
	return snapshot
}

// GraphStats describes the connectivity graph of the nodes that are up.
type GraphStats struct {
	Nodes, Links int
	Connected    bool
	// MeanHops and Diameter cover the pairs that have a path. They are NaN if no pair has a path, or if the network
	// is too large to search.
	MeanHops, Diameter float64
}

// GraphStats runs a breadth-first search from every node, unless that would take more than about a second.
func (s Snapshot) GraphStats() GraphStats {
	const maxSteps = 3e8
	stats := GraphStats{Nodes: count(s.Up), Links: len(s.Links), MeanHops: math.NaN(), Diameter: math.NaN()}
	var hops, pairs, longest float64
	for node, up := range s.Up {
		if !up {
			continue
		}
		s.search.start(node)
		s.search.finish()
		stats.Connected = len(s.search.reached) == stats.Nodes
		if float64(stats.Nodes)*float64(stats.Nodes+2*stats.Links) > maxSteps {
			return stats
		}
		for _, other := range s.search.reached[1:] {
			distance := float64(s.search.hops[other])
			hops += distance
			pairs++
			longest = max(longest, distance)
		}
	}
	if pairs > 0 {
		stats.MeanHops, stats.Diameter = hops/pairs, longest
	}
	return stats
}
