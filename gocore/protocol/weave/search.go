package weave

import "github.com/hopbridge/hopbridge/gocore/routing"

// Path exploration and backtracking (section 3.9) are one depth-first search, with the
// trace as its stack. It spreads up to trace hops from the node where the packet got stuck,
// then from the node before that, and so on to the end of the trace. The paper limits only
// hops that get no closer, so from the tip of a branch the packet goes on greedily: it has
// often just rounded the void's corner. Nodes remember nothing of a search: each tries its
// neighbours in a fixed order, so the one that a packet comes back from tells which is next.
// It ends as soon as nextHop has anything better.

// greedyEnd is the most hops that a packet goes on from the tip of a branch. Every tip
// pays for them twice, and more hardly save a packet.
const greedyEnd = 3

// deepest is the most hops of a branch, with its greedy end. Those and the trace from
// before the search have to fit the stack.
func (s settings) deepest() uint8 {
	return min(s.trace+min(s.trace, greedyEnd), uint8(len(trace{}))-s.trace)
}

// takeBack undoes a hop for a packet that a neighbour has sent back. It reports false if
// that neighbour has failed to acknowledge since: a copy has then gone on without it.
func (n *node) takeBack(p *packet, from *link) bool {
	p.source.shorten()
	p.sourceCheckpoint.shorten()
	if p.depth > 0 {
		p.depth--
		return from.located
	}
	p.mode, p.avoid = exploring, from.id
	if p.hasAimOfItsOwn() {
		waypoint, checkpoint, id := p.waypoint.at, p.checkpoint.at, from.id
		byCheckpoint := p.stage == toCheckpoint
		n.table.remove(func(e *entry) bool {
			return e.route[0] == id && (e.waypoint.at == waypoint || byCheckpoint && e.checkpoint.at == checkpoint)
		})
	}
	if e := n.table.closest(p, noGap, from.id); e != nil && p.retries < maxRetries {
		p.retries++
		n.adopt(p, e)
	}
	return true
}

func (n *node) search(p *packet, came *arrival) (*link, routing.Reason) {
	var tried *link
	switch {
	case !p.searching():
		p.depth, p.avoid = 0, noHop
	case p.mode == reverse, came.failed:
		tried = &came.link
	}
	previous := n.links.named(p.trace[0])
	var next *link
	switch {
	case p.depth < n.trace:
		next = n.branch(p, previous, tried)
	case p.depth < n.deepest() && tried == nil:
		next = n.descend(p, previous)
	}
	switch {
	case next != nil:
		p.mode = exploring
		return next, ""
	case previous != nil:
		p.trace.pop()
		p.mode = reverse
		return previous, ""
	case came.failed || p.depth > 0:
		return nil, routing.LinkFailed
	}
	return nil, deadEnd
}

// covered returns the previous hop's position, and the gap from it within which a search
// has nothing to find: the previous hop could reach those nodes itself.
func (n *node) covered(p *packet, previous *link) (behind *point, reach gap) {
	if previous == nil || !previous.located {
		return &n.here, 0
	}
	if p.depth == 0 {
		return &previous.at, 0
	}
	farthest, _ := n.links.farthest(&n.here)
	return &previous.at, gapBetween(&n.here, &farthest.at)
}

// descend returns the neighbour closest to the aim, of those that are closer than this
// node and new to the search. There is none if the hops that are left, at the length of
// this node's longest link, could not bring the packet beside a node that beats its record.
func (n *node) descend(p *packet, previous *link) (next *link) {
	behind, reach := n.covered(p, previous)
	aim := p.aim()
	toBeat := gapBetween(&n.here, aim)
	if toBeat.metres()-p.record.metres() > float64(n.deepest()-p.depth+1)*reach.metres() {
		return nil
	}
	for i := range n.links {
		l := &n.links[i]
		if g := gapBetween(&l.at, aim); g < toBeat && l.located && gapBetween(&l.at, behind) > reach {
			next, toBeat = l, g
		}
	}
	return next
}

// maxBranches is about how many directions there are in space that are 60 degrees apart.
const maxBranches = 12

// branch returns the neighbour to explore after the one tried, which may be nil. They are
// taken farthest from the previous hop first. Two kinds are left out, or a dense network
// would have degree^trace branches: those that the node before could reach itself, and
// those that are closer to an earlier branch than to this node.
func (n *node) branch(p *packet, previous, tried *link) *link {
	behind, reach := n.covered(p, previous)
	// Addresses break ties, and make each place in the order unique.
	place := func(l *link) uint64 { return uint64(gapBetween(&l.at, behind))<<32 | uint64(l.address) }
	var earlier [maxBranches]*point
	bound := ^uint64(0)
	for taken := range earlier {
		var next *link
		first := uint64(reach) << 32
		for i := range n.links {
			l := &n.links[i]
			if at := place(l); at > first && at < bound && l.located && l != previous && l.at != n.here &&
				(p.depth > 0 || l.id != p.avoid) && !n.leftToOthers(l, earlier[:taken]) {
				next, first = l, at
			}
		}
		if next == nil || tried == nil || first < place(tried) {
			return next
		}
		bound, earlier[taken] = first, &next.at
	}
	return nil
}

func (n *node) leftToOthers(l *link, others []*point) bool {
	own := gapBetween(&l.at, &n.here)
	for _, other := range others {
		if gapBetween(&l.at, other) < own {
			return true
		}
	}
	return false
}
