package vrr

import (
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// node is the core of one node.
type node struct {
	settings
	self   routing.Address
	id     uint32
	random *rand.Rand

	// The physical neighbourhood.
	neighbors    []*neighbor // by address
	twoHopPaths  int
	queued       int // messages in all outboxes
	recentFrames recentFrames
	sequence     uint16
	hellosSent   uint64
	// nextHello is helloSlot plus a random jitter.
	helloSlot, nextHello routing.Time

	// The ring.
	active bool
	joining
	vset            []routing.Address // by address
	candidates      []candidate
	paths           []*path // by endpoint A, then identifier
	lastPathID      uint16
	tornDown        []tornDown
	reverseRoutes   []reverseRoute   // by address
	representatives []representative // closest to zero first

	held []held

	// table is the routing table, an index of the routes in neighbors and paths.
	table table

	// wake is the time of the earliest timer, and wakeAsked is the last wake-up requested from the host.
	wake, wakeAsked routing.Time

	// The current event, and buffers that are reused to avoid allocations.
	now                routing.Time
	out                *routing.Actions
	writer             wire.Writer
	incoming, outgoing hello
}

func newNode(config routing.Config) *node {
	random := config.Rand()
	return &node{
		settings: newSettings(config),
		self:     config.Address,
		id:       Identifier(config.Address),
		random:   random,
		// The numbers start at random, because other nodes may remember those from before a restart.
		sequence:   uint16(random.Uint32()),
		lastPathID: uint16(random.Uint32()),
		joining:    joining{joinAt: routing.Never},
		wake:       routing.Never,
		wakeAsked:  routing.Never,
	}
}

// Handle implements [routing.Core].
func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	n.now, n.out = ev.Now, out
	switch ev.Kind {
	case routing.Start:
		n.helloSlot = n.now + n.randomDelay(n.helloPeriod)
		n.nextHello, n.startRingAt = n.helloSlot, n.now+n.ringStartDelay()
		n.wakeBy(n.nextHello)
	case routing.Stop:
		if n.farewell {
			n.sendFarewell()
		}
	case routing.Originate:
		n.originate(&ev.Destination, ev.Payload)
	case routing.Heard:
		wellFormed := n.hear(ev)
		if !wellFormed {
			out.Reject(ev)
		}
	case routing.Transmitted:
		if !kindOf(ev.Header).isData() {
			n.controlTransmitted(ev)
		} else if ev.Result == routing.Unacknowledged {
			n.dataUnacknowledged(ev)
			n.updateVset()
		}
	case routing.Wake:
		n.tick()
	}
	if n.wake != n.wakeAsked {
		n.wakeAsked = n.wake
		out.WakeAt(n.wake)
	}
}

// hear processes a received frame. If the frame is malformed, hear changes nothing and returns false.
func (n *node) hear(ev *routing.Event) bool {
	k := kindOf(ev.Header)
	if !ev.Peer.IsNode() || ev.Peer == n.self || k.isData() != ev.Payload.Present() || (k == kindHello) != (ev.Cast == routing.Broadcast) {
		return false
	}
	switch {
	case k.isData():
		var d data
		if !d.unpack(ev.Header) || d.waits > 0 && n.hold == 0 {
			return false
		}
		n.hearData(&d, ev.Payload, ev.Peer)
		return true
	case k == kindHello:
		if !n.incoming.unpack(ev.Header) {
			return false
		}
		n.hearHello(ev.Peer, &n.incoming)
	default:
		var m message
		if !m.unpack(ev.Header) {
			return false
		}
		duplicate := n.recordFrame(k, ev)
		if !duplicate {
			n.hearControl(&m, ev.Peer)
		}
	}
	n.updateVset()
	return true
}

func (n *node) hearControl(m *message, sender routing.Address) {
	if peer := n.inPset(sender); peer != nil {
		peer.lastHeard = n.now
	}
	n.learnReverseRoutes(m, sender)
	switch m.kind {
	case kindSetupReq:
		if reason := m.trail.arrive(n.self); reason == "" {
			n.routeSetupReq(m, sender)
		}
	case kindSetupFail:
		if reason := m.trail.arrive(n.self); reason == "" {
			n.routeSetupFail(m, sender)
		}
	case kindSetup:
		n.hearSetup(m, sender)
	case kindTeardown:
		n.hearTeardown(m, sender)
	case kindRepair:
		n.hearRepair(m, sender)
	case kindRepaired:
		n.hearRepaired(m, sender)
	}
}

// updateVset runs at the end of each event that may have changed the vset or its candidates.
func (n *node) updateVset() {
	n.askCandidates()
	n.finishJoin()
}

// tick runs the timers that have expired, and the other timers request their wake-ups again. A timer that is
// set more than a hello period ahead need not request a wake-up at once, because the next hello causes an
// earlier tick.
func (n *node) tick() {
	n.wake, n.wakeAsked = routing.Never, routing.Never
	n.tickNeighbors()
	n.tickRepresentatives()
	n.tickPaths()
	n.tickReverseRoutes()
	n.tickDuplicatePaths()
	n.tickJoin()
	n.updateVset()
	n.tickHello()
	n.tickHeld()
}

// expiredOrArm reports whether a timer has expired. If not, it requests a wake-up for the timer.
func (n *node) expiredOrArm(at routing.Time) bool {
	if n.now < at {
		n.wakeBy(at)
	}
	return n.now >= at
}

func (n *node) wakeBy(at routing.Time) { n.wake = min(n.wake, at) }

// randomDelay returns a uniformly distributed time that is less than limit.
func (n *node) randomDelay(limit routing.Time) routing.Time {
	return routing.Time(n.random.Int64N(int64(limit)))
}
