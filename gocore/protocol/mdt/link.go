package mdt

import (
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// link is a physical neighbour. Those that have joined are the paper's Pu.
type link struct {
	site
	heard routing.Time
	// helloHeard says that a hello has arrived, so the position and the stage are known.
	helloHeard bool
	stage      stage
	// learned says that a hello has made the neighbour a candidate, so a hello without changes can
	// skip that step.
	learned bool
	// probed says that a probe has checked whether the neighbour is in this node's triangulation.
	// offered says that this node has sent it the token.
	probed, offered bool
	// neighbors is the neighbour's own Pu, sorted by address. Only two-hop forwarding fills it.
	neighbors []site
}

// link returns a physical neighbour, or nil.
func (n *node) link(address routing.Address) *link { return n.links.find(address) }

// hearFrom notes that a neighbour is alive. It returns nil if the table is full.
func (n *node) hearFrom(address routing.Address) *link {
	l := n.link(address)
	if l == nil {
		if len(n.links.all) == maxLinks {
			return nil
		}
		l = &link{site: site{Address: address}}
		n.links.add(address, l)
	}
	l.heard = n.now
	return l
}

// removeLink forgets a physical neighbour, and tears down the paths through it.
func (n *node) removeLink(l *link) {
	n.links.remove(l.Address)
	for _, p := range n.table.where(func(p *path) bool { return p.ends[0].next == l || p.ends[1].next == l }) {
		n.tearDown(p, l)
	}
	n.routeLost(l.Address, 0)
	n.recallMessages(l.Address)
}

func (n *node) tickLinks() {
	for i := len(n.links.all) - 1; i >= 0; i-- {
		if l := n.links.all[i]; n.pollTimer(l.heard + n.linkTimeout) {
			n.removeLink(l)
		}
	}
}

func (n *node) hearHello(sender routing.Address, h *hello) {
	// A node that has gone back a stage has restarted, and has lost its paths.
	if l := n.link(sender); l != nil && (h.farewell || h.stage < l.stage) {
		n.removeLink(l)
		n.forget(sender)
	}
	if h.farewell {
		return
	}
	l := n.hearFrom(sender)
	if l == nil {
		return
	}
	isNew, hasJoined := !l.helloHeard, h.stage == joined && l.stage != joined
	hasChanged := !l.learned || l.Position != h.position || h.adjusting
	l.helloHeard, l.stage, l.Position = true, h.stage, h.position
	n.hearTwoHopNeighbors(l, h)
	n.hearBallot(h)
	if h.stage == joined && hasChanged {
		c := n.learnDirectly(l.site, h.version)
		l.learned = c != nil
		if l.learned && h.adjusting {
			c.draft = h.draft
		}
	}
	switch {
	case n.stage == waiting && hasJoined:
		n.neighborJoined(isNew)
	case n.stage == joined && isNew && h.stage == waiting:
		n.triggerHello()
	case n.stage == joined && isNew && hasJoined && n.self.Address < sender:
		n.probe(l)
	case hasJoined && n.rounds > 0:
		l.probed = true // the neighbour sends the probe
	}
}

// hearTwoHopNeighbors stores a part of a neighbour's list of its own neighbours.
func (n *node) hearTwoHopNeighbors(l *link, h *hello) {
	if !h.continued {
		l.neighbors = l.neighbors[:0]
	}
	for _, s := range h.neighbors {
		last := len(l.neighbors) - 1
		if n.twoHop && s.Address != n.self.Address && last+1 < maxTwoHop && (last < 0 || l.neighbors[last].Address < s.Address) {
			l.neighbors = append(l.neighbors, s)
		}
	}
}

// triggerHello sends the next hello early, because it has new information.
func (n *node) triggerHello() {
	if n.nextHello > n.now+n.triggerDelay {
		n.nextHello = n.startTimer(n.randomTime(0, n.triggerDelay))
	}
}

func (n *node) sendHello() {
	n.nextHello = n.startTimer(n.randomTime(n.helloPeriod-n.helloPeriod/8, n.helloPeriod+n.helloPeriod/8))
	h := hello{
		stage: n.stage, position: n.self.Position, version: n.version, ballot: n.ballot,
		serial: n.serial, joins: n.joins, adjusting: n.isAdjusting(), draft: n.vpod.draft,
	}
	rest := n.sites[:0]
	for _, l := range n.links.all {
		if n.twoHop && l.stage == joined {
			rest = append(rest, l.site)
		}
	}
	n.sites, h.neighbors = rest, rest
	room := min((n.maxFrame-helloSize(h.dimensions(), h.adjusting))/(4+4*h.dimensions()), 255)
	for ; !h.continued || len(rest) > 0; h.continued = true {
		count := min(len(rest), room)
		h.neighbors, rest = rest[:count], rest[count:]
		n.out.Send(routing.Everyone, h.pack(&n.writer), routing.Payload{})
		if count == 0 {
			break
		}
	}
}
