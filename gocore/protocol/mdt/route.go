package mdt

import "github.com/hopbridge/hopbridge/gocore/routing"

// reversePath is the next hop back to the origin of a join or a setup. Only a request's first visit
// records it, so the reply skips any loop that the request made.
type reversePath struct {
	nextHop routing.Address
	hops    uint16
	created routing.Time
	// forwarded says that this node has already taken a greedy step for the join request.
	forwarded bool
}

// recordReversePath notes where a request came from, and sets its hop count for the next node. It
// returns false if the table is full or there is no route back.
func (n *node) recordReversePath(m *message, from *link) bool {
	if _, found := n.reversePaths[m.path]; !found {
		if len(n.reversePaths) == maxReversePaths {
			return false
		}
		n.reversePaths[m.path] = reversePath{nextHop: from.Address, hops: m.hops, created: n.now}
	}
	if m.origin.Address == n.self.Address {
		m.hops = 1
		return true
	}
	back := n.routeBack(m.origin.Address, m.path, anyBound)
	m.hops = back.hops + 1
	return back.next != nil
}

// routeBack returns a request's reverse path, or a shortcut: a link or a path to its origin
// (section 4.1).
func (n *node) routeBack(origin routing.Address, id uint32, bound uint16) route {
	best := n.routeTo(origin, bound)
	if t, found := n.reversePaths[id]; found && t.hops <= bound && (best.next == nil || t.hops < best.hops) {
		if l := n.link(t.nextHop); l != nil {
			return route{l, t.hops}
		}
	}
	return best
}

// continueRoute returns the route for a message in transit. If there is none, it sends a dead-end
// message to the neighbour that the message came from.
func (n *node) continueRoute(to routing.Address, bound uint16, from *link) route {
	w := n.routeTo(to, bound)
	if w.next == nil && from != nil && bound != anyBound {
		n.send(from, &message{kind: kindDeadEnd, target: to, bound: bound})
	}
	return w
}

// relay sends a message one hop towards its target, and reports whether it could. The message goes
// through its relays until a node has a route to the target.
func (n *node) relay(m *message, from *link) bool {
	for len(m.relays) > 0 && m.relays[0] == n.self.Address {
		m.relays, m.bound = m.relays[1:], anyBound
	}
	if len(m.relays) > 0 && n.routeTo(m.target, anyBound).next != nil {
		m.relays, m.bound = nil, anyBound
	}
	to := m.target
	if len(m.relays) > 0 {
		to = m.relays[0]
	}
	return n.sendOn(n.continueRoute(to, m.bound, from), m)
}

func (n *node) sendOn(w route, m *message) bool {
	if w.next != nil {
		m.bound = w.hops - 1
		n.send(w.next, m)
	}
	return w.next != nil
}

func (n *node) hearSetup(m *message, from *link) {
	recorded := n.recordReversePath(m, from)
	if !recorded {
		return
	}
	switch {
	case m.target != n.self.Address:
		sent := n.relay(m, from)
		if !sent {
			n.sendNoRoute(m)
		}
	case n.stage == waiting:
		n.sendNoRoute(m)
	default:
		n.hearRequest(m)
	}
}

// sendNoRoute tells the origin of a setup that it got no further than here.
func (n *node) sendNoRoute(setup *message) {
	n.routeNoRoute(&message{kind: kindNoRoute, target: setup.origin.Address, path: setup.path, bound: anyBound})
}

func (n *node) routeNoRoute(m *message) {
	if m.target == n.self.Address {
		n.hearNoRoute(m.path)
	} else {
		n.sendOn(n.routeBack(m.target, m.path, m.bound), m)
	}
}

// followPath forwards a message along its path and refreshes the path. It reports whether the
// message is for this node.
func (n *node) followPath(m *message, from *link) (arrived bool) {
	if m.path == 0 {
		return m.target == n.self.Address && m.origin.Address == from.Address
	}
	p := n.table.paths[m.path]
	if p == nil {
		n.send(from, &message{kind: kindTeardown, path: m.path})
		return false
	}
	there, back := p.towards(m.target)
	if there.node != m.target || back.node != m.origin.Address || back.next != from || there.hops > m.bound {
		return false
	}
	p.refreshed = n.now
	back.hops = m.hops
	if w := n.routeTo(back.node, anyBound); w.next != nil && w.hops < back.hops {
		m.flags |= flagShortcut & layouts[m.kind].flags
	}
	m.hops++
	return !n.sendOn(there.route, m)
}

// sendAlong starts a message on the link or the path to its target, and reports
// whether there is one.
func (n *node) sendAlong(m *message) bool {
	w, id := n.ownRoute(m.target)
	m.path = id
	if m.path != 0 {
		n.table.paths[m.path].refreshed = n.now
	}
	m.origin, m.hops = n.self, 1
	return n.sendOn(w, m)
}

// routeReply forwards a reply, and reports whether the reply is for this node. A reply to a join or
// a setup installs a path as it goes.
func (n *node) routeReply(m *message, from *link) (arrived bool) {
	if m.flags&flagInstallsPath != 0 && n.table.paths[m.path] == nil && m.origin.Address != n.self.Address {
		n.installPath(m, route{from, m.hops}, from)
	}
	return n.followPath(m, from)
}

// installPath adds this node's tuple of a reply's path, if this node has a route to the reply's
// target.
func (n *node) installPath(m *message, back route, from *link) {
	var on route
	if m.target != n.self.Address {
		on = n.routeBack(m.target, m.path, m.bound)
		if on.next == nil {
			n.continueRoute(m.target, m.bound, from)
			return
		}
	}
	n.table.add(&path{id: m.path, ends: [2]end{{m.origin.Address, back}, {m.target, on}}, refreshed: n.now})
}

// newPathID returns a random identifier. If it collides with another path's, the reply is lost at
// the collision, and the request is repeated with a new identifier.
func (n *node) newPathID() uint32 { return max(n.random.Uint32(), 1) }
