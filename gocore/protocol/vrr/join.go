package vrr

import (
	"math/bits"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// joining is the state of a node's attempts to join the ring (section 3.2).
type joining struct {
	// startRingAt is when a node without a proxy starts a ring of its own.
	startRingAt routing.Time
	// joinAt is when to send a setup_req to our own identifier, or Never.
	joinAt routing.Time
	// rejoins counts the repeated joins since the vset last changed.
	rejoins int
}

const (
	// linkingPeriods is how many hello periods a node needs to link to an active
	// neighbour that is there from the start.
	linkingPeriods = 3
	// ringStartSlots is the number of slots, of half a hello period each, that follow the linking periods.
	ringStartSlots = 10
	// The pause between repeated joins doubles this many times.
	maxRejoinDoublings = 5
)

// ringStartDelay draws the timeout after which a node starts its own ring.
//
// When all nodes start together, equal timeouts would create one ring for each node, and rings merge only two
// at a time. So each slot is half as likely as the next. In a network of any size, about one node then starts
// first, and its ring has time to grow.
func (n *node) ringStartDelay() routing.Time {
	periods := linkingPeriods
	if n.linkQuality > 0 {
		periods += qualityMinSamples
	}
	slot := ringStartSlots - 1 - min(bits.TrailingZeros64(n.random.Uint64()), ringStartSlots-1)
	return routing.Time(2*periods+slot)*n.helloPeriod/2 + n.randomDelay(n.helloPeriod/2)
}

// scheduleJoin runs when a neighbour becomes active. All nodes near that neighbour learn this from the same
// hello, so each delays its request by a random time.
func (n *node) scheduleJoin() {
	if len(n.vset) == 0 && n.joinAt == routing.Never {
		n.joinAt = n.now + n.randomDelay(n.helloJitter)
		n.wakeBy(n.joinAt)
	}
}

func (n *node) vsetChanged() {
	n.rejoins, n.joinAt = 0, routing.Never
	if len(n.vset) < n.vsetSize {
		n.scheduleRejoin()
	}
}

// scheduleRejoin schedules a repetition of the join. A change of the vset cancels it (section 3.3.2).
func (n *node) scheduleRejoin() {
	if n.joinAt == routing.Never {
		n.joinAt = n.now + 2*n.answerWait<<min(n.rejoins, maxRejoinDoublings) + n.randomDelay(n.answerWait)
		n.wakeBy(n.joinAt)
	}
}

func (n *node) hasProxy() bool {
	return slices.ContainsFunc(n.neighbors, func(peer *neighbor) bool { return peer.active })
}

func (n *node) tickJoin() {
	if !n.active && n.expiredOrArm(n.startRingAt) && !n.hasProxy() {
		n.activate()
	}
	if !n.expiredOrArm(n.joinAt) {
		return
	}
	n.joinAt = routing.Never
	if !n.hasProxy() {
		return
	}
	n.request(n.self)
	if len(n.vset) == 0 {
		n.joinAt = n.now + n.answerWait + n.randomDelay(n.answerWait/4)
		n.wakeBy(n.joinAt)
		return
	}
	// The request for our own identifier reaches only one side of the ring. The vset members know the other
	// side.
	for _, member := range n.vset {
		n.request(member)
	}
	n.rejoins++
	if len(n.vset) < n.vsetSize {
		n.scheduleRejoin()
	}
}

// finishJoin makes the node active once its virtual neighbours have answered.
func (n *node) finishJoin() {
	if !n.active && len(n.vset) > 0 && !slices.ContainsFunc(n.candidates, candidate.likelyToJoin) {
		n.activate()
	}
}

// activate makes the node active. With early-hello it also sends the next hello sooner, so that the ring grows
// by more than one hop in a period.
func (n *node) activate() {
	n.active = true
	if !n.earlyHello {
		return
	}
	n.nextHello = min(n.nextHello, n.now+n.randomDelay(n.helloJitter/4))
	n.helloSlot = n.nextHello + n.randomDelay(n.helloPeriod) - n.helloPeriod
	n.wakeBy(n.nextHello)
}
