package mdt

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// joining is the state of the join protocol (section 4.1).
type joining struct {
	// locating says that a join request is under way, until joinDeadline.
	locating     bool
	joinDeadline routing.Time
	joinTries    int
	// askAll is set until the join has finished. While it is set, every neighbour gets a request.
	askAll bool
}

// maxJoinTries is how many join requests a node sends. If none is answered, the search starts from
// the node's physical neighbours, which takes longer.
const maxJoinTries = 3

// join starts the join protocol through the given neighbour, or through any if that is nil.
func (n *node) join(through *link) {
	n.stage = max(n.stage, attaching)
	n.joinAt = routing.Never
	n.joining = joining{askAll: true}
	for _, c := range n.candidates.all {
		c.asked = false
	}
	n.sendJoin(through)
}

func (n *node) sendJoin(through *link) {
	attached := slices.DeleteFunc(slices.Clone(n.links.all), func(l *link) bool { return l.stage != joined })
	if through == nil && len(attached) > 0 {
		slices.SortFunc(attached, func(a, b *link) int { return compareSites(&n.self, &a.site, &b.site) })
		through = attached[n.joinTries%len(attached)]
	}
	n.searchDue = true
	n.locating = through != nil && n.joinTries < maxJoinTries
	if n.locating {
		n.send(through, &message{kind: kindJoin, origin: n.self, hops: 1, path: n.newPathID()})
		// The distance to the closest node is unknown, so the timeout assumes 16 hops.
		n.joinDeadline = n.startTimer(n.roundTrip(16) << n.joinTries)
		n.joinTries++
	}
}

func (n *node) tickJoin() {
	if n.locating && n.pollTimer(n.joinDeadline) {
		n.sendJoin(nil)
	}
}

// hearJoin forwards a join request towards its origin's position, or answers it.
func (n *node) hearJoin(m *message, from *link) {
	recorded := n.recordReversePath(m, from)
	if !recorded {
		return
	}
	sent := n.followRelay(m, from)
	if sent || n.stage == waiting || m.origin.Address == n.self.Address {
		return
	}
	// Nodes that disagree about a position could pass the request back and forth.
	t := n.reversePaths[m.path]
	if t.forwarded {
		return
	}
	t.forwarded = true
	n.reversePaths[m.path] = t

	if m.flags&flagProbe != 0 {
		n.hearProbe(m)
		return
	}
	sent = n.sendTo(n.greedy(&m.origin, m.origin.Address), m)
	if !sent {
		n.hearRequest(m)
	}
}

// followRelay passes on a greedy message that is on a virtual link, and reports whether it did.
func (n *node) followRelay(m *message, from *link) bool {
	if len(m.relays) == 0 || m.relays[0] == n.self.Address {
		return false
	}
	return n.sendOn(n.continueRoute(m.relays[0], m.bound, from), m)
}

// sendTo sends a greedy message towards the chosen node, and reports whether there is one.
func (n *node) sendTo(chosen choice, m *message) bool {
	m.relays = nil
	if chosen.hops > 1 {
		m.relays = []routing.Address{chosen.site.Address}
	}
	return n.sendOn(chosen.route, m)
}

// finishJoin makes this node a member of the triangulation.
func (n *node) finishJoin() {
	first := n.stage != joined
	n.stage, n.askAll = joined, false
	if first && n.hasToken {
		// Nothing else is joining, so Theorem 2 holds and there is nothing to repair.
		n.timeout = n.longestTimeout
		n.scheduleRound()
	} else {
		n.shortenTimeout()
	}
	n.register()
	if first {
		n.sendHello()
		n.passToken()
	}
}
