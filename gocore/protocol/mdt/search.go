package mdt

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// search advances the join or maintenance protocol as far as it can without further replies. It
// runs at the end of each event, so a repair does not wait for a timer.
func (n *node) search() {
	if !n.searchDue || n.stage == waiting || n.locating {
		return
	}
	n.updateNeighbors(true)
	n.searchDue = false
	for _, c := range n.neighbors {
		if !c.pending && (c.due || n.askAll && !c.asked) {
			n.sendRequest(c)
		}
	}
	n.coverSimplices()
	// Wait only for first attempts, so that a slow node does not delay the notifications.
	if slices.ContainsFunc(n.neighbors, func(c *candidate) bool { return c.pending && c.failures == 0 }) {
		return
	}
	n.sendNotifications()
	if n.askAll && !n.isSearching() {
		n.finishJoin()
	}
}

func (n *node) isSearching() bool {
	return n.locating || slices.ContainsFunc(n.neighbors, func(c *candidate) bool { return c.pending })
}

// coverSimplices sends requests to a small set of neighbours, such that each simplex has a corner
// that has been asked. This greedy set cover gives the subset V of section 4.2, and meets its
// condition C1.
func (n *node) coverSimplices() {
	var open [][]*candidate
	for corners := range n.star.Simplices() {
		if !slices.ContainsFunc(corners, func(a routing.Address) bool { return n.candidate(a).asked }) {
			simplex := make([]*candidate, len(corners))
			for i, corner := range corners {
				simplex[i] = n.candidate(corner)
				simplex[i].covers++
			}
			open = append(open, simplex)
		}
	}
	for len(open) > 0 {
		best := slices.MaxFunc(n.neighbors, func(a, b *candidate) int { return a.covers - b.covers })
		open = slices.DeleteFunc(open, func(simplex []*candidate) bool {
			if !slices.Contains(simplex, best) {
				return false
			}
			for _, c := range simplex {
				c.covers--
			}
			return true
		})
		n.sendRequest(best)
	}
}

// sendNotifications sends the neighbour-set notifications that end a search.
func (n *node) sendNotifications() {
	for _, c := range n.candidates.all {
		switch {
		case c.pending:
		case c.isNeighbor() && (!c.confirmed || !n.reaches(c.Address)):
			n.sendRequest(c)
		case c.unannounced || c.changed && (c.knowsUs || c.isNeighbor()):
			n.sendAlong(&message{kind: kindNotification, target: c.Address, value: c.digest})
			c.unannounced, c.changed, c.knowsUs = false, false, true
		}
	}
}

// hearRequest learns the origin of a join, setup, request or notification, and replies if
// necessary.
func (n *node) hearRequest(m *message) {
	if n.stage == waiting {
		return
	}
	c := n.learnDirectly(m.origin, m.version)
	if c == nil {
		return
	}
	n.updateNeighbors(false)
	c.knowsUs, c.asked = true, true
	n.searchDue = true
	if m.flags&flagShortcut != 0 && c.isNeighbor() && n.link(c.Address) == nil {
		c.due, c.needsNewPath = true, true
	}
	if m.kind == kindNotification {
		if m.value == c.digest {
			return
		}
		// The two stars are inconsistent, so one of them lacks a node.
		c.due = c.isNeighbor()
		n.shortenTimeout()
		if m.value == 0 {
			return
		}
	}
	n.reply(m)
}

// reply names the requester's neighbours in the triangulation of the candidates.
func (n *node) reply(request *message) {
	m := message{kind: kindReply, origin: n.self, target: request.origin.Address, path: request.path, bound: anyBound, hops: 1}
	if request.kind == kindJoin {
		m.flags = flagJoin
	}
	if n.link(m.target) != nil {
		m.path = 0
	} else if request.kind == kindJoin || request.kind == kindSetup {
		m.flags |= flagInstallsPath
		if n.table.paths[m.path] == nil {
			n.installPath(&m, route{}, nil)
		}
	}
	w := route{n.link(m.target), 1}
	if p := n.table.paths[m.path]; p != nil {
		there, _ := p.towards(m.target)
		w = there.route
	}

	// The reply names only nodes that this node can relay to, because the requester reaches them
	// through this node. This also stops nodes from naming a failed node to each other for ever.
	n.sites = append(n.sites[:0], n.self)
	for _, c := range n.candidates.all {
		if c.confirmed && n.reaches(c.Address) {
			n.sites = append(n.sites, c.site)
		}
	}
	n.otherStar.Reset(request.origin)
	n.otherStar.AddAll(n.sites)
	n.sites = n.otherStar.AppendNeighbors(n.sites[:0])
	for _, s := range n.sites {
		if to, _ := n.ownRoute(s.Address); to.next != nil {
			m.entries = append(m.entries, entry{site: s, version: n.candidate(s.Address).version, hops: uint8(min(to.hops, 255))})
		}
	}
	parts := n.split(m)
	for i := range parts {
		if i < len(parts)-1 {
			parts[i].flags |= flagMore
		}
		n.sendOn(w, &parts[i])
	}
}

func (n *node) hearReply(m *message) {
	if n.stage == waiting {
		return
	}
	c := n.learnDirectly(m.origin, m.version)
	if c == nil {
		return
	}
	via := []routing.Address{c.Address}
	for i := range m.entries {
		n.learnIndirectly(&m.entries[i], via, int(m.hops)+int(m.entries[i].hops))
	}
	if m.flags&flagMore != 0 {
		return
	}
	// The reply also covers the simplices that its entries create. So update the neighbours before
	// marking the sender as asked.
	n.updateNeighbors(true)
	c.knowsUs, c.asked = true, true
	c.pending, c.failures = false, 0
	n.searchDue = true
	if m.flags&flagJoin != 0 {
		n.locating = false
	}
}
