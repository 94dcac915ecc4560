package mdt

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// query is a candidate's state in the search for neighbours.
type query struct {
	// asked says that the candidate has had a request in this run. due says that it must get a
	// request even if its simplices are covered, and needsNewPath says that the request must be a
	// setup.
	asked, due, needsNewPath bool
	// unannounced says that the candidate has had no message in this run, and changed says that it
	// has not been told its new digest.
	unannounced, changed bool

	// pending says that a reply is expected on path, until deadline.
	pending  bool
	path     uint32
	deadline routing.Time
	// refused says that the request is known to have failed.
	refused  bool
	failures int

	// covers is the working count of coverSimplices: the candidate's simplices in which no corner
	// has been asked.
	covers int
}

// maxFailures is the count at which a node is considered to have failed. An unanswered request
// counts once, and a refused request counts twice.
const maxFailures = 5

// sendRequest sends a neighbour-set request.
func (n *node) sendRequest(c *candidate) {
	m := message{kind: kindRequest, target: c.Address}
	hops := c.hops
	// After two unanswered requests on a path, set up a new path.
	if w, _ := n.ownRoute(c.Address); w.next != nil && (w.hops == 1 || !c.needsNewPath && c.failures < 2) {
		n.sendAlong(&m)
		hops = int(w.hops)
		c.refused = false
	} else {
		m = message{kind: kindSetup, origin: n.self, target: c.Address, relays: n.relaysTo(c), bound: anyBound, hops: 1, path: n.newPathID()}
		c.refused = !n.relay(&m, nil)
		hops = max(hops, int(m.bound)+1)
	}
	c.asked, c.knowsUs = true, true
	c.due, c.needsNewPath, c.unannounced = false, false, false
	c.pending, c.path, c.hops = true, m.path, hops
	if c.refused {
		c.hops = 0
		c.deadline = n.startTimer(0)
	} else {
		c.deadline = n.startTimer(n.roundTrip(hops) << min(c.failures, 3))
	}
}

// roundTrip is how long to wait for an answer from that many hops away.
func (n *node) roundTrip(hops int) routing.Time {
	return n.answerWait + 4*routing.Time(hops)*n.frameTime
}

// relaysTo returns the relays for a setup to a candidate. The first choice is the node that named
// the candidate. The second is a common neighbour, and a different one on each retry.
func (n *node) relaysTo(c *candidate) []routing.Address {
	via := c.via
	c.via = nil
	if len(via) > 0 && n.reaches(via[0]) {
		return via
	}
	if common := n.commonNeighbors(c); len(common) > 0 {
		return common[(c.failures+1)/2%len(common):][:1]
	}
	return nil
}

func (n *node) hearNoRoute(id uint32) {
	if i := slices.IndexFunc(n.neighbors, func(c *candidate) bool { return c.pending && c.path == id }); i >= 0 {
		n.neighbors[i].refused = true
		n.neighbors[i].deadline = n.startTimer(0)
	}
}

// routeLost handles the loss of a path to a node. An id of 0 means the physical link.
func (n *node) routeLost(to routing.Address, id uint32) {
	c := n.candidate(to)
	switch {
	case c == nil:
	case c.pending && c.path == id:
		c.pending, c.due = false, true
		n.searchDue = true
		c.failures = min(c.failures+1, maxFailures)
	case c.pending || n.reaches(to):
	case c.isNeighbor():
		c.due = true
		n.searchDue = true
	default:
		n.forget(to)
	}
}

// retry handles a request that timed out or was refused.
func (n *node) retry(c *candidate) {
	c.pending, c.due = false, true
	n.searchDue = true
	c.failures++
	if c.refused {
		c.failures++
	}
	if !n.reaches(c.Address) {
		n.announceFailure(c)
	}
	if c.failures < maxFailures {
		return
	}
	if !c.refused {
		// No teardown has reported this failure, so the common neighbours may not know of it
		// (section 4.2).
		for _, other := range n.commonNeighbors(c) {
			n.relay(&message{kind: kindLeave, flags: flagIndirect, origin: c.site, target: other, bound: anyBound}, nil)
		}
	}
	n.forget(c.Address)
}
