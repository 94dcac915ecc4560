package location

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// tolerance is how far a node moves before it publishes again, in radio ranges. A packet that comes
// this close to its destination almost always meets a neighbour of the destination.
const tolerance = 0.25

// publisher is the state of a node's position updates to its location servers.
type publisher struct {
	edition     uint8
	nextEdition routing.Time
	// published is the position in this edition, and sentTo lists the servers that it was sent to.
	published geom.Point
	sentTo    [replicas]routing.Address

	// These are from the last tick.
	lastAt      geom.Point
	lastTick    routing.Time
	lastServers [replicas]routing.Address
	speed       float64 // in metres per second
}

// checkOwnPosition runs once per hello period. It publishes if the node has moved too far, or has a
// new server.
func (s *service) checkOwnPosition() {
	if s.now > s.lastTick {
		s.speed = s.distanceTo(&s.lastAt) / (s.now - s.lastTick).Seconds()
	}
	servers := s.serversOf(s.address)
	if moved := s.distanceTo(&s.published); moved > 0 && moved > tolerance*s.estimateRange() {
		s.publish()
	} else if servers == s.lastServers {
		// The list of servers changes with every tick until nodes agree, so wait until it is
		// stable.
		s.updateServers()
	}
	s.lastAt, s.lastTick, s.lastServers = s.here(), s.now, servers
}

// publish begins a new edition.
func (s *service) publish() {
	lease := s.refresh - s.randomDelay(s.refresh/4)
	// The next tick detects that the node has moved too far, so the lease may be one period longer
	// than that movement takes.
	if metres := tolerance * s.estimateRange(); s.speed*lease.Seconds() > metres {
		lease = min(lease, s.period+routing.Time(metres/s.speed*1e9))
	}
	s.edition++
	s.nextEdition = s.now + lease
	s.published = s.here()
	s.sentTo = [replicas]routing.Address{}
	s.updateServers()
}

// updateServers sends this node's fix to each of its servers that lacks this edition.
func (s *service) updateServers() {
	var sentTo [replicas]routing.Address
	for i, server := range s.serversOf(s.address) {
		if server == routing.Nobody || server == s.address {
			continue
		}
		sent := slices.Contains(s.sentTo[:], server)
		if !sent {
			sent = s.sendToServer(&message{kind: kindPublish, to: server, fix: s.ownFix()})
		}
		if sent {
			sentTo[i] = server
		}
	}
	s.sentTo = sentTo
}

// storeRecord stores a published fix. It does not check that this node is a server, because the
// publisher may learn that first.
func (s *service) storeRecord(f *fix) {
	if old, found := s.records.Get(f.node); f.node != s.address && (!found || f.taken >= old.taken) {
		s.records.Put(f.node, *f, s.now)
	}
}

// correctSource sends this node's fix to a source whose stamp shows an old edition.
func (s *service) correctSource(stamp *stamp) {
	if t, found := s.reversePaths.Get(stamp.source.node); found && !t.corrected && stamp.echo != s.edition {
		t.corrected = true
		s.reversePaths.Put(stamp.source.node, t, s.now)
		s.answer(stamp.source.node, s.ownFix())
	}
}
