package weave

import "math"

// addHop counts one more hop from the node. The count only ranks routes, so it may saturate.
func (m *nodeRef) addHop() {
	if m.hops < math.MaxUint16 {
		m.hops++
	}
}

func (m *nodeRef) removeHop() {
	if m.hops > 0 {
		m.hops--
	}
}

// learn adds the hop that a packet has just made to its trace, and offers its source to
// the table as a waypoint, with the trace as the route (sections 3.4 and 3.6).
func (n *node) learn(p *packet, from *link) {
	p.source.addHop()
	if n.checkpoints {
		p.sourceCheckpoint.addHop()
	}
	if from == nil {
		p.trace = trace{}
		return
	}
	p.trace.push(from.id)
	if n.table.isAt(&n.here, &p.source.at) {
		return
	}
	var e entry
	e.waypoint, e.checkpoint = p.source, p.sourceCheckpoint
	e.route = routeOf(p.trace[:], uint16(n.trace))
	e.learned = n.now
	n.table.offer(&e, &n.here, n.now)
}

// updateSourceCheckpoint makes this node the source's checkpoint if, for the next hop, this node's
// region is as large as the current checkpoint's (section 3.8). In the paper the receiver does
// this, but only the sender knows its own quantised position.
func (n *node) updateSourceCheckpoint(p *packet, next *link) {
	if !n.checkpoints || !next.located {
		return
	}
	if crossed, present := n.table.levelsFrom(&next.at, &p.sourceCheckpoint.at); crossed > 0 && crossed == present {
		p.sourceCheckpoint = nodeRef{at: n.table.quantize(&n.here)}
	}
}
