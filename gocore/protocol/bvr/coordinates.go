package bvr

import (
	"cmp"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/landmark"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// far is the count for a beacon that is unknown, or further away than a byte can say.
const far = math.MaxUint8

type coordinates struct {
	// digest stands for the beacons that the counts are of.
	digest uint16
	hops   []uint8
}

func (c coordinates) equal(other coordinates) bool {
	return c.digest == other.digest && slices.Equal(c.hops, other.hops)
}

// scramble places the beacons at random, and spreads the directory over them.
func scramble(address routing.Address) uint32 {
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
	// A crowd of newcomers waits for this node's own hello.
	if p.heard, p.beacons = n.now, beacons; isKnown && !isSame {
		n.locate()
	} else {
		p.hops = n.inOwnOrder(p.hops, beacons)
	}
}

func (n *node) sayHello() {
	n.neighbors = slices.DeleteFunc(n.neighbors, func(p peer) bool { return n.now-p.heard > n.timeout })
	n.floods.Expire(n.now)
	n.locate()
	n.send(routing.Everyone, &message{kind: kindHello, beacons: n.election.Chosen}, routing.Payload{})
	n.publish()
}

// locate works out the beacons, and everyone's coordinates by them.
func (n *node) locate() {
	n.election.Begin(float64(scramble(n.self)), n.now)
	for _, p := range n.neighbors {
		for _, entry := range p.beacons {
			n.election.Offer(entry, n.now)
		}
	}
	n.own = coordinates{hops: n.inOwnOrder(nil, n.election.Chosen)}
	for _, entry := range n.election.Chosen {
		n.own.digest += uint16(scramble(entry.Address))
	}
	for i := range n.neighbors {
		p := &n.neighbors[i]
		p.hops = n.inOwnOrder(p.hops, p.beacons)
	}
}

func (n *node) inOwnOrder(buffer []uint8, entries []landmark.Entry) []uint8 {
	buffer = buffer[:0]
	for _, beacon := range n.election.Chosen {
		hops := uint16(far)
		if i := slices.IndexFunc(entries, func(e landmark.Entry) bool { return e.Address == beacon.Address }); i >= 0 {
			hops = min(entries[i].Hops, far)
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
