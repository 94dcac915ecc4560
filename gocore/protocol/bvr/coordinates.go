package bvr

import (
	"cmp"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/landmark"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// unknownHops is the hop count for a beacon that is unknown, or too far away for one byte.
const unknownHops = math.MaxUint8

type coordinates struct {
	// digest is a hash of the set of beacons to which the hop counts refer.
	digest uint16
	hops   []uint8
}

func (c coordinates) equal(other coordinates) bool {
	return c.digest == other.digest && slices.Equal(c.hops, other.hops)
}

// hashAddress makes the choice of beacons random, and spreads the location records over the beacons.
func hashAddress(address routing.Address) uint32 {
	x := uint32(address) * 0x9e3779b1
	x = (x ^ x>>15) * 0x85ebca77
	return x ^ x>>13
}

func (n *node) findNeighbor(address routing.Address) (int, bool) {
	return slices.BinarySearchFunc(n.neighbors, address, func(p peer, a routing.Address) int { return cmp.Compare(p.address, a) })
}

func (n *node) hearHello(from routing.Address, beacons []landmark.Entry) {
	i, isKnown := n.findNeighbor(from)
	if !isKnown {
		if len(n.neighbors) == maxNeighbors {
			return
		}
		n.neighbors = slices.Insert(n.neighbors, i, peer{address: from})
	}
	for _, entry := range beacons {
		n.election.Hear(entry, n.now)
	}
	p := &n.neighbors[i]
	isSame := slices.EqualFunc(p.beacons, beacons, func(a, b landmark.Entry) bool { return a.Address == b.Address && a.Hops == b.Hops })
	p.heard, p.beacons = n.now, beacons
	// A new neighbour affects the coordinates only at the next update, so that many new neighbours cause one update.
	if isKnown && !isSame {
		n.updateCoordinates()
	} else {
		p.hops = n.inOwnOrder(p.hops, beacons)
	}
}

func (n *node) sendHello() {
	n.neighbors = slices.DeleteFunc(n.neighbors, func(p peer) bool { return n.now-p.heard > n.timeout })
	n.floods.Expire(n.now)
	n.updateCoordinates()
	n.send(routing.Everyone, &message{kind: kindHello, beacons: n.election.Chosen}, routing.Payload{})
	n.publish()
}

// updateCoordinates elects the beacons, and recomputes the coordinates of this node and its neighbours.
func (n *node) updateCoordinates() {
	n.election.Begin(float64(hashAddress(n.self)), n.now)
	for _, p := range n.neighbors {
		for _, entry := range p.beacons {
			n.election.Offer(entry, n.now)
		}
	}
	n.own = coordinates{hops: n.inOwnOrder(nil, n.election.Chosen)}
	for _, entry := range n.election.Chosen {
		n.own.digest += uint16(hashAddress(entry.Address))
	}
	for i := range n.neighbors {
		p := &n.neighbors[i]
		p.hops = n.inOwnOrder(p.hops, p.beacons)
	}
}

// inOwnOrder returns the hop counts in entries, in the order of this node's beacons. It reuses buffer.
func (n *node) inOwnOrder(buffer []uint8, entries []landmark.Entry) []uint8 {
	buffer = buffer[:0]
	for _, beacon := range n.election.Chosen {
		hops := uint16(unknownHops)
		if i := slices.IndexFunc(entries, func(e landmark.Entry) bool { return e.Address == beacon.Address }); i >= 0 {
			hops = min(entries[i].Hops, unknownHops)
		}
		buffer = append(buffer, uint8(hops))
	}
	return buffer
}

// parent returns the next hop to a beacon, by its index, or Nobody.
func (n *node) parent(beacon int) routing.Address {
	for _, p := range n.neighbors {
		if p.hops[beacon] < n.own.hops[beacon] {
			return p.address
		}
	}
	return routing.Nobody
}
