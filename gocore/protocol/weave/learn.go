package weave

import "math"

// lengthen counts one more hop from a mark. Counts only rank routes, so one that is
// full may stay as it is.
func (m *mark) lengthen() {
	if m.hops < math.MaxUint16 {
		m.hops++
	}
}

func (m *mark) shorten() {
	if m.hops > 0 {
		m.hops--
	}
}

// learn adds the hop that a packet has just made to its trace, and offers its source to
// the table as a waypoint, with the trace as the route (sections 3.4 and 3.6).
func (n *node) learn(p *packet, from *link) {
	p.source.lengthen()
	if n.checkpoints {
		p.sourceCheckpoint.lengthen()
	}
	if from == nil {
		p.trace = trace{}
		return
	}
	if p.trace.push(from.id); n.table.isAt(&n.here, &p.source.at) {
		return
	}
	var e entry
	e.waypoint, e.checkpoint, e.route, e.learned = p.source, p.sourceCheckpoint, routeOf(p.trace[:], uint16(n.trace)), n.now
	n.table.offer(&e, &n.here, n.now)
}

// markBorder makes this node the source's checkpoint if the next hop sees it in a region
// as large as the present checkpoint's (section 3.8). The paper has the receiver do this,
// but only the sender knows its own name.
func (n *node) markBorder(p *packet, next *link) {
	if !n.checkpoints || !next.located {
		return
	}
	if crossed, present := n.table.levelsFrom(&next.at, &p.sourceCheckpoint.at); crossed > 0 && crossed == present {
		p.sourceCheckpoint = mark{at: n.table.name(&n.here)}
	}
}
