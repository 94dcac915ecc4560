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

	links        addressMap[link]
	nextHello    routing.Time
	outbox       outbox
	table        table
	reversePaths map[uint32]reversePath
	held         held

	triangulation
	startUp
	joining
	maintenance
	failureProtocol
	mobility
	vpod      vpod
	directory directory

	// wake is the earliest timer, and wakeAsked is the wake-up time that the host was last given.
	wake, wakeAsked routing.Time

	// The current event, and buffers that avoid allocations.
	now       routing.Time
	out       *routing.Actions
	writer    wire.Writer
	incoming  hello
	otherStar delaunay.Star
	sites     []site
}

// stage is the progress of a node's first join.
type stage uint8

const (
	waiting stage = iota // for a token, or for the end of the election
	attaching
	joined
)

func newNode(config routing.Config) *node {
	n := &node{
		settings:     newSettings(config),
		self:         site{Address: config.Address},
		random:       config.Rand(),
		table:        newTable(),
		reversePaths: map[uint32]reversePath{},
		wake:         routing.Never,
		wakeAsked:    routing.Never,
	}
	n.nextRound, n.recoveryInfoDue, n.joinAt = routing.Never, routing.Never, routing.Never
	return n
}

// Handle implements [routing.Core].
func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	n.now, n.out = ev.Now, out
	switch ev.Kind {
	case routing.Start:
		n.initCoordinates(&ev.Position)
		n.startElection(0)
		n.nextHello = routing.Never
		n.triggerHello()
	case routing.Stop:
		n.leave()
		return
	case routing.Originate:
		n.originate(&ev.Destination, ev.Payload)
	case routing.Heard:
		valid := n.hear(ev)
		if !valid {
			out.Reject(ev)
			return
		}
	case routing.Transmitted:
		if kindOf(ev.Header) == kindData {
			n.dataTransmitted(ev)
		} else {
			n.controlTransmitted(ev)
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

// hear handles a frame. If the frame is malformed, it changes nothing and returns false.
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
		from := n.hearFrom(ev.Peer)
		n.forward(&p, ev.Payload, from)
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
		from := n.hearFrom(ev.Peer)
		if from != nil {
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
		arrived := n.followPath(m, from)
		if arrived {
			n.hearRequest(m)
		}
	case kindReply:
		arrived := n.routeReply(m, from)
		if arrived {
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
		case kindRecoveryInfo:
			n.hearRecoveryInfo(m)
		case kindAdjustment:
			n.hearAdjustment(m)
		}
	}
}

// tick runs the timers that have expired, and each other timer requests its wake-up again. Timers
// that need not be exact request none, and run with the next hello.
func (n *node) tick(position *routing.Position) {
	n.wake, n.wakeAsked = routing.Never, routing.Never
	n.tickLinks()
	n.tickPaths()
	n.tickCandidates()
	n.tickStartUp()
	n.tickJoin()
	n.tickMaintenance()
	n.tickRecoveryInfo()
	n.tickOutbox()
	n.tickHeld()
	if n.pollTimer(n.nextHello) {
		n.followPosition(position)
		n.stepVPoD()
		n.tickDirectory()
		n.sendHello()
	}
}

// pollTimer reports whether a timer has expired. If it has not, pollTimer schedules a wake-up for
// it.
func (n *node) pollTimer(at routing.Time) bool {
	if n.now < at {
		n.wake = min(n.wake, at)
	}
	return n.now >= at
}

// startTimer schedules a wake-up after the wait, and returns its time.
func (n *node) startTimer(wait routing.Time) routing.Time {
	n.wake = min(n.wake, n.now+wait)
	return n.now + wait
}

// randomTime returns a time that is uniformly distributed from low to high.
func (n *node) randomTime(low, high routing.Time) routing.Time {
	return low + routing.Time(n.random.Int64N(int64(high-low)+1))
}

// hash32 is a bijective hash.
func hash32(x uint32) uint32 {
	x = (x ^ x>>15) * 0x2c1b3c6d
	x = (x ^ x>>12) * 0x297a2d39
	return x ^ x>>15
}
