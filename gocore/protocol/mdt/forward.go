package mdt

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Reasons that a packet is lost, in addition to those of package routing.
const (
	// looping is for a packet that had too many setbacks.
	looping routing.Reason = "loop"
	// mixedDimensions is for a destination with more or fewer coordinates than the source.
	mixedDimensions routing.Reason = "mixed-dimensions"
	// badPosition is for a destination whose position is unknown or not finite.
	badPosition routing.Reason = "bad-position"
)

const (
	// A packet is dropped after more than maxSetbacks. After more than immediateSetbacks, each
	// setback makes it wait, which gives the repair time to finish.
	maxSetbacks       = 11
	immediateSetbacks = 3
)

func (n *node) originate(to *routing.Destination, payload routing.Payload) {
	var p packet
	if to.Kind == routing.ToNode {
		p.to.Address = to.Address
	}
	switch {
	case p.to.Address == n.self.Address:
	case n.vpodPeriods > 0:
		if !n.resolve(&p.to) {
			n.hold(heldPacket{packet: p, payload: payload, unresolved: true}, max(n.holdFor, 4*n.answerWait))
			return
		}
	case n.virtual > 0:
		p.to.Position = arbitraryPosition(to.Address, n.virtual)
	case to.Position.Check() != nil:
		n.out.Drop(payload, badPosition)
		return
	case to.Position.Dimensions != n.dimensions:
		n.out.Drop(payload, mixedDimensions)
		return
	default:
		p.to.Position = geom.Round(&to.Position, routing.MaxDimensions)
	}
	n.forward(&p, payload, nil)
}

// forward handles a packet. from is the link that it came over, or nil if it starts here.
func (n *node) forward(p *packet, payload routing.Payload, from *link) {
	if p.to.Address == n.self.Address {
		n.out.Deliver(payload)
		return
	}
	before := p.setbacks
	next := n.nextHop(p, from)
	switch {
	case p.setbacks > maxSetbacks:
		n.out.Drop(payload, looping)
	case next == nil && p.to.Address == routing.Nobody && n.isSettled():
		n.out.Deliver(payload)
	case next == nil, n.holdFor > 0 && p.setbacks > max(before, immediateSetbacks):
		n.hold(heldPacket{packet: *p, payload: payload}, n.holdFor)
	default:
		n.transmit(p, payload, next)
	}
}

// isSettled reports whether this node has joined and has no request outstanding.
func (n *node) isSettled() bool { return n.stage == joined && !n.isSearching() }

// nextHop is lines 2 to 6 of Table 1. It returns nil if this node is the closest.
func (n *node) nextHop(p *packet, from *link) *link {
	relay := p.relay
	p.relay = routing.Nobody
	if l := n.link(p.to.Address); l != nil {
		return l
	}
	expected := &n.self.Position
	if relay != routing.Nobody && relay != n.self.Address {
		w := n.continueRoute(relay, p.bound, from)
		switch {
		case w.next == nil:
			expected = nil
		case n.twoHop && w.hops == 1 && w.next.stage == joined:
			// The relay is one of the choices of a new greedy step, so that step cannot be worse.
			expected = &w.next.Position
		default:
			p.relay, p.bound = relay, w.hops-1
			return w.next
		}
	}
	if from != nil && (expected == nil || fingerprint(expected) != p.expected) {
		p.setbacks++
	}
	chosen := n.greedy(&p.to, routing.Nobody)
	if chosen.next == nil {
		// A mobile destination is no longer where it joined, but this node probably has a route to
		// it.
		chosen = choice{&p.to, n.routeTo(p.to.Address, anyBound)}
		if chosen.next == nil {
			return nil
		}
	}
	p.expected = fingerprint(&chosen.site.Position)
	if chosen.hops > 1 {
		p.relay, p.bound = chosen.site.Address, chosen.hops-1
	}
	return chosen.next
}

func (n *node) transmit(p *packet, payload routing.Payload, to *link) {
	if p.hops == math.MaxUint16 {
		n.out.Drop(payload, routing.HopLimit)
		return
	}
	p.hops++
	n.out.Send(to.Address, p.pack(&n.writer), payload)
}

// dataTransmitted handles the link layer's result for a data frame.
func (n *node) dataTransmitted(ev *routing.Event) {
	to := n.link(ev.Peer)
	var p packet
	switch {
	case ev.Result == routing.Acknowledged && to != nil:
		to.heard = n.now
	case ev.Result != routing.Unacknowledged:
	case !ev.Payload.Present() || !p.unpack(ev.Header):
		n.out.Drop(ev.Payload, routing.LinkFailed)
	case to != nil && p.tries+1 < maxAttempts:
		p.tries++
		n.transmit(&p, ev.Payload, to)
	default:
		if to != nil {
			n.removeLink(to)
		}
		// Only a packet on a virtual link can be further away than at its last greedy step.
		if p.relay != routing.Nobody {
			p.setbacks++
		}
		p.tries, p.relay = 0, routing.Nobody
		n.forward(&p, ev.Payload, nil)
	}
}
