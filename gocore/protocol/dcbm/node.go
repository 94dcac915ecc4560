package dcbm

import (
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// node is a sensor, or the sink.
type node struct {
	settings
	self, sinkAddress routing.Address
	random            *rand.Rand
	hopCost           distance
	interest          string
	seen              seenPackets

	// sink is nil at a sensor. The fields after it are used only at a sensor.
	sink     *sink
	election election
	paths    paths
	active   activeSources
	cache    []cached
	outbox   outbox
	sequence uint16
	// published counts the distances that this node has published.
	published uint32
	exhausted bool

	wake routing.Time

	// These fields belong to the current event.
	now    routing.Time
	energy float64
	out    *routing.Actions
	header wire.Writer
}

func newNode(config routing.Config) *node {
	n := &node{settings: newSettings(config), self: config.Address, random: config.Rand(), hopCost: hopCostOf(config.Address), wake: routing.Never}
	// The number starts at random, because other nodes may remember the numbers from before a restart.
	n.sequence = uint16(n.random.Uint32())
	return n
}

// Handle implements [routing.Core].
func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	n.now, n.energy, n.out = ev.Now, ev.Energy, out
	if ev.Kind == routing.Start {
		n.sinkAddress = ev.Destination.Address
		if n.sinkAddress == n.self {
			n.sink = newSink(n)
		}
	}
	// This is evaluated at every event, because a battery can be recharged.
	exhausted := n.sink == nil && (n.energy <= n.reserve || ev.Kind == routing.Stop)
	if exhausted && !n.exhausted {
		n.shutDown()
	}
	n.exhausted = exhausted
	switch ev.Kind {
	case routing.Originate:
		n.originate(ev)
	case routing.Heard:
		n.hear(ev)
	case routing.Transmitted:
		n.transmitted(ev)
	case routing.SetInterest:
		if n.sink == nil {
			break
		}
		if changed := n.learnInterest(string(ev.Header)); changed {
			n.sink.refreshSoon()
		}
	case routing.Wake:
		n.wake = routing.Never
		n.runTimers()
	}
	if next := n.nextTimer(); next < n.wake {
		n.wake = next
		out.WakeAt(next)
	}
}

func (n *node) hear(ev *routing.Event) {
	var m message
	if !m.unpack(ev.Header) || (m.kind == kindData) != ev.Payload.Present() || m.kind == kindData && ev.Cast == routing.Broadcast {
		n.out.Reject(ev)
		return
	}
	switch {
	case m.kind == kindData:
		n.hearData(ev, &m)
	case n.sink != nil:
		n.sink.hear(&m)
	case n.exhausted:
	case m.kind == kindMSG1:
		n.hearMSG1(ev.Peer, &m)
	case m.kind == kindMSG2:
		n.hearMSG2(ev.Peer, &m)
	case m.kind == kindDown:
		n.hearDown(ev.Peer)
	case ev.Cast == routing.Unicast:
		n.hearAhead(&m)
	}
}

// shutDown sends Down as the node's last message (H6), and clears its routing state.
func (n *node) shutDown() {
	if n.paths.activeNextHop() != nil {
		n.send(routing.Everyone, &message{kind: kindDown})
	}
	for _, c := range n.cache {
		n.release(c, routing.NodeDown)
	}
	n.election, n.paths, n.cache, n.outbox = election{}, paths{}, nil, outbox{}
}

// learnInterest stores the interest, and reports whether it has changed.
func (n *node) learnInterest(interest string) bool {
	if interest == n.interest {
		return false
	}
	n.interest = interest
	n.out.ReportInterest([]byte(interest))
	return true
}

func (n *node) runTimers() {
	n.seen.expire(n.now)
	if n.sink != nil {
		n.sink.runTimers()
		return
	}
	if n.now >= n.election.closesAt() {
		n.closeWindow()
	}
	if n.now >= n.election.expiry() {
		n.election = election{}
	}
	if n.now >= n.paths.expiry() {
		n.paths = paths{}
	}
	n.active.expire(n.now)
	n.expireCache()
	if n.now >= n.outbox.dueAt() {
		n.flush()
	}
}

func (n *node) nextTimer() routing.Time {
	if n.sink != nil {
		return min(n.seen.expiry(), n.sink.nextTimer())
	}
	next := min(n.seen.expiry(), n.election.closesAt(), n.election.expiry(), n.paths.expiry(), n.active.expiry(), n.outbox.dueAt())
	for i := range n.cache {
		next = min(next, n.cache[i].deadline)
	}
	return next
}

func (n *node) send(to routing.Address, m *message) {
	m.pack(&n.header)
	n.out.Send(to, n.header.Bytes(), routing.Payload{})
}

func (n *node) randomDelay(longest routing.Time) routing.Time {
	return routing.Time(n.random.Int64N(int64(longest) + 1))
}
