package vrr

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// state is a node's view of the link to a neighbour (section 3.3.1).
type state uint8

const (
	unknown state = iota // also a neighbour whose link is not good enough
	pending
	linked
	failed
)

func (s state) String() string { return [...]string{"unknown", "pending", "linked", "failed"}[s] }

// listing is how a neighbour's hello names this node.
type listing uint8

const (
	omitted listing = iota
	listedPending
	// listedPendingStale means listed as pending by a neighbour that has heard none of our hellos since we
	// started, or since we last marked it failed. While this hello was in transit, the neighbour may have
	// become linked on the basis of our earlier state.
	listedPendingStale
	listedLinked
)

// transitions is Figure 5. A failed link stays failed until the neighbour shows that it has dropped the link
// too. This rule makes failure detection symmetric.
var transitions = [...][4]state{
	unknown: {omitted: pending, listedPending: linked, listedPendingStale: failed, listedLinked: failed},
	pending: {omitted: pending, listedPending: linked, listedPendingStale: pending, listedLinked: linked},
	linked:  {omitted: failed, listedPending: linked, listedPendingStale: linked, listedLinked: linked},
	failed:  {omitted: pending, listedPending: pending, listedPendingStale: failed, listedLinked: failed},
}

// neighbor is a node whose hellos we hear. The linked ones are the pset.
type neighbor struct {
	address routing.Address
	state   state
	// active is set while the neighbour is both linked and active.
	active bool
	// sequence is the sequence number of the neighbour's latest hello.
	sequence uint16
	// lastHeard is the time of the neighbour's latest hello, or of the latest control message on the link.
	// Control messages count because a burst of them collides with hellos, which are not retransmitted.
	lastHeard routing.Time
	// overdue is the latest time at which the neighbour's next hello is expected.
	overdue routing.Time
	quality quality
	// failedAt is how many hellos we had sent when we last marked it failed.
	failedAt uint64
	// twoHop holds the neighbour's own linked and active neighbours, in ascending order.
	twoHop []routing.Address
	outbox outbox
}

// A node starts at a random sequence number. A larger jump than these limits therefore shows a restart.
const (
	maxReordering = 8
	maxSkipped    = 256
)

func (n *node) searchNeighbors(address routing.Address) (int, bool) {
	return slices.BinarySearchFunc(n.neighbors, address, func(peer *neighbor, a routing.Address) int {
		return cmp.Compare(peer.address, a)
	})
}

// neighbor returns nil for a node that we do not hear.
func (n *node) neighbor(address routing.Address) *neighbor {
	if i, found := n.searchNeighbors(address); found {
		return n.neighbors[i]
	}
	return nil
}

// inPset returns the neighbour if it is linked, and nil otherwise.
func (n *node) inPset(address routing.Address) *neighbor {
	if peer := n.neighbor(address); peer != nil && peer.state == linked {
		return peer
	}
	return nil
}

func (n *node) hearHello(from routing.Address, h *hello) {
	peer := n.noteHello(from, h.sequence)
	if peer == nil {
		return
	}
	if h.leaving {
		n.hearFarewell(peer)
		return
	}
	if h.covers(n.self) {
		n.updateState(peer, h)
	}
	if peer.state != linked {
		return
	}
	if h.active && !peer.active {
		peer.active = true
		n.table.add(oneHopRoute(peer))
		n.scheduleJoin()
	}
	if peer.active {
		n.updateTwoHop(peer, h)
	}
	n.hearUpdates(peer, h.representatives)
}

// noteHello records that a hello came, and returns its sender. It returns nil if
// a later hello has overtaken this one, or there is no room for a new neighbour.
func (n *node) noteHello(from routing.Address, sequence uint16) *neighbor {
	i, found := n.searchNeighbors(from)
	if !found {
		if len(n.neighbors) == maxNeighbors {
			return nil
		}
		n.neighbors = slices.Insert(n.neighbors, i, &neighbor{address: from, sequence: sequence - 1})
	}
	peer := n.neighbors[i]
	switch advance := int(int16(sequence - peer.sequence)); {
	case advance < -maxReordering || advance > maxSkipped:
		n.markFailed(peer)
		peer.quality = quality{}
		peer.quality.record(1)
	case advance < 0:
		return nil
	default:
		peer.quality.record(advance)
	}
	peer.sequence, peer.lastHeard, peer.overdue = sequence, n.now, n.now+n.helloPeriod+n.helloJitter
	return peer
}

func (n *node) updateState(peer *neighbor, h *hello) {
	as, echo := h.listing(n.self)
	if as == listedPending && uint64(n.sequence-echo) >= n.hellosSent-peer.failedAt {
		as = listedPendingStale
	}
	next := transitions[peer.state][as]
	if !peer.quality.suffices(n.linkQuality, peer.state) {
		// Our hellos omit a neighbour that is unknown or failed, so the neighbour cannot link
		// either. The threshold therefore holds in both directions.
		next = unknown
		if peer.state != unknown {
			next = failed
		}
	}
	if next == failed {
		n.markFailed(peer)
	} else {
		peer.state = next
	}
}

// updateTwoHop replaces the two-hop paths through a neighbour, for the address range that this hello covers.
func (n *node) updateTwoHop(peer *neighbor, h *hello) {
	i, _ := slices.BinarySearch(peer.twoHop, h.first)
	// dropUpTo removes the paths from i on that the hello no longer lists.
	dropUpTo := func(last routing.Address) {
		for i < len(peer.twoHop) && peer.twoHop[i] <= last {
			n.table.remove(twoHopRoute(peer.twoHop[i], peer))
			peer.twoHop = slices.Delete(peer.twoHop, i, i+1)
			n.twoHopPaths--
		}
	}
	for _, address := range h.linkedActive {
		dropUpTo(address - 1)
		if i < len(peer.twoHop) && peer.twoHop[i] == address {
			i++
		} else if address != n.self && n.twoHopPaths < maxTwoHopPaths {
			n.table.add(twoHopRoute(address, peer))
			peer.twoHop = slices.Insert(peer.twoHop, i, address)
			n.twoHopPaths++
			i++
		}
	}
	dropUpTo(h.last)
}

// tickNeighbors marks silent neighbours failed, and later forgets them.
func (n *node) tickNeighbors() {
	for _, peer := range n.neighbors {
		if (peer.state == pending || peer.state == linked) && n.expiredOrArm(peer.lastHeard+n.failAfter) {
			n.markFailed(peer)
		}
		n.tickOutbox(peer)
	}
	n.neighbors = slices.DeleteFunc(n.neighbors, func(peer *neighbor) bool { return n.now >= peer.lastHeard+n.forgetAfter })
}
