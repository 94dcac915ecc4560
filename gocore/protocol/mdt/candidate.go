package mdt

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/delaunay"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// triangulation is what a node knows of the others' places.
type triangulation struct {
	// candidates are the paper's Cu, and neighbors its Nu: those that the star has, by address.
	candidates roster[candidate]
	neighbors  []*candidate
	star       delaunay.Star

	// grown says that neighbors lags behind the star, and outdated that the star has
	// to be built anew.
	grown, outdated bool
	// lost says that a neighbour has gone since.
	lost bool
	// stirred says that search may have work.
	stirred bool
}

// candidate is a node that may be a neighbour in the triangulation.
type candidate struct {
	site
	// digest stands for the simplices that have both nodes. It is 0 if there is none.
	// Two nodes whose stars fit together have the same digest for each other.
	digest, oldDigest uint32
	// seen is when it was last named, heard from or a neighbour.
	seen routing.Time
	// confirmed says that the position, which has the version, is its own word.
	confirmed bool
	version   uint8
	// met says that it may have this node as a candidate.
	met bool

	query
	// via are the relays that lead to it, and hops about how far that is.
	via  []routing.Address
	hops int

	will  []entry
	draft draft
}

func (c *candidate) isNeighbor() bool { return c.digest != 0 }

// candidate returns one by its address, or nil.
func (n *node) candidate(address routing.Address) *candidate { return n.candidates.find(address) }

// consider makes a node a candidate, if it is none and there is room.
func (n *node) consider(s site, version uint8) *candidate {
	c := n.candidate(s.Address)
	if c != nil || s.Address == n.self.Address || len(n.candidates.all) == maxCandidates {
		return c
	}
	c = &candidate{site: s, version: version, seen: n.now}
	n.candidates.add(s.Address, c)
	if !n.outdated && n.star.Add(s) {
		n.grown, n.stirred = true, true
	}
	return c
}

// learn takes a node's own word for where it is. A node that is new, or has moved,
// is searching for itself and will find all whom that concerns.
func (n *node) learn(s site, version uint8) *candidate {
	c := n.consider(s, version)
	if c == nil {
		return nil
	}
	c.confirmed, c.version, c.seen = true, version, n.now
	if c.Position != s.Position {
		n.updateNeighbors(true)
		n.relocate(c, &s)
		if l := n.link(s.Address); l != nil {
			l.Position = s.Position
		}
		// The next run closes any gap that it left.
		n.updateNeighbors(false)
		n.disturb()
	}
	return c
}

// hearOf takes another node's word, unless this node knows as much.
func (n *node) hearOf(e *entry, via []routing.Address, hops int) {
	c := n.consider(e.site, e.version)
	if c == nil {
		return
	}
	if int8(e.version-c.version) > 0 && c.Position != e.Position && !n.isAttached(c.Address) {
		c.confirmed, c.version, c.seen = false, e.version, n.now
		n.relocate(c, &e.site)
	}
	if len(via) > 0 {
		c.via, c.hops = via, hops
	}
}

// relocate gives a candidate another position.
func (n *node) relocate(c *candidate, to *site) {
	c.Position, c.draft, n.stirred = to.Position, draft{}, true
	if c.isNeighbor() || n.grown || n.outdated {
		n.outdated = true
	} else {
		n.grown = n.star.Add(c.site)
	}
}

// forget removes a candidate, if it is one. A physical neighbour's next hello brings it back.
func (n *node) forget(address routing.Address) {
	c := n.candidate(address)
	if c == nil {
		return
	}
	n.candidates.remove(address)
	if l := n.link(address); l != nil {
		l.learned = false
	}
	// Until the neighbours are updated, any candidate may be in the star.
	if c.isNeighbor() || n.grown {
		n.outdated, n.stirred = true, true
	}
	if c.isNeighbor() {
		n.neighbors, n.lost = slices.DeleteFunc(n.neighbors, func(other *candidate) bool { return other == c }), true
		n.doubtLinks()
	}
}

func (n *node) tickCandidates() {
	for i := len(n.candidates.all) - 1; i >= 0; i-- {
		switch c := n.candidates.all[i]; {
		case c.pending && n.expired(c.deadline):
			n.retry(c)
		case !c.isNeighbor() && n.now > c.seen+n.linger && !n.isAttached(c.Address):
			n.forget(c.Address)
		}
	}
}

// isAttached reports whether a node is in Pu.
func (n *node) isAttached(address routing.Address) bool {
	l := n.link(address)
	return l != nil && l.stage == joined
}
