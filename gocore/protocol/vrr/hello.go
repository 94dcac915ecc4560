package vrr

import (
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// hello is one frame of a node's periodic broadcast (section 3.3.1).
//
// The absence of a neighbour from a hello has a meaning, so each frame states the address range that it covers,
// from first to last. If the sets do not fit one frame, several frames divide the range.
type hello struct {
	active, leaving bool
	sequence        uint16
	first, last     routing.Address
	representatives []update
	// The three sets, each in ascending order.
	linkedActive, linkedInactive, pending []routing.Address
	// echoes holds the sequence number last heard from each pending neighbour.
	echoes []uint16
}

// update advertises a route to a representative (section 3.3.4).
type update struct {
	representative routing.Address
	sequence, hops uint16
}

const (
	flagActive = 1 << iota
	flagLeaving
	flagPartial // first and last follow; without this flag, the frame covers all addresses
	allFlags    = flagActive | flagLeaving | flagPartial
)

// The sizes of a hello's parts, in bytes.
const (
	helloBaseSize   = 8
	helloSpanSize   = 8
	updateSize      = 8
	linkedEntrySize = 4
	echoSize        = 2
)

func (h *hello) partial() bool { return h.first != routing.Nobody || h.last != routing.Everyone }

func (h *hello) covers(address routing.Address) bool { return h.first <= address && address <= h.last }

func (h *hello) clearSets() {
	h.linkedActive, h.linkedInactive, h.pending, h.echoes = h.linkedActive[:0], h.linkedInactive[:0], h.pending[:0], h.echoes[:0]
}

func (h *hello) pack(w *wire.Writer) {
	var flags uint8
	for bit, set := range [...]bool{h.active, h.leaving, h.partial()} {
		if set {
			flags |= 1 << bit
		}
	}
	w.Uint8(uint8(kindHello))
	w.Uint8(flags)
	w.Uint16(h.sequence)
	if h.partial() {
		w.Address(h.first)
		w.Address(h.last)
	}
	w.Uint8(uint8(len(h.representatives)))
	for _, u := range h.representatives {
		w.Address(u.representative)
		w.Uint16(u.sequence)
		w.Uint16(u.hops)
	}
	packAddresses(w, h.linkedActive)
	packAddresses(w, h.linkedInactive)
	packAddresses(w, h.pending)
	for _, echo := range h.echoes {
		w.Uint16(echo)
	}
}

func (h *hello) unpack(header []byte) bool {
	r := wire.NewReader(header)
	r.Uint8()
	flags := r.Uint8()
	h.active, h.leaving, h.sequence = flags&flagActive != 0, flags&flagLeaving != 0, r.Uint16()
	h.first, h.last = routing.Nobody, routing.Everyone
	if flags&flagPartial != 0 {
		h.first, h.last = routing.Address(r.Uint32()), routing.Address(r.Uint32())
	}
	updates := int(r.Uint8())
	if flags&^allFlags != 0 || h.first > h.last || updates > advertisedRepresentatives {
		return false
	}
	h.representatives = h.representatives[:0]
	for range updates {
		h.representatives = append(h.representatives, update{r.Address(), r.Uint16(), r.Uint16()})
	}
	for _, set := range [...]*[]routing.Address{&h.linkedActive, &h.linkedInactive, &h.pending} {
		*set = unpackAddresses(&r, *set)
		if count := len(*set); count > 0 && (!h.covers((*set)[0]) || !h.covers((*set)[count-1])) {
			return false
		}
	}
	h.echoes = h.echoes[:0]
	for range h.pending {
		h.echoes = append(h.echoes, r.Uint16())
	}
	return r.Done()
}

// listing returns how the hello lists a node. The echo is valid only for a pending node.
func (h *hello) listing(address routing.Address) (as listing, echo uint16) {
	if i := slices.Index(h.pending, address); i >= 0 {
		return listedPending, h.echoes[i]
	}
	if slices.Contains(h.linkedActive, address) || slices.Contains(h.linkedInactive, address) {
		return listedLinked, 0
	}
	return omitted, 0
}

// tickHello sends the periodic hello. The jitter does not accumulate, so each period has exactly one hello.
func (n *node) tickHello() {
	if n.expiredOrArm(n.nextHello) {
		n.sendHello()
		n.helloSlot = max(n.helloSlot+n.helloPeriod, n.now)
		n.nextHello = n.helloSlot + n.randomDelay(n.helloJitter)
		n.wakeBy(n.nextHello)
	}
}

// newHello starts the next hello, with empty sets.
func (n *node) newHello() *hello {
	n.hellosSent++
	n.sequence++
	h := &n.outgoing
	h.active, h.sequence, h.first, h.last = n.active, n.sequence, routing.Nobody, routing.Everyone
	h.representatives = h.representatives[:0]
	h.clearSets()
	return h
}

func (n *node) sendHello() {
	h := n.newHello()
	h.representatives = n.appendUpdates(h.representatives)
	capacity := min(n.maxFrame-helloBaseSize-helloSpanSize-updateSize*len(h.representatives), math.MaxUint8*linkedEntrySize)
	room := capacity
	for _, peer := range n.neighbors {
		if peer.state != pending && peer.state != linked {
			continue
		}
		size := linkedEntrySize
		if peer.state == pending {
			size += echoSize
		}
		if size > room {
			h.last = peer.address - 1
			n.broadcast(h)
			h.clearSets()
			h.first, h.last = peer.address, routing.Everyone
			room = capacity
		}
		room -= size
		switch {
		case peer.state == pending:
			h.pending = append(h.pending, peer.address)
			h.echoes = append(h.echoes, peer.sequence)
		case peer.active:
			h.linkedActive = append(h.linkedActive, peer.address)
		default:
			h.linkedInactive = append(h.linkedInactive, peer.address)
		}
	}
	n.broadcast(h)
}

// sendFarewell announces that the node is leaving, so that its neighbours need not wait for a timeout.
func (n *node) sendFarewell() {
	h := n.newHello()
	h.leaving = true
	n.broadcast(h)
}

func (n *node) broadcast(h *hello) {
	n.writer.Reset()
	h.pack(&n.writer)
	n.out.Send(routing.Everyone, n.writer.Bytes(), routing.Payload{})
}
