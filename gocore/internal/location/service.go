package location

import (
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// service is one node's part of the service, around its core.
type service struct {
	settings
	address routing.Address
	random  *rand.Rand

	core     routing.Core
	payloads payloadTable

	links links
	// homes is in the order of their hashes. This node is one unless enough are lower.
	homes []home
	pulse uint8
	publisher

	records cache.Map[routing.Address, fix]
	cache   cache.Map[routing.Address, cached]
	trails  cache.Map[routing.Address, trail]
	serial  uint16
	lookups []*lookup
	waiting int // packets in all lookups

	lastAdvert, advertDue, nextTick, lookupsDue, coreWake routing.Time
	// wakeAsked is the time that the host knows of.
	wakeAsked routing.Time

	// The event in hand as the core gets it, and scratch space that spares allocations.
	now      routing.Time
	event    routing.Event
	out      *routing.Actions
	coreOut  routing.Actions
	incoming message
	listings []listing
	writer   wire.Writer
}

func newService(config routing.Config, dimensions int, core routing.Core) *service {
	// The core draws from the stream of config itself.
	config.Seed = ^config.Seed
	s := &service{
		settings: newSettings(config, dimensions), address: config.Address, random: config.Rand(), core: core,
		lookupsDue: routing.Never, coreWake: routing.Never, wakeAsked: routing.Never,
	}
	s.records = cache.New[routing.Address, fix](maxRecords, s.fixLife)
	s.cache = cache.New[routing.Address, cached](maxCached, s.fixLife)
	s.trails = cache.New[routing.Address, trail](maxTrails, s.trailLife)
	// Other nodes may remember the numbers from before a restart.
	s.serial, s.edition = uint16(s.random.Uint32()), uint8(s.random.Uint32())
	return s
}

// Handle implements [routing.Core].
func (s *service) Handle(ev *routing.Event, out *routing.Actions) {
	s.event, s.now, s.out = *ev, ev.Now, out
	switch ev.Kind {
	case routing.Start:
		s.start()
	case routing.Originate:
		s.originate(ev.Destination, ev.Payload)
	case routing.Heard:
		s.hear(ev)
	case routing.Transmitted:
		s.transmitted(ev)
	case routing.Wake:
		s.wake()
	default:
		s.callCore()
		s.obeyCore()
	}
	if ev.Kind == routing.Stop {
		return
	}
	if s.lookupsDue <= s.now {
		s.runLookups()
	}
	if next := min(s.coreWake, s.advertDue, s.nextTick, s.nextEdition, s.lookupsDue); next != s.wakeAsked {
		s.wakeAsked = next
		out.WakeAt(next)
	}
}

func (s *service) start() {
	s.expireHomes()
	s.postponeAdvert()
	s.lastAdvert -= s.period // the first hello takes one along
	s.lastAt, s.lastTick, s.published = s.here(), s.now, s.here()
	// By the first edition a tick has measured the speed.
	s.nextTick = s.now + s.upTo(s.period)
	s.nextEdition = s.nextTick + s.period
	s.callCore()
	s.obeyCore()
}

func (s *service) wake() {
	s.wakeAsked = routing.Never
	if s.now >= s.nextTick {
		s.nextTick = s.now + s.period
		s.expireLinks()
		s.expireHomes()
		s.records.Expire(s.now)
		s.cache.Expire(s.now)
		s.trails.Expire(s.now)
		s.followSelf()
	}
	if s.now >= s.nextEdition {
		s.publish()
	}
	if s.now >= s.coreWake {
		s.coreWake = routing.Never
		s.callCore()
		s.obeyCore()
	}
	if s.now >= s.advertDue {
		s.advertiseAlone()
	}
}

func (s *service) hear(ev *routing.Event) {
	m := &s.incoming
	// How long the frame queued is unknown, so a fix is at least as old as this makes it.
	header, sound := m.read(ev.Header, ev.Peer, s.now-s.frameTime, s.dimensions)
	if !sound || !ev.Peer.IsNode() || ev.Peer == s.address || !m.kind.fits(ev) {
		s.out.Reject(ev)
		return
	}
	if m.kind.hasCore() {
		s.event.Header, s.event.Payload = header, s.payloads.lend(carried{ev.Payload, m.stamp()})
		if s.callCore(); s.coreRejected() {
			s.obeyCore()
			return
		}
	}
	s.noteLink(ev.Peer, true)
	if m.kind != kindCore {
		s.learn(&m.fix)
	}
	switch {
	case m.kind == kindCore, ev.Cast == routing.Overheard:
	case m.kind == kindAdvert, m.kind == kindCoreAdvert:
		s.hearAdvert(m)
	case m.kind == kindStamped:
		s.leaveTrail(m, ev.Peer)
	default:
		s.hearControl(m, ev.Peer)
	}
	if m.kind.hasCore() {
		s.obeyCore()
	}
}

// fits reports whether a frame of this kind could have arrived in that way.
func (k kind) fits(ev *routing.Event) bool {
	switch k {
	case kindCore:
		return true
	case kindStamped:
		return ev.Payload.Present() || ev.Cast == routing.Overheard
	}
	return !ev.Payload.Present() && (ev.Cast == routing.Broadcast) == (k == kindAdvert || k == kindCoreAdvert)
}

func (s *service) transmitted(ev *routing.Event) {
	if ev.Result != routing.Congested {
		s.noteLink(ev.Peer, ev.Result == routing.Acknowledged)
	}
	m := &s.incoming
	switch header, sound := m.read(ev.Header, s.address, s.now-s.frameTime, s.dimensions); {
	case sound && m.kind.hasCore():
		s.event.Header, s.event.Payload = header, s.payloads.lend(carried{ev.Payload, m.stamp()})
		s.callCore()
		s.obeyCore()
	case sound && m.kind != kindAdvert && ev.Result == routing.Unacknowledged && !ev.Payload.Present():
		s.resend(m, ev.Peer)
	default:
		s.out.Drop(ev.Payload, routing.LinkFailed)
	}
}

// send transmits a frame of the service's own.
func (s *service) send(to routing.Address, m *message) {
	m.write(&s.writer, s.now)
	s.out.Send(to, s.writer.Bytes(), routing.Payload{})
}

// upTo draws a time from zero to most.
func (s *service) upTo(most routing.Time) routing.Time {
	return routing.Time(s.random.Int64N(int64(most) + 1))
}
