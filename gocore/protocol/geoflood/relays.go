package geoflood

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// chooseRelays is Figure 3.2: again and again, the neighbour in the zone that reaches the most
// nodes in the zone that are two hops away and not yet reached.
func chooseRelays(relays []routing.Address, beyond *geo.TwoHop, hop *geo.Hop, z zone.Zone) []routing.Address {
	// Each offer is a neighbour, and a node that it would reach.
	type offer struct{ relay, reached routing.Address }
	offers := make([]offer, 0, 128)
	for _, n := range hop.Neighbors.Nodes() {
		if !z.Contains(n.Position.XY()) {
			continue
		}
		list, isWhole := beyond.Of(n.Address)
		if !isWhole {
			offers = append(offers, offer{n.Address, n.Address}) // it may reach anybody
		}
		for i := range list {
			if far := &list[i]; z.Contains(far.Position.XY()) && far.Address != hop.Self.Address && hop.Neighbors.Find(far.Address) == nil {
				offers = append(offers, offer{n.Address, far.Address})
			}
		}
	}
	for reached := make([]routing.Address, 0, 32); len(offers) > 0; reached = reached[:0] {
		var best []offer
		for first, end := 0, 0; first < len(offers); first = end {
			for end < len(offers) && offers[end].relay == offers[first].relay {
				end++
			}
			if end-first > len(best) {
				best = offers[first:end]
			}
		}
		relays = append(relays, best[0].relay)
		for _, o := range best {
			reached = append(reached, o.reached)
		}
		offers = slices.DeleteFunc(offers, func(o offer) bool { return slices.Contains(reached, o.reached) })
	}
	return relays
}

// longestLink estimates the radio's range, which no node is told.
func longestLink(beyond *geo.TwoHop, hop *geo.Hop) (metres float64) {
	for _, n := range hop.Neighbors.Nodes() {
		metres = max(metres, geom.Distance(hop.Self.Position.XY(), n.Position.XY()))
		list, _ := beyond.Of(n.Address)
		for i := range list {
			metres = max(metres, geom.Distance(n.Position.XY(), list[i].Position.XY()))
		}
	}
	return metres
}
