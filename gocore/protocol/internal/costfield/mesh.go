package costfield

import (
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/collect"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func (n *node) originate(id collect.PacketID, ev *routing.Event, out *routing.Actions) {
	cost := n.costAt(ev.Now)
	if cost == noPath {
		out.Drop(ev.Payload, routing.NoRoute)
		return
	}
	n.Seen.Add(id, ev.Now)
	m := message{kind: kindData, cost: cost, next: n.next, packet: id, sourceCost: cost, consumed: n.linkCost}
	out.Send(routing.Everyone, m.pack(&n.writer), ev.Payload)
}

func (n *node) hearData(m *message, ev *routing.Event, out *routing.Actions) {
	cost := n.costAt(ev.Now)
	switch {
	case n.IsSink():
		n.Watch(m.packet, ev.Now)
		out.Deliver(ev.Payload)
	case cost >= m.cost || m.next != n.Self && !hasCredit(m, cost, n.credit) || !n.Seen.Add(m.packet, ev.Now):
		out.Discard(ev.Payload)
	default:
		m.cost, m.next, m.consumed = cost, n.next, min(m.consumed+n.linkCost, noPath*noPath)
		n.broadcasts.Add(m.pack(&n.writer), ev.Payload, ev.Now, out)
	}
}

// hasCredit is GRAB's test: the share of the credit that would be left, going on from here by the cheapest path, is
// at least the square of the share of the way that is left. So the mesh widens fast near the source, and narrows at the sink.
func hasCredit(m *message, cost float32, multiple float64) bool {
	credit, used := float64(multiple*float64(m.sourceCost)), float64(m.consumed+cost-m.sourceCost)
	left := float64(cost / m.sourceCost)
	return credit > 0 && (credit-used)/credit >= float64(left*left)
}
