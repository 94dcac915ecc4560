package location

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// fix is the position of a node at one moment.
type fix struct {
	node routing.Address
	at   geom.Point
	// taken is that moment by this node's clock. It is sent as an age, so clocks need not be
	// synchronised.
	taken routing.Time
	// lease is the time after taken at which the node planned to publish again. edition is a
	// sequence number that counts the node's publications.
	lease   routing.Time
	edition uint8
}

// cacheEntry is a fix, and the state of a source that sends to that node.
type cacheEntry struct {
	fix
	// usableUntil extends the use of a fix whose lease has expired, when no server had a newer one.
	usableUntil routing.Time
	// nextStamp is when a packet to the node should carry a stamp again.
	nextStamp routing.Time
}

func (s *service) ownFix() fix {
	return fix{node: s.address, at: s.here(), taken: s.now, lease: max(0, s.nextEdition-s.now), edition: s.edition}
}

func (s *service) here() geom.Point { return geom.Round(&s.event.Position, s.dimensions) }

// learn caches a fix, unless the cache has a newer one.
func (s *service) learn(f *fix) {
	entry, found := s.cache.Get(f.node)
	if f.node == s.address || found && entry.taken > f.taken {
		return
	}
	entry.fix = *f
	s.cache.Put(f.node, entry, s.now)
	if s.lookupFor(f.node) != nil {
		s.lookupsDue = s.now
	}
}

// latest returns the newest fix of a node, from the cache or from this server's records.
func (s *service) latest(node routing.Address) (entry cacheEntry, found bool) {
	entry, found = s.cache.Get(node)
	if record, kept := s.records.Get(node); kept && (!found || record.taken > entry.taken) {
		entry.fix, found = record, true
	}
	return entry, found && s.now-entry.taken < s.fixLifetime
}

// isCurrent reports whether a fix is within its lease and the grace period.
func (s *service) isCurrent(f *fix) bool { return s.now < f.taken+min(f.lease, s.refresh)+s.grace }

// positionOf pads a point to as many coordinates as this node's own position has, because trailing
// zeros are not sent.
func (s *service) positionOf(point *geom.Point) routing.Position {
	position := routing.Position{Dimensions: max(point.Dimensions(), s.event.Position.Dimensions)}
	for axis := range point.Dimensions() {
		position.Coord[axis] = float64(point.Coordinate(axis))
	}
	return position
}

func (s *service) distanceTo(point *geom.Point) float64 {
	here := s.here()
	return s.positionOf(&here).Distance(s.positionOf(point))
}
