package location

import "github.com/hopbridge/hopbridge/gocore/routing"

// hopLimitFor leaves room for detours and failed links, but soon ends a message that loops while
// hop counts are out of date.
func hopLimitFor(hops uint16) uint16 { return 2*hops + 8 }

const maxHopLimit = 2*unreachable + 8

// reversePath is the next hop back to a node, recorded from its latest stamp or look-up. Only the
// first copy to arrive is recorded, so reverse paths have no loops even if packets do.
type reversePath struct {
	nextHop routing.Address
	serial  uint16
	// corrected says that this node has already sent a correction for that stamp.
	corrected bool
}

func (s *service) recordReversePath(m *message, from routing.Address) {
	if old, found := s.reversePaths.Get(m.fix.node); m.fix.node != s.address && (!found || int16(m.serial-old.serial) > 0) {
		s.reversePaths.Put(m.fix.node, reversePath{nextHop: from, serial: m.serial}, s.now)
	}
}

// hearControl handles a publication, a look-up or an answer that was sent to this node.
func (s *service) hearControl(m *message, from routing.Address) {
	if l := s.links.find(from); l != nil && m.kind != kindAnswer {
		// If two nodes route through each other, this update breaks the loop at once.
		s.hearDistance(l, m.to, m.hops)
	}
	switch {
	case m.kind == kindLookup:
		s.recordReversePath(m, from)
		answered := s.answerLookup(m)
		if !answered && m.to != s.address {
			s.forwardToServer(m)
		}
	case m.kind == kindPublish && m.to == s.address:
		s.storeRecord(&m.fix)
	case m.kind == kindPublish:
		s.forwardToServer(m)
	case m.to == s.address:
		s.hearAnswer(&m.fix)
	default:
		s.forwardAnswer(m)
	}
}

// sendToServer originates a message for a server, and reports whether there is a route.
func (s *service) sendToServer(m *message) bool {
	_, hops := s.routeTo(m.to)
	m.budget = hopLimitFor(hops)
	return s.forwardToServer(m)
}

func (s *service) forwardToServer(m *message) bool {
	next, hops := s.routeTo(m.to)
	m.hops = hops
	if next == routing.Nobody || m.budget == 0 {
		return false
	}
	m.budget--
	s.send(next, m)
	return true
}

func (s *service) answer(to routing.Address, f fix) {
	s.forwardAnswer(&message{kind: kindAnswer, to: to, budget: maxHopLimit, fix: f})
}

func (s *service) forwardAnswer(m *message) {
	if t, found := s.reversePaths.Get(m.to); found && m.budget > 0 {
		m.budget--
		s.send(t.nextHop, m)
	}
}

// resend handles a message that a neighbour did not acknowledge. An answer has only its reverse
// path, so it is repeated only after the link's first failure.
func (s *service) resend(m *message, neighbor routing.Address) {
	if m.kind != kindAnswer {
		s.forwardToServer(m)
		return
	}
	if l := s.links.find(neighbor); l != nil && l.failures == 1 {
		s.forwardAnswer(m)
	}
}
