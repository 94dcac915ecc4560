package ideal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/trace"
)

// Packet is what has become of one application packet so far.
type Packet struct {
	Source int
	Length int
	Sent   routing.Time

	// Delivered says whether a copy reached an application. Receiver, Arrived
	// and Hops describe the first that did.
	Delivered bool
	Receiver  int
	Arrived   routing.Time
	Hops      int

	// Lost is set once the last copy has ended and none was delivered.
	Lost routing.Reason
	// Frames counts the frames that carried it or a copy, also after it was delivered.
	Frames int

	number   uint64
	copies   int
	lastDrop routing.Reason
	trail    *step
}

// step is a node that a copy of a traced packet reached.
type step struct {
	node   int
	before *step
}

// Route returns the nodes that a packet from [Network.Trace] visited, its source
// first. It follows the copy that was delivered, or else the last to be sent or dropped.
func (p *Packet) Route() []int {
	var route []int
	for s := p.trail; s != nil; s = s.before {
		route = append(route, s.node)
	}
	slices.Reverse(route)
	return route
}

// UnderWay reports whether the packet is neither delivered nor lost.
func (p *Packet) UnderWay() bool { return !p.Delivered && p.Lost == "" }

// Copies counts the copies that cores hold or that are on the air. A packet that was
// delivered may still have some.
func (p *Packet) Copies() int { return p.copies }

// packetCopy is one copy of a packet, in a core or on the air. The zero value
// is no payload, and its methods do nothing.
type packetCopy struct {
	packet *Packet
	hops   int
	length int // less than the packet's, in a fragment
	trail  *step
}

// recordRoute makes this copy's route the route of its packet.
func (c packetCopy) recordRoute() {
	if c.trail != nil && !c.packet.Delivered {
		c.packet.trail = c.trail
	}
}

// hold counts one more holder of the copy.
func (c packetCopy) hold() {
	if c.packet != nil {
		c.packet.copies++
	}
}

// noteReason records why the packet is lost, unless a copy is delivered or a later reason replaces this one.
func (c packetCopy) noteReason(reason routing.Reason) {
	if c.packet != nil {
		c.packet.lastDrop = reason
		c.recordRoute()
	}
}

// end counts one holder less. The reason is empty unless the copy was dropped.
func (c packetCopy) end(reason routing.Reason) {
	p := c.packet
	if p == nil {
		return
	}
	if reason != "" {
		c.noteReason(reason)
	}
	p.copies--
	if p.copies == 0 && !p.Delivered {
		p.Lost = cmp.Or(p.lastDrop, routing.NotReceived)
	}
}

func (c packetCopy) deliver(node int, now routing.Time) {
	c.recordRoute()
	if p := c.packet; !p.Delivered {
		p.Delivered, p.Receiver, p.Arrived, p.Hops = true, node, now, c.hops
	}
	c.end("")
}

// ledger knows which core holds which copy.
type ledger struct {
	// latest is the entry for lastHandle, or zero once that has ended. Most copies end
	// before the next is given, so this saves most uses of the map.
	latest             ledgerEntry
	lastHandle, serial uint64
	held               map[uint64]ledgerEntry
}

type ledgerEntry struct {
	node int
	copy packetCopy
}

// give makes a node's core one more holder of a copy.
func (l *ledger) give(node int, c packetCopy) routing.Payload {
	if c.packet == nil {
		return routing.Payload{}
	}
	c.hold()
	l.storeLatest()
	l.serial++
	l.lastHandle = trace.Handle(c.packet.number, l.serial)
	l.latest = ledgerEntry{node, c}
	return routing.Payload{Handle: l.lastHandle, Length: c.length}
}

// claim makes the caller a holder of a core's payload. The core stays a holder only if keep is set.
func (l *ledger) claim(node int, payload routing.Payload, keep bool) (packetCopy, error) {
	if !payload.Present() {
		return packetCopy{}, nil
	}
	h, isLatest := l.latest, payload.Handle == l.lastHandle && l.latest.copy.packet != nil
	if !isLatest {
		h = l.held[payload.Handle]
	}
	if h.copy.packet == nil || h.node != node {
		return packetCopy{}, fmt.Errorf("the core does not hold payload %d: end each payload once, and use SendCopy to keep one", payload.Handle)
	}
	switch {
	case keep:
		h.copy.hold()
	case isLatest:
		l.latest = ledgerEntry{}
	default:
		delete(l.held, payload.Handle)
	}
	return h.copy, nil
}

func (l *ledger) storeLatest() {
	if l.latest.copy.packet != nil {
		l.held[l.lastHandle] = l.latest
		l.latest = ledgerEntry{}
	}
}

func (l *ledger) dropAllAt(node int) {
	l.storeLatest()
	var handles []uint64
	for handle, h := range l.held {
		if h.node == node {
			handles = append(handles, handle)
		}
	}
	// The last copy to end sets its packet's route, so the order must not be the map's.
	slices.Sort(handles)
	for _, handle := range handles {
		l.held[handle].copy.end(routing.NodeDown)
		delete(l.held, handle)
	}
}
