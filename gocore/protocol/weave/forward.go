package weave

import "github.com/hopbridge/hopbridge/gocore/routing"

// deadEnd is the end of a packet that has explored and backtracked as far as it may.
const deadEnd routing.Reason = "dead-end"

// arrival says how a packet came to be at this node.
type arrival struct {
	// link is a copy of the one it came over, or of the one that failed. It may be zero.
	link   link
	failed bool
}

func (n *node) originate(ev *routing.Event, out *routing.Actions) {
	to := &ev.Destination
	if !to.Position.Known() && to.Address != n.address {
		out.Drop(ev.Payload, routing.NoRoute)
		return
	}
	p := packet{destination: to.Address, source: mark{at: n.table.name(&n.here)}}
	p.target.set(&to.Position, n.dimensions())
	p.sourceCheckpoint = p.source
	p.startAfresh()
	n.forward(&p, &arrival{}, ev.Payload, out)
}

// relay takes a packet from a neighbour, which is nil if the table has no room for it.
func (n *node) relay(p *packet, from *link, payload routing.Payload, out *routing.Actions) {
	var came arrival
	if from != nil {
		came.link = *from
	}
	switch p.mode {
	case reverse:
		if !n.takeBack(p, &came.link) {
			out.Drop(payload, routing.LinkFailed)
			return
		}
	case exploring:
		p.depth++
		fallthrough
	default:
		n.learn(p, from)
	}
	n.forward(p, &came, payload, out)
}

// reroute forgets a neighbour that did not acknowledge (section 5.5), and chooses again.
func (n *node) reroute(ev *routing.Event, out *routing.Actions) {
	came := arrival{link: link{address: ev.Peer}, failed: true}
	if l := n.links.find(ev.Peer); l != nil {
		came.link = *l
		n.forget(l.id)
	}
	var p packet
	if !ev.Payload.Present() || !p.read(ev.Header, n.settings) || p.mode == hello || p.mode == reverse {
		out.Drop(ev.Payload, routing.LinkFailed)
		return
	}
	if p.mode == following || p.mode == greedy {
		p.route = route{}
		p.startAfresh()
	}
	n.forward(&p, &came, ev.Payload, out)
}

func (n *node) forward(p *packet, came *arrival, payload routing.Payload, out *routing.Actions) {
	if p.destination == n.address {
		out.Deliver(payload)
		return
	}
	next, reason := n.nextHop(p, came)
	if next == nil {
		out.Drop(payload, reason)
		return
	}
	if p.mode != reverse {
		n.markBorder(p, next)
	}
	header := p.appendTo(make([]byte, 0, headerRoom), n.settings)
	if p.mode == walking {
		header = n.planar.appendWalk(header, &p.walk)
	}
	out.Send(next.address, header, payload)
}

// nextHop is Algorithm 1.
func (n *node) nextHop(p *packet, came *arrival) (*link, routing.Reason) {
	if next := n.links.find(p.destination); next != nil {
		p.route = route{}
		p.startAfresh()
		return next, ""
	}
	n.passMarks(p)
	if n.consult(p) {
		n.passMarks(p)
	}
	if next := n.follow(p); next != nil {
		return next, ""
	}
	if n.faces {
		return n.advanceOrWalk(p, came)
	}
	if next := n.advance(p); next != nil {
		return next, ""
	}
	return n.search(p, came)
}

func (n *node) passMarks(p *packet) {
	if p.stage == toCheckpoint && (n.table.isAt(&n.here, &p.checkpoint.at) || n.table.isAt(&n.here, &p.waypoint.at)) {
		p.nextStage()
	}
	if p.stage == toWaypoint && n.table.isAt(&n.here, &p.waypoint.at) {
		p.nextStage()
	}
}

// consult gives the packet a closer waypoint, or a shorter way to its own (section 3.7),
// or when its route has run out a shorter way to its checkpoint (section 3.8). It reports
// whether the table had any of them.
func (n *node) consult(p *packet) bool {
	toBeat := noGap
	if p.stage != noWaypoint {
		toBeat = gapBetween(&p.waypoint.at, &p.target)
	}
	e := n.table.closest(p, toBeat, noHop)
	if e == nil && p.hasAimOfItsOwn() {
		e = n.table.nearerWaypoint(&p.waypoint)
	}
	if e != nil {
		n.adopt(p, e)
		return true
	}
	if p.stage != toCheckpoint || p.route[0] != noHop {
		return false
	}
	if e = n.table.nearerCheckpoint(&p.checkpoint); e == nil {
		return false
	}
	// Beyond the checkpoint the route leads to another waypoint.
	p.route, p.checkpoint.hops = routeOf(e.route[:], e.checkpoint.hops), e.checkpoint.hops
	p.startAfresh()
	return true
}

func (n *node) adopt(p *packet, e *entry) {
	p.waypoint, p.checkpoint, p.route, p.stage = e.waypoint, e.checkpoint, e.route, toWaypoint
	if n.checkpoints {
		p.stage = toCheckpoint
	}
	p.startAfresh()
}

// follow takes the first hop off the partial route. A route whose hop is gone ends here.
func (n *node) follow(p *packet) *link {
	next := n.links.named(p.route[0])
	if next == nil {
		p.route = route{}
		return nil
	}
	p.route.pop()
	return next
}

// advance forwards greedily towards the aim. A hop has to beat the packet's record and
// not just this node, so it cannot circle even where neighbours' positions are out of date.
func (n *node) advance(p *packet) *link {
	aim := p.aim()
	if own := gapBetween(&n.here, aim); own < p.record {
		p.mode, p.record = greedy, own
	}
	next, least := n.links.closest(aim, p.record)
	if next != nil {
		p.mode, p.record = greedy, least
	}
	return next
}
