package mdt

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/delaunay"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// triangulation is a node's local view of the DT.
type triangulation struct {
	// candidates is the paper's Cu. neighbors is its Nu: the candidates that are in the star,
	// sorted by address.
	candidates addressMap[candidate]
	neighbors  []*candidate
	star       delaunay.Star

	// starChanged says that neighbors must be updated from the star, and starOutdated says that the
	// star must be rebuilt first.
	starChanged, starOutdated bool
	// neighborLost says that a neighbour was removed since the last update.
	neighborLost bool
	// searchDue says that search may have work to do.
	searchDue bool
}

// candidate is a node that may be a neighbour in the triangulation.
type candidate struct {
	site
	// digest is a hash of the simplices that contain both this node and the candidate, or 0 if
	// there is none. Two nodes with consistent stars have the same digest for each other.
	digest, oldDigest uint32
	// seen is when the candidate was last named, was heard from, or was a neighbour.
	seen routing.Time
	// confirmed says that the candidate itself reported this position and version.
	confirmed bool
	version   uint8
	// knowsUs says that the candidate may have this node in its own candidate set.
	knowsUs bool

	query
	// via lists the relays that lead to the candidate, and hops estimates its distance.
	via  []routing.Address
	hops int

	recoveryInfo []entry
	draft        draft
}

func (c *candidate) isNeighbor() bool { return c.digest != 0 }

// candidate returns the candidate with an address, or nil.
func (n *node) candidate(address routing.Address) *candidate { return n.candidates.find(address) }

// addCandidate finds or adds a candidate. It returns nil for this node itself, or if the set is
// full.
func (n *node) addCandidate(s site, version uint8) *candidate {
	c := n.candidate(s.Address)
	if c != nil || s.Address == n.self.Address || len(n.candidates.all) == maxCandidates {
		return c
	}
	c = &candidate{site: s, version: version, seen: n.now}
	n.candidates.add(s.Address, c)
	if n.starOutdated {
		return c
	}
	changed := n.star.Add(s)
	if changed {
		n.starChanged, n.searchDue = true, true
	}
	return c
}

// learnDirectly records a position that a node reported itself. Other nodes need not be told: a
// node that is new or has moved runs its own search, which reaches all its neighbours.
func (n *node) learnDirectly(s site, version uint8) *candidate {
	c := n.addCandidate(s, version)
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
		// The next maintenance run repairs the triangulation around the old position.
		n.updateNeighbors(false)
		n.shortenTimeout()
	}
	return c
}

// learnIndirectly records a position that a third node reported, unless this node's own information
// is as recent.
func (n *node) learnIndirectly(e *entry, via []routing.Address, hops int) {
	c := n.addCandidate(e.site, e.version)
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
	c.Position, c.draft = to.Position, draft{}
	n.searchDue = true
	if c.isNeighbor() || n.starChanged || n.starOutdated {
		n.starOutdated = true
	} else {
		n.starChanged = n.star.Add(c.site)
	}
}

// forget removes a node from the candidate set. A physical neighbour's next hello adds it again.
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
	if c.isNeighbor() || n.starChanged {
		n.starOutdated, n.searchDue = true, true
	}
	if c.isNeighbor() {
		n.neighbors = slices.DeleteFunc(n.neighbors, func(other *candidate) bool { return other == c })
		n.neighborLost = true
		n.reprobeLinks()
	}
}

func (n *node) tickCandidates() {
	for i := len(n.candidates.all) - 1; i >= 0; i-- {
		switch c := n.candidates.all[i]; {
		case c.pending && n.pollTimer(c.deadline):
			n.retry(c)
		case !c.isNeighbor() && n.now > c.seen+n.searchLifetime && !n.isAttached(c.Address):
			n.forget(c.Address)
		}
	}
}

// isAttached reports whether a node is a physical neighbour that has joined: a member of the
// paper's Pu.
func (n *node) isAttached(address routing.Address) bool {
	l := n.link(address)
	return l != nil && l.stage == joined
}
