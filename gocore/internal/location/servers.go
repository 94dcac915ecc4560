package location

import (
	"cmp"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// replicas is the number of location servers that store each node's fix.
const replicas = 2

// ticksPerPeriod sets the unit in which an advert gives a server's remaining lifetime.
const ticksPerPeriod = 4

// server is a location server: one of the nodes with the lowest hashes that this node knows.
type server struct {
	address routing.Address
	// heartbeat counts the server's adverts. The entry expires when the count stops rising.
	heartbeat uint8
	expires   routing.Time
}

// hash32 is a bijective hash.
func hash32(x uint32) uint32 {
	x = (x ^ x>>16) * 0x85ebca6b
	x = (x ^ x>>13) * 0xc2b2ae35
	return x ^ x>>16
}

// findServer returns the index that an address has, or would have, in the list of servers.
func (s *service) findServer(address routing.Address) (int, bool) {
	return slices.BinarySearchFunc(s.servers, hash32(uint32(address)), func(entry server, hash uint32) int {
		return cmp.Compare(hash32(uint32(entry.address)), hash)
	})
}

// addServer adds a server, unless the list is full of servers with lower hashes.
func (s *service) addServer(entry server) {
	if i, found := s.findServer(entry.address); !found && i < s.serverCount {
		s.servers = slices.Insert(s.servers, i, entry)
		s.servers = s.servers[:min(len(s.servers), s.serverCount)]
	}
}

func (s *service) expireServers() {
	s.servers = slices.DeleteFunc(s.servers, func(entry server) bool { return entry.expires <= s.now })
	s.addServer(server{address: s.address, expires: routing.Never})
}

// serverLifetime is how long a server at that distance stays listed without a new heartbeat. Each
// hop delays a heartbeat at random, so the gaps between heartbeats grow with the square root of the
// distance.
func (s *service) serverLifetime(hops uint16) routing.Time {
	return s.period * routing.Time(min(7+2*math.Sqrt(float64(hops)), math.MaxUint8/ticksPerPeriod))
}

func (s *service) hearListing(l listing) {
	i, found := s.findServer(l.home)
	switch {
	case l.home == s.address:
		if int8(l.pulse-s.heartbeat) > 0 {
			s.heartbeat = l.pulse // continue the count from before this node restarted
		}
	case !found:
		// The new entry gets only the sender's remaining lifetime. Otherwise neighbours would
		// advertise a failed server to each other for ever.
		if left := routing.Time(l.left) * s.period / ticksPerPeriod; left > s.frameTime && l.hops < unreachable {
			s.addServer(server{l.home, l.pulse, s.now + min(left-s.frameTime, s.serverLifetime(l.hops))})
		}
	case int8(l.pulse-s.servers[i].heartbeat) > 0:
		s.servers[i].heartbeat = l.pulse
		s.servers[i].expires = s.now + s.serverLifetime(l.hops)
	}
}

// serversOf returns the servers that store a node's fix, padded with Nobody if there are too few.
// It uses rendezvous hashing, so a server that joins or fails affects only the nodes that it
// serves.
func (s *service) serversOf(node routing.Address) (best [replicas]routing.Address) {
	score := func(address routing.Address) uint32 { return hash32(hash32(uint32(node)) + 0x9e3779b9*uint32(address)) }
	for _, entry := range s.servers {
		next := entry.address
		for i := 0; i < replicas && next != routing.Nobody; i++ {
			if best[i] == routing.Nobody || score(next) > score(best[i]) {
				best[i], next = next, best[i]
			}
		}
	}
	return best
}
