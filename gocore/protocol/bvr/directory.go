package bvr

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// unknownCoordinates is the loss reason for a packet whose destination's location server did not answer.
const unknownCoordinates routing.Reason = "location-unknown"

const (
	// These are in hello periods.
	refreshEvery, cacheLifetime = 30, 16

	maxWaiting, maxLookups = 256, 5
	maxDirectorySteps      = 255
)

// directory is the location service, which maps addresses to coordinates. A hash of a node's address selects
// the beacon that is its location server.
type directory struct {
	records, cache cache.Map[routing.Address, coordinates]
	// reverseRoutes lead back to the nodes that sent look-ups.
	reverseRoutes cache.Map[routing.Address, routing.Address]
	published     coordinates
	publishedAt   routing.Time
	waiting       []waiting
}

// waiting is a packet whose destination is being looked up.
type waiting struct {
	to       routing.Address
	payload  routing.Payload
	attempts int
	due      routing.Time
}

func newDirectory(period routing.Time) directory {
	return directory{
		records:       cache.New[routing.Address, coordinates](8*maxCached, 3*refreshEvery*period),
		cache:         cache.New[routing.Address, coordinates](maxCached, cacheLifetime*period),
		reverseRoutes: cache.New[routing.Address, routing.Address](maxCached, 4*period),
	}
}

func (d *directory) showDirectory() []routing.Table {
	columns := []string{"address", "coordinates"}
	cells := func(a routing.Address, c coordinates) []any { return []any{a, c.hops} }
	packets := routing.Table{Name: "waiting packets", Columns: []string{"destination"}, Limit: maxWaiting}
	for _, w := range d.waiting {
		packets.Add(w.to)
	}
	return []routing.Table{d.records.Show("location records", columns, cells), d.cache.Show("location cache", columns, cells), packets,
		d.reverseRoutes.Show("reverse routes", []string{"destination", "next"}, func(to, next routing.Address) []any { return []any{to, next} })}
}

func (n *node) publish() {
	n.records.Expire(n.now)
	n.cache.Expire(n.now)
	n.reverseRoutes.Expire(n.now)
	// After a change, the node publishes only when its coordinates have been stable for two periods. An earlier
	// publication could be out of date, or go to a location server that other nodes do not know yet.
	if !n.own.equal(n.published) {
		n.published, n.publishedAt = n.own, n.now-(refreshEvery-2)*n.period
	} else if n.now-n.publishedAt >= refreshEvery*n.period {
		n.publishedAt = n.now
		n.hearDirectory(&message{kind: kindPublish, node: n.self, coordinates: n.own}, routing.Nobody)
	}
}

func (n *node) originate(to routing.Address, payload routing.Payload) {
	_, isAdjacent := n.findNeighbor(to)
	known, isCached := n.cache.Get(to)
	switch {
	case isCached && n.hasSameBeacons(known):
		n.forward(newData(to, known), payload)
	case isAdjacent || to == n.self:
		n.forward(newData(to, coordinates{}), payload)
	case len(n.waiting) == maxWaiting:
		n.out.Drop(payload, routing.QueueFull)
	default:
		n.waiting = append(n.waiting, waiting{to: to, payload: payload, due: n.now})
	}
}

// sendLookups sends the look-ups that are due, and returns the time of the next.
func (n *node) sendLookups() routing.Time {
	next := routing.Never
	for i := 0; i < len(n.waiting); i++ {
		w := &n.waiting[i]
		switch {
		case w.due > n.now:
			next = min(next, w.due)
		case w.attempts == maxLookups:
			n.out.Drop(w.payload, unknownCoordinates)
			n.waiting = slices.Delete(n.waiting, i, i+1)
			i--
		default:
			w.due = n.now + n.lookupTimeout<<w.attempts
			w.attempts++
			// The answer may arrive within this call and remove packets from the list, so the scan restarts.
			n.hearDirectory(&message{kind: kindLookup, node: w.to, asker: n.self}, routing.Nobody)
			i = -1
		}
	}
	return next
}

func (n *node) hearDirectory(m *message, from routing.Address) {
	m.steps++
	if m.steps > maxDirectorySteps {
		return
	}
	if m.kind == kindAnswer {
		n.hearAnswer(m)
		return
	}
	if m.kind == kindLookup && from != routing.Nobody {
		n.reverseRoutes.Put(m.asker, from, n.now)
	}
	server := int(hashAddress(m.node) >> 4 % uint32(len(n.own.hops)))
	if parent := n.parent(server); parent != routing.Nobody {
		n.send(parent, m, routing.Payload{})
		return
	}
	if m.kind == kindPublish {
		n.records.Put(m.node, m.coordinates, n.now)
		return
	}
	if known, found := n.records.Get(m.node); found {
		n.hearAnswer(&message{kind: kindAnswer, node: m.node, asker: m.asker, coordinates: known})
	}
}

func (n *node) hearAnswer(m *message) {
	if next, found := n.reverseRoutes.Get(m.asker); found && m.asker != n.self {
		n.send(next, m, routing.Payload{})
	}
	if !n.hasSameBeacons(m.coordinates) {
		return
	}
	n.cache.Put(m.node, m.coordinates, n.now)
	n.waiting = slices.DeleteFunc(n.waiting, func(w waiting) bool {
		if w.to == m.node {
			n.forward(newData(w.to, m.coordinates), w.payload)
		}
		return w.to == m.node
	})
}
