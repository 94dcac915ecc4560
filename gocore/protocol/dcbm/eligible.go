package dcbm

import "github.com/hopbridge/hopbridge/gocore/routing"

// paths is the second phase of a cycle, in which MSG2 spreads. Its latestCycle is the paper's c2.
type paths struct {
	latestCycle
	// neighbors are those whose MSG2 of this cycle was heard.
	neighbors neighbors
	// hasPublished and distance are the paper's a and D2.
	hasPublished bool
	distance     distance
}

// isEligible uses only the distances in MSG2s. Line F lets data packets overwrite them, but then two nodes can
// each consider the other closer, which contradicts Theorem 2.2.
func (p *paths) isEligible(k *neighbor) bool {
	return k != nil && !k.lost && (!p.hasPublished || k.advertised < p.distance)
}

// activeNextHop returns the closest eligible neighbour, or nil (H5). In a tie it takes
// the one heard first.
func (p *paths) activeNextHop() (best *neighbor) {
	for i := range p.neighbors {
		if k := &p.neighbors[i]; p.isEligible(k) && (best == nil || k.current < best.current) {
			best = k
		}
	}
	return best
}

// hearMSG2 is D and E.
func (n *node) hearMSG2(from routing.Address, m *message) {
	if n.paths.precedes(m.cycle) {
		n.paths = paths{latestCycle: n.enter(m.cycle), neighbors: n.paths.neighbors[:0]}
	}
	if !n.paths.is(m.cycle) {
		return
	}
	if !n.delayed {
		n.election.offers.put(from, m.distance) // E1
	}
	n.paths.neighbors.put(from, m.distance)
	n.sendMSG2IfReady()
}

// sendMSG2IfReady sends MSG2 once the election is over and the designated neighbour's MSG2 has arrived, in
// either order (C9, E3, T7).
func (n *node) sendMSG2IfReady() {
	e, p := &n.election, &n.paths
	if k := p.neighbors.find(e.designated); !e.open && e.is(p.cycle) && !p.hasPublished && p.isEligible(k) {
		n.publish(n.addLinkCost(k.advertised))
		n.broadcast(message{kind: kindMSG2, cycle: p.cycle, distance: p.distance})
	}
}

func (n *node) publish(d distance) {
	n.paths.hasPublished, n.paths.distance = true, d
	n.published++
}

// hearDown is J to L.
func (n *node) hearDown(from routing.Address) {
	n.markLost(from)
	n.rerouteFrom(from)
}

// markLost removes a neighbour from the eligible list. A node broadcasts Down only when it loses the last
// eligible neighbour. With line L as printed, two nodes without a path would answer each other's Down for ever.
func (n *node) markLost(address routing.Address) {
	k := n.paths.neighbors.find(address)
	if !n.paths.isEligible(k) {
		return
	}
	k.lost = true
	if n.paths.activeNextHop() == nil {
		n.broadcast(message{kind: kindDown})
	}
}
