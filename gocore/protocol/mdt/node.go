package mdt

import (
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/delaunay"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// node is the core of one node.
type node struct {
	settings
	// self has the coordinates that the node joined with.
	self   site
	random *rand.Rand
	stage  stage

	links     roster[link]
	nextHello routing.Time
	outbox    outbox
	table     table
	trails    map[uint32]trail
	held      held

	triangulation
	startUp
	joining
	maintenance
	testament
	movement
	vpod      vpod
	directory directory

	// wake is the earliest timer, and wakeAsked what the host knows of it.
	wake, wakeAsked routing.Time

	// The event in hand, and scratch space that spares allocations.
	now       routing.Time
	out       *routing.Actions
	writer    wire.Writer
	incoming  hello
	otherStar delaunay.Star
	sites     []site
}

// stage is how far a node is with its first join.
type stage uint8

const (
	waiting stage = iota // for its turn
	attaching
	joined
)

func newNode(config routing.Config) *node {
	n := &node{
		settings:  newSettings(config),
		self:      site{Address: config.Address},
		random:    config.Rand(),
		table:     newTable(),
		trails:    map[uint32]trail{},
		wake:      routing.Never,
		wakeAsked: routing.Never,
	}
	n.nextRound, n.willDue, n.joinAt = routing.Never, routing.Never, routing.Never
	return n
}

// Handle implements [routing.Core].
func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	n.now, n.out = ev.Now, out
	switch ev.Kind {
	case routing.Start:
		n.takeCoordinates(&ev.Position)
		n.stand(0)
		n.nextHello = routing.Never
		n.hastenHello()
	case routing.Stop:
		n.leave()
		return
	case routing.Originate:
		n.originate(&ev.Destination, ev.Payload)
	case routing.Heard:
		if !n.hear(ev) {
			out.Reject(ev)
			return
		}
	case routing.Transmitted:
		if kindOf(ev.Header) == kindData {
			n.dataEnded(ev)
		} else {
			n.controlEnded(ev)
		}
	case routing.Wake:
		n.tick(&ev.Position)
	}
	n.search()
	n.flushOutbox()
	if n.wake != n.wakeAsked {
		n.wakeAsked = n.wake
		out.WakeAt(n.wake)
	}
}

// hear takes a frame, or reports that it is malformed and changes nothing.
func (n *node) hear(ev *routing.Event) bool {
	k := kindOf(ev.Header)
	if !ev.Peer.IsNode() || ev.Peer == n.self.Address || (k == kindData) != ev.Payload.Present() || (k == kindHello) != (ev.Cast == routing.Broadcast) {
		return false
	}
	switch k {
	case kindData:
		var p packet
		if !p.unpack(ev.Header) {
			return false
		}
		p.tries = 0
		n.forward(&p, ev.Payload, n.hearFrom(ev.Peer))
	case kindHello:
		if !n.incoming.unpack(ev.Header) {
			return false
		}
		n.hearHello(ev.Peer, &n.incoming)
	default:
		var m message
		if !m.unpack(ev.Header) {
			return false
		}
		if from := n.hearFrom(ev.Peer); from != nil {
			n.hearControl(&m, from)
		}
	}
	return true
}

func (n *node) hearControl(m *message, from *link) {
	switch m.kind {
	case kindJoin:
		n.hearJoin(m, from)
	case kindSetup:
		n.hearSetup(m, from)
	case kindRequest, kindNotification:
		if n.followPath(m, from) {
			n.hearRequest(m)
		}
	case kindReply:
		if n.routeReply(m, from) {
			n.hearReply(m)
		}
	case kindNoRoute:
		n.routeNoRoute(m)
	case kindTeardown:
		n.hearTeardown(m.path, from)
	case kindDeadEnd:
		n.hearDeadEnd(m, from)
	case kindToken:
		n.hearToken(m, from)
	case kindRegister, kindLookup, kindFound:
		n.routeToDirectory(m, from)
	default:
		if m.target != n.self.Address {
			n.relay(m, from)
			return
		}
		switch m.kind {
		case kindLeave:
			n.hearLeave(m)
		case kindWill:
			n.hearWill(m)
		case kindAdjustment:
			n.hearAdjustment(m)
		}
	}
}

// tick runs the timers that have expired. The others ask again for their time.
// Those that need not be punctual do not ask, and run with the next hello.
func (n *node) tick(position *routing.Position) {
	n.wake, n.wakeAsked = routing.Never, routing.Never
	n.tickLinks()
	n.tickPaths()
	n.tickCandidates()
	n.tickStartUp()
	n.tickJoin()
	n.tickMaintenance()
	n.tickWill()
	n.tickOutbox()
	n.tickHeld()
	if n.expired(n.nextHello) {
		n.followPosition(position)
		n.stepVPoD()
		n.tickDirectory()
		n.sendHello()
	}
}

// expired reports whether a timer's time has come, and otherwise sees to it
// that the node is awake when it does.
func (n *node) expired(at routing.Time) bool {
	if n.now < at {
		n.wake = min(n.wake, at)
	}
	return n.now >= at
}

// after returns the time of a new timer, for which the node will be awake.
func (n *node) after(wait routing.Time) routing.Time {
	n.wake = min(n.wake, n.now+wait)
	return n.now + wait
}

// between draws a time from low up to high.
func (n *node) between(low, high routing.Time) routing.Time {
	return low + routing.Time(n.random.Int64N(int64(high-low)+1))
}

// mix scatters the bits of a number. No two give the same result.
func mix(x uint32) uint32 {
	x = (x ^ x>>15) * 0x2c1b3c6d
	x = (x ^ x>>12) * 0x297a2d39
	return x ^ x>>15
}
