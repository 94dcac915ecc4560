package location

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const (
	// unreachable is the hop count of a server to which there is no route.
	unreachable = 1000
	// Each consecutive unacknowledged unicast adds failurePenalty hops to a link's cost, and the
	// link is not used after maxFailures. One failure does not remove a link, because failures are
	// common on a busy channel and the link may be the only route.
	failurePenalty = 2
	maxFailures    = 3
)

// link is a neighbour whose advert was heard.
type link struct {
	address   routing.Address
	at        geom.Point
	heard     routing.Time
	failures  uint16
	distances []distance
}

// distance is the hop count to a server that a neighbour has advertised.
type distance struct {
	server routing.Address
	hops   uint16
	heard  routing.Time
}

// links is sorted by address. A pointer to an element is valid until the list changes.
type links []link

func (ls links) search(address routing.Address) (int, bool) {
	return slices.BinarySearchFunc(ls, address, func(l link, a routing.Address) int { return cmp.Compare(l.address, a) })
}

func (ls links) find(address routing.Address) *link {
	if i, found := ls.search(address); found {
		return &ls[i]
	}
	return nil
}

// findOrAdd returns the link to a neighbour, or nil if the link is new and the table is full.
func (ls *links) findOrAdd(address routing.Address) *link {
	i, found := ls.search(address)
	if !found {
		if len(*ls) == maxLinks {
			return nil
		}
		*ls = slices.Insert(*ls, i, link{address: address})
	}
	return &(*ls)[i]
}

// recordLinkResult updates a link's count of consecutive failures.
func (s *service) recordLinkResult(neighbor routing.Address, works bool) {
	switch l := s.links.find(neighbor); {
	case l == nil:
	case works:
		l.failures = 0
	case l.failures < maxFailures:
		l.failures++
	}
}

func (s *service) expireLinks() {
	s.links = slices.DeleteFunc(s.links, func(l link) bool { return s.now-l.heard >= s.linkTimeout })
	for i := range s.links {
		l := &s.links[i]
		l.distances = slices.DeleteFunc(l.distances, func(d distance) bool { return s.now-d.heard >= s.linkTimeout })
	}
}

func (s *service) isServer(address routing.Address) bool {
	_, found := s.findServer(address)
	return found
}

func (s *service) hearDistance(l *link, server routing.Address, hops uint16) {
	heard := distance{server, hops, s.now}
	if i := slices.IndexFunc(l.distances, func(d distance) bool { return d.server == server }); i >= 0 {
		l.distances[i] = heard
	} else if s.isServer(server) {
		l.distances = append(slices.DeleteFunc(l.distances, func(d distance) bool { return !s.isServer(d.server) }), heard)
	}
}

// routeTo returns the next hop and the hop count to a server, or Nobody and unreachable. Among
// equally good neighbours it takes the nearest, whose link is the least likely to fail.
func (s *service) routeTo(server routing.Address) (routing.Address, uint16) {
	var best *link
	here, least := s.here(), uint16(unreachable)
	for i := range s.links {
		l := &s.links[i]
		for _, d := range l.distances {
			if d.server != server || l.failures == maxFailures {
				continue
			}
			hops := d.hops + 1 + failurePenalty*l.failures
			if hops < least || hops == least && best != nil && geom.CompareDistances(&here, &l.at, &best.at) < 0 {
				best, least = l, hops
			}
		}
	}
	if best == nil {
		return routing.Nobody, unreachable
	}
	return best.address, least
}

// estimateRange returns the distance to the farthest neighbour, because no node is told the radio
// range.
func (s *service) estimateRange() (metres float64) {
	for i := range s.links {
		metres = max(metres, s.distanceTo(&s.links[i].at))
	}
	return metres
}
