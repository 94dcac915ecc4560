package weave

import "github.com/hopbridge/hopbridge/gocore/routing"

// Path exploration and backtracking (section 3.9) are implemented as one depth-first search, with
// the trace as its stack. The paper explores a single path; the branching is ours. The first root
// is the local minimum, and the search goes up to trace hops from it. Then the previous node
// becomes the root, and so on to the end of the trace. From the tip of a branch the packet
// continues greedily for a few hops, the greedy tail, because it has often just passed the corner
// of the void. Nodes keep no state for a search: each tries its neighbours in a fixed order, so the
// neighbour that returns a packet determines the next one. The search ends as soon as nextHop has a
// better choice.

// maxGreedyTail is the most hops of a greedy tail. A failed tail costs each hop twice, and longer
// tails save few packets.
const maxGreedyTail = 3

// maxDepth is the most hops of a branch, including its greedy tail. The branch and the trace from
// before the search must fit the stack together.
func (s settings) maxDepth() uint8 {
	return min(s.trace+min(s.trace, maxGreedyTail), uint8(len(trace{}))-s.trace)
}

// undoHop handles a packet that a neighbour has sent back. It returns false if that neighbour was
// removed for a missing acknowledgement, because a copy of the packet has then continued the
// search.
func (n *node) undoHop(p *packet, from *link) bool {
	p.source.removeHop()
	p.sourceCheckpoint.removeHop()
	if p.depth > 0 {
		p.depth--
		return from.located
	}
	p.mode, p.avoid = exploring, from.id
	if p.hasIntermediateTarget() {
		waypoint, checkpoint, id := p.waypoint.at, p.checkpoint.at, from.id
		byCheckpoint := p.stage == toCheckpoint
		n.table.remove(func(e *entry) bool {
			return e.route[0] == id && (e.waypoint.at == waypoint || byCheckpoint && e.checkpoint.at == checkpoint)
		})
	}
	if e := n.table.closest(p, infiniteDistance, from.id); e != nil && p.retries < maxRetries {
		p.retries++
		n.adopt(p, e)
	}
	return true
}

func (n *node) search(p *packet, arrived *arrival) (*link, routing.Reason) {
	var tried *link
	switch {
	case !p.searching():
		p.depth, p.avoid = 0, noHop
	case p.mode == reverse, arrived.failed:
		tried = &arrived.link
	}
	previous := n.links.byID(p.trace[0])
	var next *link
	switch {
	case p.depth < n.trace:
		next = n.nextBranch(p, previous, tried)
	case p.depth < n.maxDepth() && tried == nil:
		next = n.greedyTailHop(p, previous)
	}
	switch {
	case next != nil:
		p.mode = exploring
		return next, ""
	case previous != nil:
		p.trace.pop()
		p.mode = reverse
		return previous, ""
	case arrived.failed || p.depth > 0:
		return nil, routing.LinkFailed
	}
	return nil, deadEnd
}

// coveredArea returns the previous hop's position, and an estimate of its range. The search skips
// the nodes in that range, because the previous hop can reach them itself.
func (n *node) coveredArea(p *packet, previous *link) (centre *point, radius distanceKey) {
	if previous == nil || !previous.located {
		return &n.here, 0
	}
	if p.depth == 0 {
		return &previous.at, 0
	}
	farthest, _ := n.links.farthest(&n.here)
	return &previous.at, distanceBetween(&n.here, &farthest.at)
}

// greedyTailHop returns the neighbour closest to the current target, among those that are closer
// than this node and outside the covered area. It returns nil if the remaining hops, each as long
// as this node's longest link, could not reach a neighbour of a node that beats the record.
func (n *node) greedyTailHop(p *packet, previous *link) (next *link) {
	centre, radius := n.coveredArea(p, previous)
	target := p.currentTarget()
	toBeat := distanceBetween(&n.here, target)
	if toBeat.metres()-p.record.metres() > float64(n.maxDepth()-p.depth+1)*radius.metres() {
		return nil
	}
	for i := range n.links {
		l := &n.links[i]
		if d := distanceBetween(&l.at, target); d < toBeat && l.located && distanceBetween(&l.at, centre) > radius {
			next, toBeat = l, d
		}
	}
	return next
}

// maxBranches is about how many directions there are in space that are 60 degrees apart.
const maxBranches = 12

// nextBranch returns the neighbour to explore after tried, which may be nil. The neighbour farthest
// from the previous hop comes first. It skips neighbours that the previous hop can reach itself,
// and neighbours that are closer to an earlier branch than to this node. Otherwise a dense network
// would have degree^trace branches.
func (n *node) nextBranch(p *packet, previous, tried *link) *link {
	centre, radius := n.coveredArea(p, previous)
	// Addresses break ties, and make each place in the order unique.
	place := func(l *link) uint64 { return uint64(distanceBetween(&l.at, centre))<<32 | uint64(l.address) }
	var earlier [maxBranches]*point
	bound := ^uint64(0)
	for taken := range earlier {
		var next *link
		first := uint64(radius) << 32
		for i := range n.links {
			l := &n.links[i]
			if at := place(l); at > first && at < bound && l.located && l != previous && l.at != n.here &&
				(p.depth > 0 || l.id != p.avoid) && !n.isCloserToAny(l, earlier[:taken]) {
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

func (n *node) isCloserToAny(l *link, others []*point) bool {
	own := distanceBetween(&l.at, &n.here)
	for _, other := range others {
		if distanceBetween(&l.at, other) < own {
			return true
		}
	}
	return false
}
