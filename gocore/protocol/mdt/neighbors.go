package mdt

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// updateNeighbors brings Nu and the digests up to date. If notify is set, the nodes whose digests
// change will get a notification. Callers set it for changes that no other node announces.
func (n *node) updateNeighbors(notify bool) {
	if !n.starChanged && !n.starOutdated {
		return
	}
	if n.starOutdated {
		n.sites = n.sites[:0]
		for _, c := range n.candidates.all {
			n.sites = append(n.sites, c.site)
		}
		n.star.Reset(n.self)
		n.star.AddAll(n.sites)
	}
	for _, c := range n.candidates.all {
		c.oldDigest, c.digest = c.digest, 0
	}
	for corners := range n.star.Simplices() {
		sum := hash32(uint32(n.self.Address))
		for _, corner := range corners {
			sum += hash32(uint32(corner))
		}
		for _, corner := range corners {
			c := n.candidate(corner)
			c.digest = (c.digest + hash32(sum)<<1) | 1
		}
	}
	n.neighbors = n.neighbors[:0]
	for _, c := range n.candidates.all {
		if c.isNeighbor() {
			n.neighbors = append(n.neighbors, c)
		}
		if c.digest != c.oldDigest {
			n.digestChanged(c, notify)
		}
	}
	n.starChanged, n.starOutdated, n.neighborLost = false, false, false
}

func (n *node) digestChanged(c *candidate, notify bool) {
	c.seen = n.now
	if !c.isNeighbor() {
		c.query = query{asked: c.asked && !c.pending, unannounced: c.unannounced}
		c.recoveryInfo = nil
	}
	// After the loss of a neighbour, earlier replies say nothing about the new simplices.
	if n.neighborLost && !c.pending {
		c.asked = false
	}
	if notify && !n.askAll {
		c.changed = true
		n.shortenTimeout()
	}
	if c.oldDigest == 0 || c.digest == 0 {
		n.scheduleRecoveryInfo()
	}
}

// commonNeighbors returns the reachable neighbours that share a simplex with c, sorted by hop
// count.
func (n *node) commonNeighbors(c *candidate) (list []routing.Address) {
	for corners := range n.star.Simplices() {
		for _, corner := range corners {
			if corner != c.Address && slices.Contains(corners, c.Address) && !slices.Contains(list, corner) && n.reaches(corner) {
				list = append(list, corner)
			}
		}
	}
	slices.SortFunc(list, func(a, b routing.Address) int {
		toA, _ := n.ownRoute(a)
		toB, _ := n.ownRoute(b)
		return cmp.Or(cmp.Compare(toA.hops, toB.hops), cmp.Compare(a, b))
	})
	return list
}
