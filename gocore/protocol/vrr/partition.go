package vrr

import (
	"cmp"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// representative is a route to a ring's representative, the node closest to zero (section 3.3.4).
//
// Unlike the paper, we keep these routes out of the routing table. The last update of a former representative
// can spread for many hello periods, one hop in each, while the route behind the update expires. Data that
// followed such a route would be lost even on a consistent ring.
type representative struct {
	update
	// next is nil once the route is stale or broken. The entry stays for a while, so that an old update that
	// arrives again is not accepted as new.
	next *neighbor
	// refreshed is when the sequence number last grew.
	refreshed routing.Time
	// nextSetupAt is the earliest time for the next setup to this representative.
	nextSetupAt routing.Time
}

const advertisedRepresentatives = 2

func fromZero(address routing.Address) uint64 { return ringDistance(Identifier(address), 0) }

func (n *node) isRepresentative() bool {
	return n.active && !slices.ContainsFunc(n.vset, func(member routing.Address) bool {
		return fromZero(member) < fromZero(n.self)
	})
}

// appendUpdates adds the two fresh representatives that are closest to zero.
func (n *node) appendUpdates(updates []update) []update {
	if n.isRepresentative() {
		updates = append(updates, update{representative: n.self, sequence: n.sequence})
	}
	for _, r := range n.representatives {
		if r.next != nil {
			updates = append(updates, r.update)
		}
	}
	slices.SortFunc(updates, func(a, b update) int { return cmp.Compare(fromZero(a.representative), fromZero(b.representative)) })
	return updates[:min(len(updates), advertisedRepresentatives)]
}

func (n *node) hearUpdates(from *neighbor, updates []update) {
	for _, u := range updates {
		if u.representative != n.self && u.hops < math.MaxUint16 {
			u.hops++
			n.hearUpdate(from, u)
		}
	}
	if len(updates) == advertisedRepresentatives && n.active {
		n.startMerge(updates[1].representative)
	}
}

func (n *node) searchRepresentatives(address routing.Address) (int, bool) {
	return slices.BinarySearchFunc(n.representatives, fromZero(address), func(r representative, distance uint64) int {
		return cmp.Compare(fromZero(r.representative), distance)
	})
}

// hearUpdate is DSDV's rule: a later sequence number wins, then a shorter route.
func (n *node) hearUpdate(from *neighbor, u update) {
	i, found := n.searchRepresentatives(u.representative)
	if !found {
		if i == maxRepresentatives {
			return
		}
		if last := maxRepresentatives - 1; len(n.representatives) > last {
			n.representatives = n.representatives[:last]
		}
		n.representatives = slices.Insert(n.representatives, i, representative{})
	}
	r := &n.representatives[i]
	switch advance := int16(u.sequence - r.sequence); {
	case !found || advance > 0:
		r.refreshed = n.now
	case advance < 0 || u.hops >= r.hops || r.next == nil:
		return
	}
	r.update, r.next = u, from
}

// towardsRepresentative returns nil if there is no fresh route.
func (n *node) towardsRepresentative(address routing.Address) *neighbor {
	if i, found := n.searchRepresentatives(address); found {
		return n.representatives[i].next
	}
	return nil
}

// startMerge starts to merge two rings, with a setup to the other ring's representative. The vsets that the two
// endpoints then exchange complete the merge.
func (n *node) startMerge(address routing.Address) {
	i, found := n.searchRepresentatives(address)
	if !found || !n.shouldAdd(address) {
		return
	}
	if r := &n.representatives[i]; r.next != nil && n.now >= r.nextSetupAt {
		r.nextSetupAt = n.now + n.answerWait
		n.setUp(address, address)
	}
}

func (n *node) dropRepresentativeRoutes(through *neighbor) {
	for i := range n.representatives {
		if r := &n.representatives[i]; r.next == through {
			r.next = nil
		}
	}
}

func (n *node) tickRepresentatives() {
	for i := range n.representatives {
		if r := &n.representatives[i]; r.next != nil && n.expiredOrArm(r.refreshed+n.failAfter) {
			r.next = nil
		}
	}
	n.representatives = slices.DeleteFunc(n.representatives, func(r representative) bool {
		return n.now >= r.refreshed+2*n.forgetAfter
	})
}
