package dcbm

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// election is the first phase of a cycle, in which MSG1 spreads. Its latestCycle is the paper's c1.
type election struct {
	latestCycle
	// refresh is the cycle's MSG1, with the highest ttl that was heard.
	refresh message
	// designated and distance are the paper's e and D1. While the window is open, they are
	// the best so far.
	designated routing.Address
	distance   distance
	// ahead is the last cycle number that hearAhead forwarded.
	ahead latestCycle

	// offers are for fast propagation: the distances heard since the last election.
	offers neighbors

	// The remaining fields are for delayed propagation. The times exclude the senders' random lag.
	open           bool
	opened, closes routing.Time
	lag            uint8
	// best is the smallest distance that a neighbour has offered, even after the window closed. bestAt is the
	// time of that offer.
	best   distance
	bestAt routing.Time
	// previousBestDelay is the time from the first offer to the best offer in the previous cycle.
	previousBestDelay routing.Time
}

func (e *election) closesAt() routing.Time {
	if !e.open {
		return routing.Never
	}
	return e.closes
}

func (n *node) hearMSG1(from routing.Address, m *message) {
	e := &n.election
	n.correctSink(from, m)
	if !n.delayed {
		e.offers.put(from, m.distance) // B1
	}
	// A limited refresh ends where its ttl does (C, R).
	if e.precedes(m.cycle) && (m.scope != limited || m.ttl > 0) {
		*e = election{latestCycle: n.enter(m.cycle), refresh: *m, offers: e.offers, previousBestDelay: min(e.bestAt-e.opened, n.longestWindow)}
		n.learnInterest(m.interest)
		switch {
		case m.scope == first:
			n.joinFirstCycle(from, m)
		case n.delayed:
			n.openWindow(from, m)
		default:
			n.electAtOnce(from, m)
		}
	} else if n.delayed && e.is(m.cycle) && e.refresh.scope != first {
		n.compareOffer(from, m)
	}
}

// joinFirstCycle takes the first neighbour heard as the only eligible one (A, P).
// Here MSG1 does MSG2's work too.
func (n *node) joinFirstCycle(from routing.Address, m *message) {
	n.election.designated, n.election.distance = from, n.addLinkCost(m.distance)
	n.rebroadcastMSG1()
	if n.paths.precedes(m.cycle) {
		n.paths = paths{latestCycle: n.enter(m.cycle), neighbors: neighbors{{address: from, advertised: m.distance, current: m.distance}}}
		n.publish(n.election.distance)
	}
}

// electAtOnce is fast propagation (C). In a tie it elects the sender, which is certainly in range.
func (n *node) electAtOnce(from routing.Address, m *message) {
	e, best := &n.election, neighbor{address: from, advertised: m.distance}
	for _, offer := range e.offers {
		if offer.advertised < best.advertised {
			best = offer
		}
	}
	e.designated, e.distance = best.address, n.addLinkCost(best.advertised)
	e.offers = e.offers[:0]
	e.offers.put(from, m.distance) // C8
	n.rebroadcastMSG1()
	n.sendMSG2IfReady()
}

// openWindow begins delayed propagation (R).
func (n *node) openWindow(from routing.Address, m *message) {
	e := &n.election
	e.open, e.opened = true, n.now-n.lagOf(m.lag)
	e.lag = uint8(n.random.Uint32())
	n.takeOffer(from, m)
}

// compareOffer is line S.
func (n *node) compareOffer(from routing.Address, m *message) {
	e := &n.election
	e.refresh.ttl = min(max(e.refresh.ttl, m.ttl), e.refresh.maxTTL)
	e.opened = min(e.opened, n.now-n.lagOf(m.lag))
	if m.distance < e.best {
		n.takeOffer(from, m)
	}
}

// takeOffer restarts the window for a better distance. In the pseudo-code as printed, an offer that arrives
// after the window is missed in every cycle, and Theorem 2.3 fails. So the window also waits as long as the
// best offer took in the previous cycle.
func (n *node) takeOffer(from routing.Address, m *message) {
	e := &n.election
	e.best, e.bestAt = m.distance, n.now-n.lagOf(m.lag)
	if !e.open {
		return
	}
	e.designated, e.distance = from, n.addLinkCost(m.distance)
	seconds := min(float64(n.linkCost())*float64(e.refresh.gamma), n.longestWindow.Seconds())
	window := max(routing.Time(seconds*float64(time.Second)), n.window)
	e.closes = max(e.bestAt, e.opened+e.previousBestDelay) + window + n.lagOf(e.lag)
}

// lagOf converts a lag to a time. The lag is subtracted from the arrival time of an offer, so that random
// delays do not accumulate along a path.
func (n *node) lagOf(lag uint8) routing.Time { return n.maxLag * routing.Time(lag) / 256 }

// closeWindow is line T.
func (n *node) closeWindow() {
	n.election.open = false
	n.rebroadcastMSG1()
	n.sendMSG2IfReady()
	n.flush()
}

// rebroadcastMSG1 is C4 to C7, and T3 to T6.
func (n *node) rebroadcastMSG1() {
	m := n.election.refresh
	m.distance, m.lag = n.election.distance, n.election.lag
	if m.scope == limited && n.active.has(m.source) {
		m.ttl = m.maxTTL
	} else if m.scope == limited {
		m.ttl--
	}
	n.broadcast(m)
	// The paper clears the active source list at once, but then the second of M cycles would find no path.
	n.active.age(&m, 2*n.cycles)
}
