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
	if n.IsSink() {
		n.RecordArrival(m.packet, ev.Now)
		out.Deliver(ev.Payload)
		return
	}
	if cost >= m.cost || m.next != n.Self && !hasCredit(m, cost, n.credit) {
		out.Discard(ev.Payload)
		return
	}
	if isNew := n.Seen.Add(m.packet, ev.Now); !isNew {
		out.Discard(ev.Payload)
		return
	}
	m.cost, m.next = cost, n.next
	m.consumed = min(m.consumed+n.linkCost, noPath*noPath)
	n.broadcasts.Add(m.pack(&n.writer), ev.Payload, ev.Now, out)
}

// hasCredit is GRAB's forwarding test. Suppose that the packet takes the minimum-cost path from here. The
// fraction of its credit that would remain must be at least the square of the fraction of the source's cost
// that remains. So the mesh widens quickly near the source, and narrows towards the sink.
func hasCredit(m *message, cost float32, multiple float64) bool {
	credit, used := float64(multiple*float64(m.sourceCost)), float64(m.consumed+cost-m.sourceCost)
	left := float64(cost / m.sourceCost)
	return credit > 0 && (credit-used)/credit >= float64(left*left)
}
