package vrr

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Identifier returns a node's position on the ring. A key belongs to the node whose identifier is closest to
// it. In a tie, the key belongs to the clockwise (next higher) node.
//
// The paper requires identifiers that are unique and unrelated to location, but addresses are often assigned in
// order along a grid. So Identifier is a bijection that scatters consecutive values: the finalizer of
// MurmurHash3.
func Identifier(address routing.Address) uint32 {
	x := uint32(address)
	x = (x ^ x>>16) * 0x85ebca6b
	x = (x ^ x>>13) * 0xc2b2ae35
	return x ^ x>>16
}

// ringDistance orders identifiers by their distance from key, in either direction. The lowest bit breaks ties,
// so that all nodes agree on the closest identifier.
func ringDistance(id, key uint32) uint64 {
	return min(uint64(id-key)<<1, uint64(key-id)<<1|1)
}

// fitsVset reports whether candidate belongs in the vset of self: whether, on at least one side of the ring,
// fewer than size/2 of the others are closer.
func fitsVset(self, candidate routing.Address, others []routing.Address, size int) bool {
	origin := Identifier(self)
	offset := Identifier(candidate) - origin
	clockwise, counterClockwise := 0, 0
	for _, address := range others {
		if other := Identifier(address) - origin; other < offset {
			clockwise++
		} else if other > offset {
			counterClockwise++
		}
	}
	return candidate != self && min(clockwise, counterClockwise) < size/2
}

// shouldAdd is the paper's ShouldAdd.
func (n *node) shouldAdd(candidate routing.Address) bool {
	return !slices.Contains(n.vset, candidate) && fitsVset(n.self, candidate, n.vset, n.vsetSize)
}
