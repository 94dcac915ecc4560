package location

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Reasons that a packet is lost before the core sees it.
const (
	// locationUnknown means that the destination's position was not found in time.
	locationUnknown routing.Reason = "location-unknown"
	// lookupQueueFull means that the packet was dropped to make room for a newer one.
	lookupQueueFull routing.Reason = "lookup-queue-full"
)

// lookup is a search for one node's position. It lasts while packets wait for it.
type lookup struct {
	wanted  routing.Address
	packets []waiting // oldest first
	tries   int
	nextTry routing.Time
}

type waiting struct {
	payload routing.Payload
	since   routing.Time
}

func (s *service) lookupFor(node routing.Address) *lookup {
	for _, l := range s.lookups {
		if l.wanted == node {
			return l
		}
	}
	return nil
}

func (s *service) originate(to routing.Destination, payload routing.Payload) {
	if to.Kind != routing.ToNode {
		s.originateInCore(to, stampedPayload{payload: payload})
		return
	}
	if to.Address == s.address {
		s.originateInCore(routing.Destination{Address: s.address, Position: s.event.Position}, stampedPayload{payload: payload})
		return
	}
	if entry, found := s.latest(to.Address); found && (s.isCurrent(&entry.fix) || s.now < entry.usableUntil) {
		s.dispatch(&entry, payload)
		return
	}
	if s.waiting == maxWaiting {
		s.makeRoom()
	}
	l := s.lookupFor(to.Address)
	if l == nil {
		l = &lookup{wanted: to.Address, nextTry: s.now}
		s.lookups = append(s.lookups, l)
		s.lookupsDue = s.now
	}
	l.packets = append(l.packets, waiting{payload, s.now})
	s.waiting++
}

// makeRoom drops a packet from the longest queue, so that a flow to a node that does not exist
// cannot starve the other flows.
func (s *service) makeRoom() {
	s.dropOldest(slices.MaxFunc(s.lookups, func(a, b *lookup) int { return cmp.Compare(len(a.packets), len(b.packets)) }), lookupQueueFull)
	s.lookupsDue = s.now
}

func (s *service) dropOldest(l *lookup, reason routing.Reason) {
	s.out.Drop(l.packets[0].payload, reason)
	l.packets = l.packets[1:]
	s.waiting--
}

// dispatch gives the core a packet with a position, and with a stamp if one is due.
func (s *service) dispatch(entry *cacheEntry, payload routing.Payload) {
	packet := stampedPayload{payload: payload}
	if own := s.ownFix(); s.now >= entry.nextStamp && own.at.Dimensions() <= maxStampDimensions {
		s.serial++
		packet.stamp = stamp{own, s.serial, entry.edition}
		entry.nextStamp = s.now + s.period
	}
	s.cache.Put(entry.node, *entry, s.now)
	s.originateInCore(routing.Destination{Address: entry.node, Position: s.positionOf(&entry.at), Age: s.now - entry.taken}, packet)
}

func (s *service) runLookups() {
	s.lookupsDue = routing.Never
	for _, l := range s.lookups {
		s.advanceLookup(l)
		if len(l.packets) > 0 {
			s.lookupsDue = min(s.lookupsDue, l.nextTry, l.packets[0].since+s.packetTimeout)
		}
	}
	s.lookups = slices.DeleteFunc(s.lookups, func(l *lookup) bool { return len(l.packets) == 0 })
}

func (s *service) advanceLookup(l *lookup) {
	entry, found := s.latest(l.wanted)
	if found && (s.isCurrent(&entry.fix) || l.tries >= replicas && s.now >= l.nextTry) {
		if !s.isCurrent(&entry.fix) {
			entry.usableUntil = s.now + s.grace
		}
		for _, p := range l.packets {
			s.dispatch(&entry, p.payload)
		}
		s.waiting -= len(l.packets)
		l.packets = nil
	}
	for len(l.packets) > 0 && s.now-l.packets[0].since >= s.packetTimeout {
		s.dropOldest(l, locationUnknown)
	}
	if len(l.packets) > 0 && s.now >= l.nextTry {
		s.sendLookup(l)
	}
}

// sendLookup asks the wanted node's servers in turn, the nearer one first. The timeout doubles
// after each round, up to two hello periods.
func (s *service) sendLookup(l *lookup) {
	type choice struct {
		server routing.Address
		hops   uint16
	}
	choices := make([]choice, 0, replicas)
	for _, server := range s.serversOf(l.wanted) {
		if next, hops := s.routeTo(server); next != routing.Nobody && server != s.address {
			choices = append(choices, choice{server, hops})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.hops, b.hops) })
	wait := s.answerWait
	if len(choices) > 0 {
		c := choices[l.tries%len(choices)]
		s.serial++
		s.sendToServer(&message{kind: kindLookup, to: c.server, wanted: l.wanted, serial: s.serial, fix: s.ownFix()})
		wait += 8 * routing.Time(c.hops) * s.frameTime
	}
	wait = max(wait, min(wait<<min(l.tries/replicas, 8), 2*s.period))
	l.tries++
	l.nextTry = s.now + wait + s.randomDelay(wait/4)
}

// answerLookup answers a look-up if this node can, and reports whether it did. The server answers
// with any fix that it has. An intermediate node answers only if the fix's lease has not expired.
func (s *service) answerLookup(m *message) bool {
	entry, found := s.latest(m.wanted)
	if m.wanted == s.address {
		entry.fix = s.ownFix()
	} else if !found || m.to != s.address && s.now >= entry.taken+entry.lease {
		return false
	}
	s.answer(m.fix.node, entry.fix)
	return true
}

// hearAnswer ends the wait for an answer. If the fix has expired, the look-up then asks the next
// server at once, or uses the fix if all have been asked.
func (s *service) hearAnswer(f *fix) {
	if _, found := s.latest(f.node); found {
		if l := s.lookupFor(f.node); l != nil {
			l.nextTry, s.lookupsDue = s.now, s.now
		}
	}
}
