package vrr

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// candidate is a node that should be in the vset, as far as we know. It may have failed, so it becomes a member
// only after a message from the candidate itself (section 3.2).
type candidate struct {
	address routing.Address
	// requests counts the setup_req messages sent, and due is the time of the next.
	requests int
	due      routing.Time
	// refused marks a candidate that answered setup_fail, and that stays in the list until due. Otherwise two
	// nodes that name each other in their refusals would be asked alternately without a pause.
	refused bool
}

// maxRequests is how often one candidate is asked (section 3.3.2).
const maxRequests = 5

// likelyToJoin reports whether the candidate will probably become a member soon.
func (c candidate) likelyToJoin() bool { return c.requests <= 1 && !c.refused }

func (n *node) findCandidate(address routing.Address) int {
	return slices.IndexFunc(n.candidates, func(c candidate) bool { return c.address == address })
}

func (n *node) dropCandidate(address routing.Address) {
	if i := n.findCandidate(address); i >= 0 {
		n.candidates = slices.Delete(n.candidates, i, i+1)
	}
}

// addCandidates considers each member of another node's vset as a candidate.
func (n *node) addCandidates(vset []routing.Address) {
	for _, address := range vset {
		n.addCandidate(address)
	}
}

func (n *node) addCandidate(address routing.Address) {
	if n.shouldAdd(address) && n.findCandidate(address) < 0 && len(n.candidates) < maxCandidates {
		n.candidates = append(n.candidates, candidate{address: address, due: n.now})
	}
}

// askCandidates sends the requests that are due. It runs last in an event, so that it can choose among all the
// candidates that the event has added.
func (n *node) askCandidates() {
	n.candidates = slices.DeleteFunc(n.candidates, func(c candidate) bool {
		// A candidate is this overdue only if closer candidates have delayed its request all the time.
		if !n.shouldAdd(c.address) || n.now > c.due+2*maxRequests*n.answerWait {
			return true
		}
		over := (c.refused || c.requests == maxRequests) && n.expiredOrArm(c.due)
		if over {
			n.scheduleRejoin()
		}
		return over
	})
	for i := range n.candidates {
		c := &n.candidates[i]
		if c.refused || !n.expiredOrArm(c.due) || n.holdRequests && n.hasCloserCandidates(c.address) {
			continue
		}
		// Requests alternate between the paper's greedy routing, which goes first, and reverse routes.
		sent := false
		if c.requests%2 == 1 {
			sent = n.requestByReverseRoute(c.address)
		}
		if !sent {
			n.request(c.address)
		}
		c.requests++
		c.due = n.now + n.answerWait + n.randomDelay(n.answerWait/4)
		n.wakeBy(c.due)
	}
}

// hasCloserCandidates reports whether closer candidates would fill the vset before this one. The test is needed
// because an incomplete vset accepts any node. A candidate that has refused counts too, since the nodes beyond
// it would also refuse.
func (n *node) hasCloserCandidates(address routing.Address) bool {
	others := append(make([]routing.Address, 0, maxVset+maxCandidates), n.vset...)
	for _, c := range n.candidates {
		if c.likelyToJoin() || c.refused {
			others = append(others, c.address)
		}
	}
	return !fitsVset(n.self, address, others, n.vsetSize)
}

// request sends a setup_req through a proxy, if there is one.
func (n *node) request(destination routing.Address) {
	if proxy := n.pickProxy(); proxy != nil {
		n.send(proxy, message{kind: kindSetupReq, source: n.self, destination: destination, proxy: proxy.address, vset: n.vset})
	}
}

// pickProxy is the paper's PickRandomActive. With detours it prefers a neighbour
// that has not missed its latest hello.
func (n *node) pickProxy() *neighbor {
	var late *neighbor
	var choices []*neighbor
	for _, peer := range n.neighbors {
		if !peer.active {
			continue
		}
		if n.overdueCheckTime() > peer.overdue {
			late = peer
		} else {
			choices = append(choices, peer)
		}
	}
	if len(choices) == 0 {
		return late
	}
	return choices[n.random.IntN(len(choices))]
}

func (n *node) routeSetupReq(m *message, sender routing.Address) {
	if m.usesReverseRoutes() && m.destination != n.self {
		n.send(n.reverseNextHop(m.destination, sender), *m)
		return
	}
	if m.trail.hops == 1 {
		sender = routing.Nobody // the proxy was chosen at random, so the best route may lead back
	}
	q := query{self: n.id, destination: Identifier(m.destination), exclude: Identifier(m.source), sender: sender, now: n.overdueCheckTime()}
	if next := n.table.nextHop(q); next != nil {
		if allowed := m.trail.depart(next.address, sender); allowed {
			n.send(next, *m)
			return
		}
	}
	if m.source != n.self {
		n.answer(m)
	}
}

// answer replies to a setup_req that has found no closer node than this one.
func (n *node) answer(req *message) {
	requester := req.source
	switch {
	case !fitsVset(n.self, requester, n.vset, n.vsetSize),
		slices.Contains(n.vset, requester) && slices.Contains(req.vset, n.self):
		n.routeSetupFail(&message{kind: kindSetupFail, source: n.self, destination: requester, proxy: req.proxy, vset: n.vset}, routing.Nobody)
	case n.setupInFlight(requester):
	default:
		if started := n.setUp(requester, req.proxy); !started {
			n.addCandidate(requester)
		}
	}
	n.addCandidates(req.vset)
}

// setupInFlight reports whether we sent a setup to the node so recently that its request probably crossed it.
func (n *node) setupInFlight(to routing.Address) bool {
	return slices.ContainsFunc(n.pathsTo(to), func(p *path) bool {
		return p.endpointA == n.self && n.now < p.created+n.answerWait/2
	})
}

func (n *node) routeSetupFail(m *message, sender routing.Address) {
	if m.destination != n.self {
		next := n.towardsRequester(m, sender)
		if next == nil {
			return
		}
		if allowed := m.trail.depart(next.address, sender); allowed {
			n.send(next, *m)
		}
		return
	}
	n.addCandidate(m.source)
	if i := n.findCandidate(m.source); i >= 0 && !n.candidates[i].refused {
		n.candidates[i].refused, n.candidates[i].due = true, n.now+n.answerWait
	}
	n.addCandidates(m.vset)
}
