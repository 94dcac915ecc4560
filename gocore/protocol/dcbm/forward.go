package dcbm

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// maxSends limits the transmissions of a packet whose next hops are repeatedly lost and heard again.
const maxSends = 64

// stage says what a cached packet waits for.
type stage uint8

const (
	sending     stage = iota // the link layer's result
	overhearing              // the next hop's own transmission of the packet
	backingOff               // the next attempt, after a failed one
	// awaitingDown follows a link-layer acknowledgement. The acknowledgement does not show that the next hop
	// has a path, so the next hop may still answer with Down.
	awaitingDown
)

// cached is a packet that is kept until its next hop is known to have it.
type cached struct {
	id       packetID
	payload  routing.Payload
	to       routing.Address
	stage    stage
	deadline routing.Time
	// tries counts the transmissions to this next hop, and sends counts those to all next hops.
	tries, sends int
	congested    bool
}

func (n *node) originate(ev *routing.Event) {
	switch {
	case ev.Destination.Address != n.sinkAddress:
		n.out.Drop(ev.Payload, routing.NotForSink)
	case n.sink != nil:
		n.out.Deliver(ev.Payload)
	default:
		n.sequence++
		n.forward(packetID{n.self, n.sequence}, ev.Payload)
	}
}

// hearData is F, H and I.
func (n *node) hearData(ev *routing.Event, m *message) {
	// A neighbour that sends data is in range, and has a path.
	if k := n.paths.neighbors.find(ev.Peer); k != nil {
		k.current, k.lost = m.distance, false
	}
	if i := n.findCached(m.packet, ev.Peer); i >= 0 {
		n.out.Discard(n.cache[i].payload)
		n.cache = slices.Delete(n.cache, i, i+1)
	}
	switch {
	case ev.Cast != routing.Unicast:
		n.out.Discard(ev.Payload)
	case n.sink != nil:
		n.sink.collect(m, ev.Payload)
	default:
		if n.paths.activeNextHop() == nil && !n.exhausted {
			n.broadcast(message{kind: kindDown})
		}
		n.forward(m.packet, ev.Payload)
	}
}

func (n *node) forward(id packetID, payload routing.Payload) {
	n.active.add(id.source, n.now+n.lifetime)
	if n.exhausted {
		n.out.Drop(payload, routing.NodeDown)
		return
	}
	if n.paths.activeNextHop() == nil {
		n.out.Drop(payload, routing.NoRoute)
		return
	}
	if hasRoom := n.makeRoom(); !hasRoom {
		n.out.Drop(payload, routing.QueueFull)
		return
	}
	// A packet can return only if this node has published a distance since it forwarded the packet. Contrary
	// to Lemma 2.7, that can happen within one cycle. Any other packet that arrives again is a duplicate.
	if isNew := n.seen.record(id, n.published, n.now+n.packetTimeout); !isNew {
		n.out.Discard(payload)
		return
	}
	c := cached{id: id, payload: payload}
	if held := n.transmit(&c); held {
		n.cache = append(n.cache, c)
	}
}

// makeRoom reports whether the cache has room. If the cache is full, it first evicts a packet that the next hop
// has already received.
func (n *node) makeRoom() bool {
	if len(n.cache) < maxCached {
		return true
	}
	i := slices.IndexFunc(n.cache, func(c cached) bool { return c.reachedNextHop() })
	if i >= 0 {
		n.out.Discard(n.cache[i].payload)
		n.cache = slices.Delete(n.cache, i, i+1)
	}
	return i >= 0
}

func (c *cached) reachedNextHop() bool { return c.stage == overhearing || c.stage == awaitingDown }

// release gives up a cached packet. The packet counts as lost unless the next hop has received it.
func (n *node) release(c cached, reason routing.Reason) {
	if c.reachedNextHop() {
		n.out.Discard(c.payload)
	} else {
		n.out.Drop(c.payload, reason)
	}
}

// transmit sends a packet to its previous next hop, or to the active next hop if the previous one is not
// eligible (H2 to H12). It reports whether the packet is still held.
func (n *node) transmit(c *cached) bool {
	active := n.paths.activeNextHop()
	if active == nil || c.sends == maxSends {
		n.release(*c, routing.NoRoute)
		return false
	}
	if !n.paths.isEligible(n.paths.neighbors.find(c.to)) {
		c.to, c.tries = active.address, 0
	}
	c.stage, c.deadline, c.congested = sending, n.now+n.packetTimeout, false
	c.tries++
	c.sends++
	m := message{kind: kindData, packet: c.id, distance: n.addLinkCost(active.current)}
	m.pack(&n.header)
	n.out.SendCopy(c.to, n.header.Bytes(), c.payload)
	return true
}

func (n *node) findCached(id packetID, to routing.Address) int {
	return slices.IndexFunc(n.cache, func(c cached) bool { return c.id == id && c.to == to })
}

func (n *node) transmitted(ev *routing.Event) {
	n.out.Discard(ev.Payload) // the cache has its own copy
	var m message
	if !m.unpack(ev.Header) || m.kind != kindData {
		return
	}
	i := n.findCached(m.packet, ev.Peer)
	if i < 0 || n.cache[i].stage != sending {
		return
	}
	switch c := &n.cache[i]; {
	case ev.Result != routing.Acknowledged:
		c.stage, c.deadline = backingOff, n.now+n.randomDelay(n.ackTimeout)
		c.congested = ev.Result == routing.Congested
	case c.to == n.sinkAddress:
		n.out.Discard(c.payload)
		n.cache = slices.Delete(n.cache, i, i+1)
	// A next hop does not forward a duplicate, so only the first attempt can be overheard.
	case n.overhear && c.tries == 1:
		c.stage, c.deadline = overhearing, n.now+n.ackTimeout
	default:
		c.stage, c.deadline = awaitingDown, n.now+n.ackTimeout
	}
}

func (n *node) expireCache() {
	n.updateCache(func(c *cached) bool {
		if c.deadline > n.now {
			return true
		}
		return n.timeOut(c)
	})
}

// timeOut is line G. It reports whether the packet is still held.
func (n *node) timeOut(c *cached) bool {
	switch {
	case c.stage == awaitingDown:
		n.out.Discard(c.payload)
		return false
	case c.tries <= n.retries:
	case c.congested: // local congestion does not show that the neighbour is lost
		n.out.Drop(c.payload, routing.QueueFull)
		return false
	default:
		n.markLost(c.to)
	}
	return n.transmit(c)
}

// rerouteFrom resends the cached packets whose next hop has sent Down.
func (n *node) rerouteFrom(neighbor routing.Address) {
	n.updateCache(func(c *cached) bool {
		if c.to != neighbor {
			return true
		}
		c.stage = backingOff
		return n.transmit(c)
	})
}

func (n *node) updateCache(keep func(*cached) bool) {
	kept := n.cache[:0]
	for i := range n.cache {
		if keep(&n.cache[i]) {
			kept = append(kept, n.cache[i])
		}
	}
	n.cache = kept
}
