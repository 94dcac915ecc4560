package location

import (
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// service is the location service of one node. It wraps the node's core.
type service struct {
	settings
	address routing.Address
	random  *rand.Rand

	core     routing.Core
	payloads payloadTable

	links links
	// servers is sorted by hash. It includes this node unless enough other nodes have lower hashes.
	servers   []server
	heartbeat uint8
	publisher

	records      cache.Map[routing.Address, fix]
	cache        cache.Map[routing.Address, cacheEntry]
	reversePaths cache.Map[routing.Address, reversePath]
	serial       uint16
	lookups      []*lookup
	waiting      int // packets in all lookups

	lastAdvert, advertDue, nextTick, lookupsDue, coreWake routing.Time
	// wakeAsked is the wake-up time that the host was last given.
	wakeAsked routing.Time

	// The current event as the core gets it, and buffers that avoid allocations.
	now      routing.Time
	event    routing.Event
	out      *routing.Actions
	coreOut  routing.Actions
	incoming message
	listings []listing
	writer   wire.Writer
}

func newService(config routing.Config, dimensions int, core routing.Core) *service {
	// The core uses the original seed, so the service needs a different random stream.
	config.Seed = ^config.Seed
	s := &service{
		settings: newSettings(config, dimensions), address: config.Address, random: config.Rand(), core: core,
		lookupsDue: routing.Never, coreWake: routing.Never, wakeAsked: routing.Never,
	}
	s.records = cache.New[routing.Address, fix](maxRecords, s.fixLifetime)
	s.cache = cache.New[routing.Address, cacheEntry](maxCached, s.fixLifetime)
	s.reversePaths = cache.New[routing.Address, reversePath](maxReversePaths, s.reversePathLifetime)
	// The sequence numbers start at random, because other nodes may remember those from before a
	// restart.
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
		s.applyCoreActions()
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
	s.expireServers()
	s.postponeAdvert()
	s.lastAdvert -= s.period // so that the first hello carries an advert
	s.lastAt, s.lastTick, s.published = s.here(), s.now, s.here()
	// The first publication follows the first tick, which measures the speed.
	s.nextTick = s.now + s.randomDelay(s.period)
	s.nextEdition = s.nextTick + s.period
	s.callCore()
	s.applyCoreActions()
}

func (s *service) wake() {
	s.wakeAsked = routing.Never
	if s.now >= s.nextTick {
		s.nextTick = s.now + s.period
		s.expireLinks()
		s.expireServers()
		s.records.Expire(s.now)
		s.cache.Expire(s.now)
		s.reversePaths.Expire(s.now)
		s.checkOwnPosition()
	}
	if s.now >= s.nextEdition {
		s.publish()
	}
	if s.now >= s.coreWake {
		s.coreWake = routing.Never
		s.callCore()
		s.applyCoreActions()
	}
	if s.now >= s.advertDue {
		s.sendStandaloneAdvert()
	}
}

func (s *service) hear(ev *routing.Event) {
	m := &s.incoming
	// The frame's queueing delay is unknown, so the age of a fix is a lower bound.
	header, valid := m.read(ev.Header, ev.Peer, s.now-s.frameTime, s.dimensions)
	if !valid || !ev.Peer.IsNode() || ev.Peer == s.address || !m.kind.fits(ev) {
		s.out.Reject(ev)
		return
	}
	if m.kind.hasCore() {
		s.event.Header = header
		s.event.Payload = s.payloads.add(stampedPayload{ev.Payload, m.stamp()})
		s.callCore()
		if s.coreRejected() {
			s.applyCoreActions()
			return
		}
	}
	s.recordLinkResult(ev.Peer, true)
	if m.kind != kindCore {
		s.learn(&m.fix)
	}
	switch {
	case m.kind == kindCore, ev.Cast == routing.Overheard:
	case m.kind == kindAdvert, m.kind == kindCoreAdvert:
		s.hearAdvert(m)
	case m.kind == kindStamped:
		s.recordReversePath(m, ev.Peer)
	default:
		s.hearControl(m, ev.Peer)
	}
	if m.kind.hasCore() {
		s.applyCoreActions()
	}
}

// fits reports whether the event's payload and cast are valid for a frame of this kind.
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
		s.recordLinkResult(ev.Peer, ev.Result == routing.Acknowledged)
	}
	m := &s.incoming
	header, valid := m.read(ev.Header, s.address, s.now-s.frameTime, s.dimensions)
	switch {
	case valid && m.kind.hasCore():
		s.event.Header = header
		s.event.Payload = s.payloads.add(stampedPayload{ev.Payload, m.stamp()})
		s.callCore()
		s.applyCoreActions()
	case valid && m.kind != kindAdvert && ev.Result == routing.Unacknowledged && !ev.Payload.Present():
		s.resend(m, ev.Peer)
	default:
		s.out.Drop(ev.Payload, routing.LinkFailed)
	}
}

// send transmits a frame that has no header of the core.
func (s *service) send(to routing.Address, m *message) {
	m.write(&s.writer, s.now)
	s.out.Send(to, s.writer.Bytes(), routing.Payload{})
}

// randomDelay returns a time that is uniformly distributed from zero to most.
func (s *service) randomDelay(most routing.Time) routing.Time {
	return routing.Time(s.random.Int64N(int64(most) + 1))
}
