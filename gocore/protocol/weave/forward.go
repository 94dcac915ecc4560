package weave

import "github.com/hopbridge/hopbridge/gocore/routing"

// deadEnd is the loss reason of a packet that has explored and backtracked as far as it may.
const deadEnd routing.Reason = "dead-end"

// arrival says how a packet came to be at this node.
type arrival struct {
	// link is a copy of the link that the packet came over, or of the link that failed. It may be
	// zero.
	link   link
	failed bool
}

func (n *node) originate(ev *routing.Event, out *routing.Actions) {
	to := &ev.Destination
	if !to.Position.Known() && to.Address != n.address {
		out.Drop(ev.Payload, routing.NoRoute)
		return
	}
	p := packet{destination: to.Address, source: nodeRef{at: n.table.quantize(&n.here)}}
	p.target.set(&to.Position, n.dimensions())
	p.sourceCheckpoint = p.source
	p.endRecovery()
	n.forward(&p, &arrival{}, ev.Payload, out)
}

// relay handles a packet from a neighbour. from is nil if the neighbour table is full.
func (n *node) relay(p *packet, from *link, payload routing.Payload, out *routing.Actions) {
	var arrived arrival
	if from != nil {
		arrived.link = *from
	}
	switch p.mode {
	case reverse:
		accepted := n.undoHop(p, &arrived.link)
		if !accepted {
			out.Drop(payload, routing.LinkFailed)
			return
		}
	case exploring:
		p.depth++
		fallthrough
	default:
		n.learn(p, from)
	}
	n.forward(p, &arrived, payload, out)
}

// reroute forgets a neighbour that did not acknowledge (section 5.5), and chooses again.
func (n *node) reroute(ev *routing.Event, out *routing.Actions) {
	arrived := arrival{link: link{address: ev.Peer}, failed: true}
	if l := n.links.find(ev.Peer); l != nil {
		arrived.link = *l
		n.forget(l.id)
	}
	var p packet
	if !ev.Payload.Present() || !p.read(ev.Header, n.settings) || p.mode == hello || p.mode == reverse {
		out.Drop(ev.Payload, routing.LinkFailed)
		return
	}
	if p.mode == following || p.mode == greedy {
		p.route = route{}
		p.endRecovery()
	}
	n.forward(&p, &arrived, ev.Payload, out)
}

func (n *node) forward(p *packet, arrived *arrival, payload routing.Payload, out *routing.Actions) {
	if p.destination == n.address {
		out.Deliver(payload)
		return
	}
	next, reason := n.nextHop(p, arrived)
	if next == nil {
		out.Drop(payload, reason)
		return
	}
	if p.mode != reverse {
		n.updateSourceCheckpoint(p, next)
	}
	header := p.appendTo(make([]byte, 0, headerCapacity), n.settings)
	if p.mode == faceRouting {
		header = n.planar.appendWalk(header, &p.walk)
	}
	out.Send(next.address, header, payload)
}

// nextHop is Algorithm 1.
func (n *node) nextHop(p *packet, arrived *arrival) (*link, routing.Reason) {
	if next := n.links.find(p.destination); next != nil {
		p.route = route{}
		p.endRecovery()
		return next, ""
	}
	n.passReachedTargets(p)
	improved := n.improveFromTable(p)
	if improved {
		n.passReachedTargets(p)
	}
	if next := n.followRoute(p); next != nil {
		return next, ""
	}
	if n.faces {
		return n.greedyOrFaceHop(p, arrived)
	}
	if next := n.greedyHop(p); next != nil {
		return next, ""
	}
	return n.search(p, arrived)
}

// passReachedTargets moves on to the next stage if this node is the checkpoint or the waypoint.
func (n *node) passReachedTargets(p *packet) {
	if p.stage == toCheckpoint && (n.table.isAt(&n.here, &p.checkpoint.at) || n.table.isAt(&n.here, &p.waypoint.at)) {
		p.nextStage()
	}
	if p.stage == toWaypoint && n.table.isAt(&n.here, &p.waypoint.at) {
		p.nextStage()
	}
}

// improveFromTable gives the packet a closer waypoint, or a shorter route to its waypoint (section
// 3.7). If the packet's route has run out, it may instead give a shorter route to the checkpoint
// (section 3.8). It reports whether it changed the packet.
func (n *node) improveFromTable(p *packet) bool {
	toBeat := infiniteDistance
	if p.stage != noWaypoint {
		toBeat = distanceBetween(&p.waypoint.at, &p.target)
	}
	e := n.table.closest(p, toBeat, noHop)
	if e == nil && p.hasIntermediateTarget() {
		e = n.table.nearerWaypoint(&p.waypoint)
	}
	if e != nil {
		n.adopt(p, e)
		return true
	}
	if p.stage != toCheckpoint || p.route[0] != noHop {
		return false
	}
	e = n.table.nearerCheckpoint(&p.checkpoint)
	if e == nil {
		return false
	}
	// Cut the route at the checkpoint, because the rest leads to another waypoint.
	p.route = routeOf(e.route[:], e.checkpoint.hops)
	p.checkpoint.hops = e.checkpoint.hops
	p.endRecovery()
	return true
}

func (n *node) adopt(p *packet, e *entry) {
	p.waypoint, p.checkpoint, p.route, p.stage = e.waypoint, e.checkpoint, e.route, toWaypoint
	if n.checkpoints {
		p.stage = toCheckpoint
	}
	p.endRecovery()
}

// followRoute takes the first hop off the partial route. If that neighbour is gone, it clears the
// route.
func (n *node) followRoute(p *packet) *link {
	next := n.links.byID(p.route[0])
	if next == nil {
		p.route = route{}
		return nil
	}
	p.route.pop()
	return next
}

// greedyHop forwards greedily towards the current target. The next hop must be closer than the
// packet's record, not only closer than this node, so the packet cannot loop even if neighbours'
// positions are stale.
func (n *node) greedyHop(p *packet) *link {
	target := p.currentTarget()
	if own := distanceBetween(&n.here, target); own < p.record {
		p.mode, p.record = greedy, own
	}
	next, least := n.links.closest(target, p.record)
	if next != nil {
		p.mode, p.record = greedy, least
	}
	return next
}
