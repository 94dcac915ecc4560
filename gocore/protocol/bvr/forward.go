package bvr

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

const (
	// beaconsChanged is the loss reason for a packet whose coordinates refer to other beacons than the
	// forwarding node's.
	beaconsChanged routing.Reason = "beacons-changed"
	// outOfScope is the loss reason for a scoped flood that does not reach the destination.
	outOfScope routing.Reason = "out-of-scope"
)

const (
	maxSteps = 1024
	// towardsWeight is the paper's A: the weight of moving towards a beacon, relative to moving away from one.
	towardsWeight = 10
)

// closestBeacons returns the indices of a node's routing beacons, nearest first.
func closestBeacons(hops []uint8) []int {
	order := make([]int, len(hops))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(hops[a], hops[b]) })
	return order[:min(len(order), routingBeacons)]
}

// dissimilarity is the paper's distance from a node to a destination, over the given beacons.
func dissimilarity(from, to []uint8, beacons []int) (sum uint16) {
	for _, b := range beacons {
		if from[b] > to[b] {
			sum += towardsWeight * uint16(from[b]-to[b])
		} else {
			sum += uint16(to[b] - from[b])
		}
	}
	return sum
}

func (n *node) forward(m *message, payload routing.Payload) {
	_, isAdjacent := n.findNeighbor(m.node)
	m.steps++
	switch {
	case m.node == n.self:
		n.out.Deliver(payload)
	case m.steps > maxSteps:
		n.out.Drop(payload, routing.HopLimit)
	case isAdjacent:
		n.send(m.node, m, payload)
	case len(m.hops) == 0:
		n.originate(m.node, payload) // the destination was a neighbour and has left, so its coordinates are needed
	case !n.hasSameBeacons(m.coordinates):
		n.out.Drop(payload, beaconsChanged)
	default:
		n.route(m, payload)
	}
}

func (n *node) hasSameBeacons(c coordinates) bool {
	return c.digest == n.own.digest && len(c.hops) == len(n.own.hops)
}

// route looks for a neighbour that is closer to the destination than the packet has been so far. It measures
// the distance over all routing beacons, then over one fewer, and so on. If there is no such neighbour, the
// packet goes towards the beacon closest to the destination, which floods it.
func (n *node) route(m *message, payload routing.Payload) {
	beacons := closestBeacons(m.hops)
	for i := range beacons {
		m.least[i] = min(m.least[i], dissimilarity(n.own.hops, m.hops, beacons[:i+1]))
	}
	for i := len(beacons) - 1; i >= 0; i-- {
		next, least := routing.Nobody, m.least[i]
		for _, p := range n.neighbors {
			if d := dissimilarity(p.hops, m.hops, beacons[:i+1]); d < least {
				next, least = p.address, d
			}
		}
		if next != routing.Nobody {
			n.send(next, m, payload)
			return
		}
	}
	if parent := n.parent(beacons[0]); parent != routing.Nobody {
		n.send(parent, m, payload)
		return
	}
	if n.own.hops[beacons[0]] > 0 {
		n.out.Drop(payload, routing.NoRoute)
		return
	}
	m.kind = kindFlood
	m.number = n.random.Uint32()
	n.flood(m, payload)
}

// flood continues a scoped flood. It tests the scope with the node's own hop count to the beacon, because the
// first copy to arrive may have taken a longer path.
func (n *node) flood(m *message, payload routing.Payload) {
	if m.node == n.self {
		n.out.Deliver(payload)
		return
	}
	if isNew := n.floods.Add(m.number, n.now); !isNew {
		n.out.Discard(payload)
		return
	}
	_, isAdjacent := n.findNeighbor(m.node)
	switch {
	case isAdjacent:
		n.send(m.node, &message{kind: kindData, node: m.node, steps: maxSteps}, payload)
	case !n.hasSameBeacons(m.coordinates):
		n.out.Drop(payload, beaconsChanged)
	case n.own.hops[closestBeacons(m.hops)[0]] >= slices.Min(m.hops):
		n.out.Drop(payload, outOfScope)
	default:
		n.broadcasts.Add(m.pack(&n.writer), payload, n.now, n.out)
	}
}
