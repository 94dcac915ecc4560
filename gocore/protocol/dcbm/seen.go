package dcbm

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// seenPackets detects the duplicates that retransmissions create.
type seenPackets struct {
	// stamps holds, for each packet, the node's count of published distances when it last accepted the packet.
	stamps map[packetID]uint32
	queue  []seenEntry // oldest first
}

type seenEntry struct {
	id      packetID
	expires routing.Time
}

// record stores a packet's stamp, and reports whether the packet is new or had another stamp.
func (s *seenPackets) record(id packetID, stamp uint32, expires routing.Time) bool {
	last, known := s.stamps[id]
	if !known {
		if len(s.queue) == maxSeen {
			s.forgetOldest()
		}
		if s.stamps == nil {
			s.stamps = map[packetID]uint32{}
		}
		s.queue = append(s.queue, seenEntry{id, expires})
	}
	s.stamps[id] = stamp
	return !known || last != stamp
}

func (s *seenPackets) forgetOldest() {
	delete(s.stamps, s.queue[0].id)
	s.queue = s.queue[1:]
}

func (s *seenPackets) expire(now routing.Time) {
	for len(s.queue) > 0 && s.queue[0].expires <= now {
		s.forgetOldest()
	}
}

// expiry is deliberately late, so that one wake-up removes many entries.
func (s *seenPackets) expiry() routing.Time {
	if len(s.queue) == 0 {
		return routing.Never
	}
	return s.queue[0].expires + 5*time.Second
}
