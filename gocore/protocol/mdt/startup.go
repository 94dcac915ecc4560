package mdt

import (
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// startUp is the state of the initialization protocols (section 4.3), and of the
// election that picks their first node.
type startUp struct {
	// ballot is the best ballot that this node has heard of.
	ballot ballot
	// electedAt is when this node starts a triangulation if its own ballot is still the best.
	// giveUpAt is when it stops waiting for a token.
	electedAt, giveUpAt routing.Time
	// joinAt is when the first token of a concurrent start reaches this node.
	joinAt routing.Time

	// In a serial start, the token traverses the network depth first and counts the joins.
	hasToken           bool
	joins              uint32
	tokenFrom, tokenTo routing.Address
}

// ballot is a node's claim to be the first. A later term beats an earlier one, and
// then the lower rank wins.
type ballot struct {
	term uint8
	rank uint32
}

func (n *node) rank() uint32 { return hash32(uint32(n.self.Address)) }

// startElection makes this node a contender in a term of the election.
func (n *node) startElection(term uint8) {
	n.ballot = ballot{term, n.rank()}
	n.electedAt, n.giveUpAt = n.startTimer(n.electionWait), n.startTimer(n.tokenTimeout)
}

func (n *node) hearBallot(h *hello) {
	if h.serial && h.joins > n.joins {
		n.joins = h.joins
		n.giveUpAt = n.now + n.tokenTimeout
	}
	if n.stage != waiting || h.stage != waiting {
		return
	}
	if h.ballot.term > n.ballot.term {
		n.startElection(h.ballot.term)
		n.triggerHello()
	}
	if h.ballot.term == n.ballot.term && h.ballot.rank < n.ballot.rank {
		n.ballot = h.ballot
		n.triggerHello()
	}
}

// awaitsToken reports whether the start is serial. After the first term the start becomes
// concurrent, because no node can tell which node should replace a lost token.
func (n *node) awaitsToken() bool { return n.serial && n.ballot.term == 0 }

// neighborJoined handles a hello which shows that a physical neighbour has joined. If this node had
// not heard that neighbour before, this node is a newcomer and joins at once. Otherwise the network
// is starting, and the hello acts as the neighbour's token, after a random delay.
func (n *node) neighborJoined(newcomer bool) {
	switch {
	case newcomer:
		n.join(nil)
	case !n.awaitsToken():
		n.joinAt = min(n.joinAt, n.startTimer(n.randomTime(min(time.Second, n.tokenDelay/2), n.tokenDelay)))
	}
}

func (n *node) tickStartUp() {
	if n.stage != waiting {
		return
	}
	furthest := waiting
	for _, l := range n.links.all {
		furthest = max(furthest, l.stage)
	}
	switch {
	case n.pollTimer(n.joinAt), n.pollTimer(n.giveUpAt) && furthest == joined:
		n.join(nil)
	case n.now >= n.giveUpAt && n.ballot.term < 255:
		n.startElection(n.ballot.term + 1)
		n.triggerHello()
	case n.now >= n.giveUpAt, n.pollTimer(n.electedAt) && n.ballot.rank == n.rank() && furthest == waiting:
		n.hasToken = n.awaitsToken()
		n.join(nil)
	}
}

func (n *node) hearToken(m *message, from *link) {
	n.joins = max(n.joins, m.value)
	switch {
	case m.flags&flagFinal != 0:
		if from.Address == n.tokenTo {
			n.passToken()
		}
	case n.stage == waiting:
		n.hasToken, n.tokenFrom = true, from.Address
		n.joins++
		n.join(from)
	case from.Address != n.tokenFrom:
		n.send(from, &message{kind: kindToken, flags: flagFinal, value: n.joins})
	}
}

// passToken gives the token to a neighbour that is waiting, or else returns it to its sender.
func (n *node) passToken() {
	if !n.hasToken {
		return
	}
	m := message{kind: kindToken, value: n.joins}
	if i := slices.IndexFunc(n.links.all, func(l *link) bool { return l.stage == waiting && !l.offered }); i >= 0 {
		n.links.all[i].offered = true
		n.tokenTo = n.links.all[i].Address
		n.send(n.links.all[i], &m)
		return
	}
	n.hasToken, n.tokenTo = false, routing.Nobody
	m.flags = flagFinal
	if back := n.link(n.tokenFrom); back != nil {
		n.send(back, &m)
	}
}
