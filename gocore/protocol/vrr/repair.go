package vrr

import "github.com/hopbridge/hopbridge/gocore/routing"

// markFailed takes a neighbour out of the pset, and repairs or tears down the
// paths through it (sections 3.3.2 and 3.3.3).
func (n *node) markFailed(peer *neighbor) {
	if peer.state == failed {
		return
	}
	peer.state, peer.failedAt = failed, n.hellosSent
	if peer.active {
		n.table.remove(oneHopRoute(peer))
	}
	for _, address := range peer.twoHop {
		n.table.remove(twoHopRoute(address, peer))
	}
	n.twoHopPaths -= len(peer.twoHop)
	peer.active, peer.twoHop = false, nil
	n.dropRepresentativeRoutes(peer)

	towardsA := n.pathsWhere(func(p *path) bool { return p.nextA == peer })
	towardsB := n.pathsWhere(func(p *path) bool { return p.nextB == peer })
	for _, p := range towardsA {
		n.setNextA(p, nil)
	}
	for _, p := range towardsB {
		n.setNextB(p, nil)
		p.lostB, p.repairBy = peer.address, n.now+n.repairWait
	}
	unsent := n.emptyOutbox(peer)
	for _, p := range towardsA {
		repaired := false
		if n.localRepair {
			bypassed, rejoin := gapAt(peer, p, unsent)
			repaired = n.repair(p, bypassed, rejoin)
		}
		if !repaired {
			n.tearDown(p, nil)
		}
	}
	for i := range unsent {
		n.reroute(&unsent[i], peer)
	}
	for _, p := range towardsB {
		if !n.localRepair && p.lostB != routing.Nobody {
			n.tearDown(p, nil)
		}
	}
}

// gapAt returns the node that a repair must bypass, and the next node towards A. Normally the lost neighbour is
// bypassed. If that neighbour was itself a replacement and never received our repair message, the gap is still
// the one in that message.
func gapAt(lost *neighbor, p *path, unsent []message) (bypassed, rejoin routing.Address) {
	for i := range unsent {
		if m := &unsent[i]; m.kind == kindRepair && m.path() == p.pathKey {
			return m.bypassed, m.rejoin
		}
	}
	return lost.address, p.nextNextA
}

// reroute finds another route for a message that a failed neighbour did not acknowledge.
func (n *node) reroute(m *message, lost *neighbor) {
	switch m.kind {
	case kindSetupReq:
		if m.source == n.self && m.proxy == lost.address {
			n.request(m.destination)
		} else {
			n.routeSetupReq(m, routing.Nobody)
		}
	case kindSetupFail:
		n.routeSetupFail(m, routing.Nobody)
	case kindSetup:
		if p := n.path(m.path()); p != nil && p.lostB == lost.address {
			n.extend(p, *m)
		}
	}
}

// hearFarewell marks a leaving neighbour failed. The paths that end at the neighbour cannot be repaired.
func (n *node) hearFarewell(peer *neighbor) {
	for _, p := range n.pathsWhere(func(p *path) bool { return p.endpointA == peer.address || p.endpointB == peer.address }) {
		n.tearDownExcept(peer, p, nil)
	}
	n.markFailed(peer)
}

// repair looks for a new next hop towards A, in the order of section 3.3.3, and
// reports whether there is one.
func (n *node) repair(p *path, bypassed, rejoin routing.Address) bool {
	switch {
	case n.inPset(p.endpointA) != nil, bypassed == p.endpointA && n.detours:
		rejoin = p.endpointA
	case bypassed == p.endpointA:
		return false // no repair in the paper makes a path longer
	}
	next := n.withinTwoHops(rejoin, addressOf(p.nextB))
	if next == nil || next == p.nextB || next.address == p.endpointB {
		return false
	}
	n.setNextA(p, next)
	p.nextNextA = rejoin
	if next.address == rejoin {
		p.nextNextA = routing.Nobody
	}
	n.send(next, message{
		kind: kindRepair, source: p.endpointA, pathID: p.id, destination: p.endpointB, rejoin: rejoin, bypassed: bypassed,
	})
	n.sendRepaired(p)
	return true
}

// hearRepair splices the sender into a path. If this node's state is not what the sender expects, the result is
// a teardown.
func (n *node) hearRepair(m *message, sender routing.Address) {
	from, p := n.inPset(sender), n.path(m.path())
	switch {
	case from != nil && p != nil && p.nextB == from && (m.rejoin == n.self || m.rejoin == addressOf(p.nextA)):
		// A duplicate.
	case from != nil && m.rejoin == n.self && p != nil && p.canRejoin(m, n.self, from):
		n.sendTeardown(p.nextB, p.pathKey, nil)
		n.setNextB(p, from)
		n.sendRepaired(p)
	case from != nil && m.rejoin != n.self && p == nil:
		if relayed := n.relayRepair(m, from); !relayed {
			n.sendTeardown(from, m.path(), nil)
		}
	case p != nil && p.runsThrough(sender):
		n.tearDown(p, nil)
	default:
		n.sendTeardown(n.neighbor(sender), m.path(), nil)
	}
}

// canRejoin checks that this node lies between A and the failed link. Splicing in a sender that is nearer to A
// would create a loop.
func (p *path) canRejoin(m *message, self routing.Address, from *neighbor) bool {
	return p.endpointB == m.destination && p.nextA != from &&
		(p.endpointA == self || addressOf(p.nextB) == m.bypassed || p.lostB == m.bypassed)
}

// relayRepair makes this node the new hop between the sender and the path.
func (n *node) relayRepair(m *message, from *neighbor) bool {
	next := n.inPset(m.rejoin)
	if next == nil || next == from || m.source == n.self || m.destination == n.self {
		return false
	}
	p := n.addPath(m.path(), m.destination)
	if p == nil {
		return false
	}
	n.setNextA(p, next)
	n.setNextB(p, from)
	n.send(next, *m)
	return true
}

// sendRepaired tells the next hop towards B its new second hop towards A, which
// it needs for a repair of its own.
func (n *node) sendRepaired(p *path) {
	if p.nextA != nil {
		n.send(p.nextB, message{kind: kindRepaired, source: p.endpointA, pathID: p.id, prev: p.nextA.address})
	}
}

func (n *node) hearRepaired(m *message, sender routing.Address) {
	if p := n.path(m.path()); p != nil && sender == addressOf(p.nextA) {
		p.nextNextA = m.prev
	}
}
