package bvr

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// unknownCoordinates is the reason for a packet whose destination's home did not answer.
const unknownCoordinates routing.Reason = "location-unknown"

const (
	// These are in hello periods.
	refreshEvery, cacheLife = 30, 16

	maxWaiting, mostLookups = 256, 5
)

// directory maps addresses to coordinates. Each node's are kept at a beacon that its address picks.
type directory struct {
	records, cache cache.Map[routing.Address, coordinates]
	// trails lead back to those who have asked.
	trails      cache.Map[routing.Address, routing.Address]
	published   coordinates
	publishedAt routing.Time
	waiting     []waiting
}

// waiting is a packet whose destination is being looked up.
type waiting struct {
	to      routing.Address
	payload routing.Payload
	asked   int
	due     routing.Time
}

func newDirectory(period routing.Time) directory {
	return directory{
		records: cache.New[routing.Address, coordinates](8*maxRemembered, 3*refreshEvery*period),
		cache:   cache.New[routing.Address, coordinates](maxRemembered, cacheLife*period),
		trails:  cache.New[routing.Address, routing.Address](maxRemembered, 4*period),
	}
}

func (d *directory) showDirectory() []routing.Table {
	columns, cells := []string{"address", "coordinates"}, func(a routing.Address, c coordinates) []any { return []any{a, c.hops} }
	packets := routing.Table{Name: "waiting packets", Columns: []string{"for"}, Limit: maxWaiting}
	for _, w := range d.waiting {
		packets.Add(w.to)
	}
	return []routing.Table{d.records.Show("directory", columns, cells), d.cache.Show("cache", columns, cells), packets,
		d.trails.Show("trails", []string{"to", "next"}, func(to, next routing.Address) []any { return []any{to, next} })}
}

func (n *node) publish() {
	n.records.Expire(n.now)
	n.cache.Expire(n.now)
	n.trails.Expire(n.now)
	// Coordinates that are still changing, or a home that the others do not know yet, would waste it.
	if !n.own.equal(n.published) {
		n.published, n.publishedAt = n.own, n.now-(refreshEvery-2)*n.period
	} else if n.now-n.publishedAt >= refreshEvery*n.period {
		n.publishedAt = n.now
		n.hearDirectory(&message{kind: kindPublish, node: n.self, coordinates: n.own}, routing.Nobody)
	}
}

func (n *node) originate(to routing.Address, payload routing.Payload) {
	_, isAdjacent := n.findNeighbor(to)
	if known, found := n.cache.Get(to); found && n.understands(known) {
		n.forward(newData(to, known), payload)
	} else if isAdjacent || to == n.self {
		n.forward(newData(to, coordinates{}), payload)
	} else if len(n.waiting) == maxWaiting {
		n.out.Drop(payload, routing.QueueFull)
	} else {
		n.waiting = append(n.waiting, waiting{to: to, payload: payload, due: n.now})
	}
}

// retryLookups also sends the first, and returns when the next is due.
func (n *node) retryLookups() routing.Time {
	next := routing.Never
	for i := 0; i < len(n.waiting); i++ {
		w := &n.waiting[i]
		switch {
		case w.due > n.now:
			next = min(next, w.due)
		case w.asked == mostLookups:
			n.out.Drop(w.payload, unknownCoordinates)
			n.waiting = slices.Delete(n.waiting, i, i+1)
			i--
		default:
			w.due, w.asked = n.now+n.lookups<<w.asked, w.asked+1
			// The answer may come at once, and take packets from anywhere in the list.
			n.hearDirectory(&message{kind: kindLookup, node: w.to, asker: n.self}, routing.Nobody)
			i = -1
		}
	}
	return next
}

func (n *node) hearDirectory(m *message, from routing.Address) {
	if m.steps++; m.steps > far {
		return
	}
	if m.kind == kindAnswer {
		n.hearAnswer(m)
		return
	}
	if m.kind == kindLookup && from != routing.Nobody {
		n.trails.Put(m.asker, from, n.now)
	}
	home := int(scramble(m.node) >> 4 % uint32(len(n.own.hops)))
	if parent := n.parent(home); parent != routing.Nobody {
		n.send(parent, m, routing.Payload{})
	} else if m.kind == kindPublish {
		n.records.Put(m.node, m.coordinates, n.now)
	} else if known, found := n.records.Get(m.node); found {
		n.hearAnswer(&message{kind: kindAnswer, node: m.node, asker: m.asker, coordinates: known})
	}
}

func (n *node) hearAnswer(m *message) {
	if next, found := n.trails.Get(m.asker); found && m.asker != n.self {
		n.send(next, m, routing.Payload{})
	}
	if !n.understands(m.coordinates) {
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
