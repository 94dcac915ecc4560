package diffusion

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/collect"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// maxRepairs is how often one packet may be flooded because a reinforced path has broken.
const maxRepairs = 3

func (n *node) originate(id collect.PacketID, payload routing.Payload) {
	m := message{kind: kindData, packet: id}
	if n.now-n.exploredAt >= n.explore {
		n.reinforced.Put(n.Self, routing.Nobody, n.now)
	}
	n.forward(&m, payload)
}

// forward sends a packet along the reinforced path. If there is no such path, or the hop count suggests a loop,
// this node floods the packet as exploratory.
func (n *node) forward(m *message, payload routing.Payload) {
	next, _ := n.reinforced.Get(m.packet.Source)
	m.hops++
	switch {
	case next != routing.Nobody && m.hops < math.MaxUint8:
		n.send(next, m, payload)
	case !n.IsCurrent(n.now):
		n.out.Drop(payload, routing.NoRoute)
	case m.repairs >= maxRepairs:
		n.out.Drop(payload, routing.LinkFailed)
	default:
		if m.packet.Source == n.Self {
			n.exploredAt = n.now
		}
		m.kind = kindExploratory
		m.repairs++
		n.Seen.Put(m.packet, m.repairs, n.now)
		// The reinforcement will end at this node, so the path from the source to here stays unchanged.
		n.upstream.Put(m.packet.Source, routing.Nobody, n.now)
		n.send(routing.Everyone, m, payload)
	}
}

func (n *node) lostLink(m *message, ev *routing.Event) {
	if n.isStepwise {
		n.parent = routing.Nobody
		n.buffer(*m, ev.Payload)
		return
	}
	if next, _ := n.reinforced.Get(m.packet.Source); next == ev.Peer {
		n.reinforced.Put(m.packet.Source, routing.Nobody, n.now)
	}
	n.forward(m, ev.Payload)
}

// hearExploratory rebroadcasts the packet. Every neighbour has sent the interest, so there is a gradient to
// each.
func (n *node) hearExploratory(m *message, ev *routing.Event) {
	if repairs, _ := n.Seen.Get(m.packet); repairs >= m.repairs || !n.IsCurrent(n.now) && !n.IsSink() {
		n.out.Discard(ev.Payload)
		return
	}
	n.Seen.Put(m.packet, m.repairs, n.now)
	if n.IsSink() {
		n.out.Deliver(ev.Payload)
		n.send(ev.Peer, &message{kind: kindReinforcement, packet: m.packet}, routing.Payload{})
		return
	}
	n.upstream.Put(m.packet.Source, ev.Peer, n.now)
	n.broadcasts.Add(m.pack(&n.writer), ev.Payload, n.now, n.out)
}

// hearReinforcement replaces the source's reinforced gradient, so no negative reinforcement is needed.
func (n *node) hearReinforcement(m *message, from routing.Address) {
	n.reinforced.Put(m.packet.Source, from, n.now)
	if next, _ := n.upstream.Get(m.packet.Source); next != routing.Nobody && m.hops < math.MaxUint8 {
		m.hops++
		n.send(next, m, routing.Payload{})
	}
}
