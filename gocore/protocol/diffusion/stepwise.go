package diffusion

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

const maxBuffered = 256

// poll is a node's state for the latest interest.
type poll struct {
	// ring is the hop count that the interest polls, and hops is this node's hop count to the sink.
	ring, hops uint8
	parent     routing.Address
	buffered   []bufferedPacket
	// sendAt is when the buffered packets are sent. It is sendDelay after the poll, when the flood has passed.
	sendAt, sendDelay routing.Time
}

type bufferedPacket struct {
	message
	payload routing.Payload
	since   routing.Time
}

func (n *node) hearInterest(m *message, from routing.Address) {
	if m.hops == math.MaxUint8 {
		return
	}
	m.hops++
	isNew := n.Hear(m.wave, n.now, n.out)
	if !isNew && (n.IsSink() || m.wave.Number != n.Flood.Number || m.hops >= n.hops) {
		return
	}
	// If the first copy came over a longer path, the node may have seemed to be outside the ring. It then
	// rebroadcasts this copy, or the flood would end too early.
	alreadyRebroadcast := !isNew && (n.ring == 0 || n.hops < n.ring)
	n.ring, n.hops, n.parent = m.ring, m.hops, from
	if (m.ring == 0 || m.hops < m.ring) && !alreadyRebroadcast {
		n.broadcasts.Add(m.pack(&n.writer), routing.Payload{}, n.now, n.out)
	}
	// A node that has moved closer to the sink can miss its poll. After one refresh period it answers any poll.
	if len(n.buffered) > 0 && (n.hops == n.ring || n.now-n.buffered[0].since > n.Refresh) {
		n.sendAt = min(n.sendAt, n.now+n.sendDelay)
	}
}

func (n *node) buffer(m message, payload routing.Payload) {
	if len(n.buffered) == maxBuffered {
		n.out.Drop(payload, routing.QueueFull)
		return
	}
	n.buffered = append(n.buffered, bufferedPacket{m, payload, n.now})
}

func (n *node) sendToParent(m message, payload routing.Payload) {
	m.hops++
	switch {
	case m.hops == math.MaxUint8:
		n.out.Drop(payload, routing.HopLimit)
	case n.parent != routing.Nobody:
		n.send(n.parent, &m, payload)
	case m.repairs >= maxRepairs:
		n.out.Drop(payload, routing.LinkFailed)
	default:
		m.repairs++
		n.buffer(m, payload)
	}
}

func (n *node) tickBuffered() {
	packets := n.buffered
	n.buffered = nil
	isPolled := n.now >= n.sendAt
	if isPolled {
		n.sendAt = routing.Never
	}
	for _, p := range packets {
		switch {
		case isPolled:
			n.sendToParent(p.message, p.payload)
		case n.now-p.since > 2*n.Refresh:
			n.out.Drop(p.payload, routing.NoRoute)
		default:
			n.buffered = append(n.buffered, p)
		}
	}
}

func (n *node) showBuffered() routing.Table {
	table := routing.Table{Name: "buffered packets", Columns: []string{"source", "since"}, Limit: maxBuffered}
	for _, p := range n.buffered {
		table.Add(p.packet.Source, p.since)
	}
	return table
}
