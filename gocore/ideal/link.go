package ideal

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// unicastTries is how often the link layer sends a unicast before it gives up.
const unicastTries = 4

// frame is a transmission that has not arrived yet.
type frame struct {
	to         routing.Address
	header     []byte
	carried    packetCopy
	senderLife uint64
}

func (n *Network) transmit(node int, action *routing.Action, carried packetCopy) {
	n.totals.Bytes += len(action.Header)
	if carried.packet != nil {
		carried.recordRoute()
		carried.packet.Frames++
		n.totals.DataFrames++
		n.totals.Bytes += carried.length
	} else {
		n.totals.ControlFrames++
	}
	self := &n.nodes[node]
	arrival := n.now + n.config.Delay
	if n.config.Jitter > 0 {
		arrival += routing.Time(n.random.Int64N(int64(n.config.Jitter)))
	}
	self.lastFrame = max(self.lastFrame, arrival)
	f := n.spareFrame()
	f.to, f.header, f.carried, f.senderLife = action.To, append(f.header[:0], action.Header...), carried, self.life
	n.queue.push(self.lastFrame, node, f)
}

// spareFrame reuses a frame that has arrived, to save an allocation, or else makes a new one.
func (n *Network) spareFrame() *frame {
	last := len(n.arrived) - 1
	if last < 0 {
		return &frame{}
	}
	f := n.arrived[last]
	n.arrived = n.arrived[:last]
	return f
}

func (n *Network) chance(p float64) bool { return p > 0 && n.random.Float64() < p }

// arrive lets a frame's receivers hear it, then tells its sender how it went.
func (n *Network) arrive(sender int, f *frame) {
	senderIsUp := n.nodes[sender].life == f.senderLife
	if n.chance(n.config.Congestion) {
		reason := routing.QueueFull
		if !senderIsUp {
			reason = routing.NodeDown
		}
		f.carried.end(reason)
		n.report(sender, f, routing.Congested, packetCopy{})
		return
	}
	if !senderIsUp && f.to == routing.Everyone {
		f.carried.noteReason(routing.NodeDown)
	}
	received, acknowledged := false, false
	onward := packetCopy{f.carried.packet, f.carried.hops + 1, f.carried.length, f.carried.trail}
	// A core's answer can neither change the links nor ask the world for them,
	// so the list stays valid while it is used.
	neighbors := n.config.World.Neighbors(sender, n.now)
	if f.to != routing.Everyone && !n.traits.Overhears {
		neighbors = only(neighbors, NodeOf(f.to))
	}
	for _, neighbor := range neighbors {
		switch {
		case n.nodes[neighbor].core == nil:
		case f.to == AddressOf(neighbor):
			received, acknowledged = n.tryUnicast()
			if received {
				n.hear(neighbor, AddressOf(sender), routing.Unicast, f.header, onward)
			}
		case n.chance(n.config.Loss):
		case f.to == routing.Everyone:
			n.hear(neighbor, AddressOf(sender), routing.Broadcast, f.header, onward)
		default:
			n.hear(neighbor, AddressOf(sender), routing.Overheard, f.header, onward)
		}
	}
	if acknowledged {
		n.report(sender, f, routing.Acknowledged, packetCopy{})
	} else {
		n.report(sender, f, routing.Unacknowledged, f.carried)
	}
	f.carried.end("")
}

// only narrows a list to one node, without allocating. The result is empty if the node is not in the list.
func only(nodes []int, node int) []int {
	if i := slices.Index(nodes, node); i >= 0 {
		return nodes[i : i+1]
	}
	return nil
}

func (n *Network) tryUnicast() (received, acknowledged bool) {
	if n.config.NoAcknowledgements {
		return !n.chance(n.config.Loss), false
	}
	for try := 0; try < unicastTries && !acknowledged; try++ {
		if !n.chance(n.config.Loss) {
			received, acknowledged = true, !n.chance(n.config.Loss)
		}
	}
	return received, acknowledged
}

func (n *Network) hear(node int, from routing.Address, cast routing.Cast, header []byte, carried packetCopy) {
	if n.nodes[node].core != nil {
		if carried.trail != nil {
			carried.trail = &step{node, carried.trail}
		}
		ev := n.newEvent(routing.Heard)
		ev.Peer, ev.Cast, ev.Header, ev.Payload = from, cast, header, n.ledger.give(node, carried)
		n.handle(node)
	}
}

func (n *Network) report(sender int, f *frame, result routing.Result, returned packetCopy) {
	if f.to == routing.Everyone || n.config.NoAcknowledgements {
		return
	}
	if n.nodes[sender].life != f.senderLife {
		returned.noteReason(routing.NodeDown)
		return
	}
	ev := n.newEvent(routing.Transmitted)
	ev.Peer, ev.Result, ev.Header, ev.Payload = f.to, result, f.header, n.ledger.give(sender, returned)
	n.handle(sender)
}
