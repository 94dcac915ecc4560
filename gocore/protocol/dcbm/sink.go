package dcbm

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// sink starts the cycles (section 2.2.5.5).
type sink struct {
	*node
	// next is the number of the next cycle. started is false until the first cycle.
	next    cycle
	started bool
	sources sourceMonitor

	globalAt, checkAt routing.Time
	// quietUntil is when the last refresh has had time to take effect.
	quietUntil routing.Time
	// last is the MSG1 of the latest refresh. repeats counts its remaining cycles, and repeatAt is when the
	// next one starts.
	last     message
	repeats  int
	repeatAt routing.Time

	// cheapest is the smallest link cost that a neighbour has shown since the last cycle, or 0.
	cheapest distance
	gamma    float32

	refreshes [first + 1]int
}

// newSink delays the first cycle, so that the sink's neighbours have time to start.
func newSink(n *node) *sink {
	return &sink{node: n, sources: sourceMonitor{}, globalAt: n.now + n.cycleGap, gamma: float32(n.window.Seconds())}
}

// collect is line M.
func (s *sink) collect(m *message, payload routing.Payload) {
	s.noteCost(m.distance)
	if isNew := s.seen.record(m.packet, 0, s.now+s.packetTimeout); !isNew {
		s.out.Discard(payload)
		return
	}
	s.out.Deliver(payload)
	s.sources.arrive(m.packet, s.now)
}

func (s *sink) hear(m *message) {
	if m.kind == kindDown {
		return
	}
	// A cycle number that the sink has not reached yet must be from before the sink restarted.
	if !s.next.after(m.cycle) {
		s.next = m.cycle + 1
		s.refreshSoon()
	}
	s.noteCost(m.distance)
}

// noteCost records the sink's only information about its nodes' energy: a neighbour's distance is at least that
// neighbour's link cost.
func (s *sink) noteCost(d distance) {
	if d > 0 && (s.cheapest == 0 || d < s.cheapest) {
		s.cheapest = d
	}
}

func (s *sink) refreshSoon() { s.globalAt = min(s.globalAt, max(s.now, s.repeatAt)) }

func (s *sink) nextTimer() routing.Time {
	next := s.globalAt
	if s.repeats > 0 {
		next = min(next, s.repeatAt)
	}
	if len(s.sources) > 0 {
		next = min(next, max(s.checkAt, s.quietUntil, s.now))
	}
	return next
}

func (s *sink) runTimers() {
	switch {
	case s.now >= s.globalAt && !s.started:
		s.started = true
		s.startRefresh(message{scope: first}, 1)
		// The first cycle gives each node only one path, which may not be the shortest, so a second follows
		// soon.
		s.globalAt = s.quietUntil
	case s.now >= s.globalAt:
		s.startRefresh(message{scope: global}, 1) // O5
	case s.repeats > 0 && s.now >= s.repeatAt:
		s.repeats--
		s.startCycle()
	case s.now >= max(s.checkAt, s.quietUntil):
		s.checkAt = s.now + s.cycleGap
		s.checkDelivery()
	}
}

// checkDelivery is N and O.
func (s *sink) checkDelivery() {
	silent := s.sources.check(s.now, &s.settings)
	switch {
	case !silent.due:
	case s.limited && silent.count == 1 && silent.isFirstRefresh:
		s.startRefresh(message{scope: limited, source: silent.source, ttl: s.ttl, maxTTL: s.ttl}, s.cycles)
	default:
		s.startRefresh(message{scope: global}, s.cycles)
	}
}

func (s *sink) startRefresh(m message, cycles int) {
	s.refreshes[m.scope]++
	s.last, s.repeats = m, cycles-1
	if m.scope == global {
		s.globalAt = s.now + s.refresh // O4, O7
	}
	s.startCycle()
}

func (s *sink) startCycle() {
	m := s.last
	m.kind, m.cycle, m.interest = kindMSG1, s.next, s.interest
	if s.delayed && m.scope != first {
		m.gamma = s.chooseGamma()
	}
	s.send(routing.Everyone, &m)
	if m.scope != first {
		s.send(routing.Everyone, &message{kind: kindMSG2, cycle: s.next})
	}
	s.next++
	s.repeatAt, s.quietUntil = s.now+s.cycleGap, s.now+s.refreshGap
}

// chooseGamma makes the delay of the cheapest link equal to one window, so that cycles do not slow down as
// batteries drain and costs grow (section 2.3).
func (s *sink) chooseGamma() float32 {
	if s.byEnergy && s.cheapest > 0 {
		s.gamma = float32(min(max(s.window.Seconds()/float64(s.cheapest), math.SmallestNonzeroFloat32), math.MaxFloat32))
	}
	s.cheapest = 0
	return s.gamma
}
