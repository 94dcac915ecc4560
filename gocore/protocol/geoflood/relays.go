package geoflood

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// chooseRelays is the greedy set cover of Figure 3.2. It repeatedly picks the neighbour that covers the most
// two-hop neighbours that are not yet covered. Only nodes in the zone count.
func chooseRelays(relays []routing.Address, twoHop *geo.TwoHop, hop *geo.Hop, z zone.Zone) []routing.Address {
	// A cover pairs a neighbour with a two-hop neighbour that it reaches.
	type cover struct{ relay, reached routing.Address }
	covers := make([]cover, 0, 128)
	for _, n := range hop.Neighbors.Nodes() {
		if !z.Contains(n.Position.XY()) {
			continue
		}
		list, isComplete := twoHop.NeighborsOf(n.Address)
		if !isComplete {
			covers = append(covers, cover{n.Address, n.Address}) // the list is incomplete, so this neighbour must relay
		}
		for i := range list {
			if far := &list[i]; z.Contains(far.Position.XY()) && far.Address != hop.Self.Address && hop.Neighbors.Find(far.Address) == nil {
				covers = append(covers, cover{n.Address, far.Address})
			}
		}
	}
	for reached := make([]routing.Address, 0, 32); len(covers) > 0; reached = reached[:0] {
		var best []cover
		for first, end := 0, 0; first < len(covers); first = end {
			for end < len(covers) && covers[end].relay == covers[first].relay {
				end++
			}
			if end-first > len(best) {
				best = covers[first:end]
			}
		}
		relays = append(relays, best[0].relay)
		for _, c := range best {
			reached = append(reached, c.reached)
		}
		covers = slices.DeleteFunc(covers, func(c cover) bool { return slices.Contains(reached, c.reached) })
	}
	return relays
}

// longestLink estimates the radio range, because the host does not tell a node its range.
func longestLink(twoHop *geo.TwoHop, hop *geo.Hop) (metres float64) {
	for _, n := range hop.Neighbors.Nodes() {
		metres = max(metres, geom.Distance(hop.Self.Position.XY(), n.Position.XY()))
		list, _ := twoHop.NeighborsOf(n.Address)
		for i := range list {
			metres = max(metres, geom.Distance(n.Position.XY(), list[i].Position.XY()))
		}
	}
	return metres
}
