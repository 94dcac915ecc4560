package location

import (
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// smallFrame is about the capacity of a sensor radio's frame. An advert never makes a hello longer
// than this. The link layer might fragment a longer hello, and the loss of one fragment would lose
// both the hello and the advert.
const smallFrame = 104

// canPiggyback reports whether an advert should be put in front of a broadcast of the core.
func (s *service) canPiggyback(header []byte) bool {
	here := s.here()
	size := kindSize + advertSize(here.Dimensions()) + listingSize*len(s.servers) + len(header)
	return s.now >= s.lastAdvert+s.period/2 && size <= min(s.maxFrame, smallFrame)
}

// nextAdvert builds this node's advert, and restarts the advert timer.
func (s *service) nextAdvert(k kind) message {
	s.heartbeat++
	s.postponeAdvert()
	s.listings = s.listings[:0]
	for _, known := range s.servers {
		l := listing{home: known.address, pulse: s.heartbeat, left: math.MaxUint8}
		if known.address != s.address {
			_, l.hops = s.routeTo(known.address)
			l.pulse = known.heartbeat
			l.left = uint8(max(0, known.expires-s.now) * ticksPerPeriod / s.period)
		}
		s.listings = append(s.listings, l)
	}
	return message{kind: k, fix: s.ownFix(), listings: s.listings}
}

// postponeAdvert sets the timer for a standalone advert to just after the longest gap between two
// of the core's hellos.
func (s *service) postponeAdvert() {
	s.lastAdvert = s.now
	s.advertDue = s.now + 3*s.period/2 + s.randomDelay(s.period/4)
}

// sendStandaloneAdvert runs when no hello has carried the advert in time.
func (s *service) sendStandaloneAdvert() {
	m := s.nextAdvert(kindAdvert)
	room := (s.maxFrame - kindSize - advertSize(m.fix.at.Dimensions())) / listingSize
	for chunk := range slices.Chunk(m.listings, room) {
		m.listings = chunk
		s.send(routing.Everyone, &m)
	}
}

func (s *service) hearAdvert(m *message) {
	l := s.links.findOrAdd(m.fix.node)
	if l == nil {
		return
	}
	l.at, l.heard = m.fix.at, s.now
	for _, listed := range m.listings {
		s.hearListing(listed)
		s.hearDistance(l, listed.home, listed.hops)
	}
}
