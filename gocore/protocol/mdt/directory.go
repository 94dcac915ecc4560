package mdt

import (
	"maps"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// directory is the location service for VPoD's virtual positions, which no host knows. Each node
// registers with its location server, the node closest to its arbitrary coordinates, and sources
// look it up there.
type directory struct {
	// registered has the nodes that this node is the server for, and cached has the nodes that it
	// has looked up.
	registered, cached map[routing.Address]record
}

type record struct {
	position geom.Point
	// final is flagFinal if the node will not move again.
	final   flags
	expires routing.Time
	// awaited says that a lookup is under way, and there is no position yet.
	awaited bool
}

// maxDirectoryHops ends a message that loops while nodes disagree about positions.
const maxDirectoryHops = 1024

func store(records *map[routing.Address]record, address routing.Address, r record) {
	if *records == nil {
		*records = map[routing.Address]record{}
	}
	if _, found := (*records)[address]; found || len(*records) < maxRecords {
		(*records)[address] = r
	}
}

func (n *node) serverLocation(of routing.Address) site {
	return site{Position: arbitraryPosition(of, n.virtual)}
}

func (n *node) register() {
	if n.vpodPeriods > 0 {
		m := message{kind: kindRegister, origin: n.self}
		if n.hasFinalPosition() {
			m.flags = flagFinal
		}
		n.routeToDirectory(&m, nil)
	}
}

// resolve fills in a destination's position. If the position is unknown, it starts a lookup and
// returns false.
func (n *node) resolve(to *site) bool {
	if c := n.candidate(to.Address); c != nil && (c.isNeighbor() || n.isAttached(to.Address)) {
		to.Position = c.Position
		return true
	}
	if r, found := n.directory.cached[to.Address]; n.stage == joined && (!found || n.now >= r.expires) {
		store(&n.directory.cached, to.Address, record{awaited: true, expires: n.now + n.roundTrip(16)})
		if n.directory.cached[to.Address].awaited {
			n.routeToDirectory(&message{kind: kindLookup, origin: n.self, target: to.Address}, nil)
		}
	}
	r, found := n.directory.cached[to.Address]
	to.Position = r.position
	return found && !r.awaited
}

// routeToDirectory forwards a message greedily, or handles it if no node is closer.
func (n *node) routeToDirectory(m *message, from *link) {
	m.hops++
	if n.vpodPeriods == 0 || m.hops > maxDirectoryHops {
		return
	}
	var to site
	switch m.kind {
	case kindRegister:
		to = n.serverLocation(m.origin.Address)
	case kindLookup:
		to = n.serverLocation(m.target)
	default:
		to = m.entries[0].site
	}
	if to.Address != n.self.Address {
		sent := n.followRelay(m, from)
		if !sent {
			sent = n.sendTo(n.greedy(&to, routing.Nobody), m)
		}
		if sent {
			return
		}
	}
	r := record{position: m.origin.Position, final: m.flags & flagFinal, expires: n.now + n.pathLifetime}
	switch m.kind {
	case kindRegister:
		if _, found := n.directory.registered[m.origin.Address]; !found || m.flags&flagIndirect == 0 {
			store(&n.directory.registered, m.origin.Address, r)
		}
	case kindLookup:
		if known, found := n.directory.registered[m.target]; found {
			answer := message{kind: kindFound, flags: known.final, origin: site{Address: m.target, Position: known.position}, entries: []entry{{site: m.origin}}}
			n.routeToDirectory(&answer, nil)
		}
	default:
		r.expires = n.now + n.longestTimeout
		if r.final == 0 {
			r.expires = n.now + 2*n.answerWait
		}
		if to.Address == n.self.Address {
			store(&n.directory.cached, m.origin.Address, r)
			n.held.nextTry = n.startTimer(0)
		}
	}
}

// tickDirectory expires old records, and forwards the records for which another node has become the
// server.
func (n *node) tickDirectory() {
	d := &n.directory
	isOld := func(_ routing.Address, r record) bool { return n.now >= r.expires }
	maps.DeleteFunc(d.cached, isOld)
	maps.DeleteFunc(d.registered, isOld)
	if len(d.registered) == 0 {
		return
	}
	for _, address := range slices.Sorted(maps.Keys(d.registered)) {
		r, server := d.registered[address], n.serverLocation(address)
		m := message{kind: kindRegister, flags: flagIndirect | r.final, origin: site{Address: address, Position: r.position}, hops: 1}
		sent := n.sendTo(n.greedy(&server, routing.Nobody), &m)
		if sent {
			delete(d.registered, address)
		}
	}
}
