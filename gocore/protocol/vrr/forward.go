package vrr

import "github.com/hopbridge/hopbridge/gocore/routing"

func (n *node) originate(to *routing.Destination, payload routing.Payload) {
	d := data{kind: kindDataToKey, destination: to.Key}
	if to.Kind == routing.ToNode {
		d = data{kind: kindDataToNode, destination: Identifier(to.Address)}
	}
	n.forward(&d, payload, routing.Nobody, routing.NoRoute)
}

func (n *node) hearData(d *data, payload routing.Payload, sender routing.Address) {
	if reason := d.trail.arrive(n.self); reason != "" && d.destination != n.id {
		n.holdOrDrop(d, payload, reason)
		return
	}
	n.forward(d, payload, sender, routing.NoRoute)
}

// forward sends a packet to its next hop, or delivers it here (section 3.1). If neither is possible, the packet
// is held, or dropped with the given reason.
func (n *node) forward(d *data, payload routing.Payload, sender routing.Address, reason routing.Reason) {
	q := query{self: n.id, destination: d.destination, now: n.overdueCheckTime()}
	if n.detours {
		q.sender = sender
	}
	if next := n.table.nextHop(q); next != nil {
		if allowed := d.trail.depart(next.address, sender); !allowed {
			n.holdOrDrop(d, payload, looped)
			return
		}
		n.writer.Reset()
		d.pack(&n.writer)
		n.out.Send(next.address, n.writer.Bytes(), payload)
		return
	}
	switch {
	// A node that has not joined cannot tell which keys are its own.
	case d.destination == n.id, d.kind == kindDataToKey && n.active:
		n.out.Deliver(payload)
	default:
		n.holdOrDrop(d, payload, reason)
	}
}

// overdueCheckTime returns the time to compare with neighbor.overdue, when choosing among neighbours. The paper
// has no such preference, so without detours it returns zero, when no hello is overdue.
func (n *node) overdueCheckTime() routing.Time {
	if n.detours {
		return n.now
	}
	return 0
}

// dataUnacknowledged marks the neighbour failed (section 3.3.1), and tries another next hop for the packet.
func (n *node) dataUnacknowledged(ev *routing.Event) {
	if peer := n.neighbor(ev.Peer); peer != nil {
		n.markFailed(peer)
	}
	var d data
	if ev.Payload.Present() && d.unpack(ev.Header) {
		n.forward(&d, ev.Payload, routing.Nobody, routing.LinkFailed)
	} else {
		n.out.Drop(ev.Payload, routing.LinkFailed)
	}
}

// towardsRequester returns the next hop of a setup or a setup_fail. The requester may not be on the ring yet,
// so the message is routed towards the proxy until the requester is near (section 3.2).
func (n *node) towardsRequester(m *message, sender routing.Address) *neighbor {
	if next := n.withinTwoHops(m.destination, sender); next != nil && (n.detours || next.address == m.destination) {
		return next
	}
	if m.usesReverseRoutes() {
		return n.reverseNextHop(m.destination, sender)
	}
	return n.table.nextHop(query{self: n.id, destination: Identifier(m.proxy), sender: sender, now: n.overdueCheckTime()})
}

// withinTwoHops returns the node itself if it is in the pset, or else a neighbour
// other than avoid that is linked to it, or else nil.
func (n *node) withinTwoHops(to, avoid routing.Address) *neighbor {
	if peer := n.inPset(to); peer != nil {
		return peer
	}
	if r := n.table.to(Identifier(to)).best(avoid, n.overdueCheckTime()); r != nil && r.rank >= rankTwoHop {
		return r.next
	}
	return nil
}
