package mdt

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// held is the queue of packets that wait for a next hop. The paper has no such queue, because in a
// correct triangulation only a packet for an absent node lacks a next hop. But a repair takes a few
// round trips, and a join takes more.
type held struct {
	packets []heldPacket
	nextTry routing.Time
}

type heldPacket struct {
	packet
	payload routing.Payload
	until   routing.Time
	// unresolved says that the destination's virtual position is not known yet.
	unresolved bool
}

func (n *node) hold(h heldPacket, wait routing.Time) {
	switch {
	case wait == 0:
		n.giveUp(&h)
	case len(n.held.packets) == maxHeld:
		n.out.Drop(h.payload, routing.QueueFull)
	default:
		if len(n.held.packets) == 0 {
			n.held.nextTry = n.startTimer(4 * n.retryDelay)
		}
		h.until, h.relay = n.now+wait, routing.Nobody
		n.held.packets = append(n.held.packets, h)
	}
}

func (n *node) giveUp(h *heldPacket) {
	switch {
	case n.stage != joined || h.unresolved:
		n.out.Drop(h.payload, routing.NoRoute)
	case h.to.Address == routing.Nobody:
		n.out.Deliver(h.payload)
	default:
		n.out.Drop(h.payload, routing.Unreachable)
	}
}

func (n *node) tickHeld() {
	if len(n.held.packets) > 0 && n.pollTimer(n.held.nextTry) {
		n.held.packets = slices.DeleteFunc(n.held.packets, n.release)
		n.held.nextTry = n.startTimer(4 * n.retryDelay)
	}
}

// release tries to forward a held packet, and reports whether the packet has left the queue.
func (n *node) release(h heldPacket) bool {
	var next *link
	if h.unresolved {
		h.unresolved = !n.resolve(&h.to)
	}
	if !h.unresolved {
		next = n.nextHop(&h.packet, nil)
	}
	switch {
	case next != nil && h.setbacks == maxSetbacks:
		n.out.Drop(h.payload, looping)
	case next != nil:
		h.setbacks++
		n.transmit(&h.packet, h.payload, next)
	case n.now >= h.until, h.to.Address == routing.Nobody && n.isSettled():
		n.giveUp(&h)
	default:
		return false
	}
	return true
}
