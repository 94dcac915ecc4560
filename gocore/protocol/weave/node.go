package weave

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

type node struct {
	settings
	address routing.Address
	here    point
	now     routing.Time
	links   links
	planar  *planar // only for face routing
	hellos  neighbor.Timer
	timeout routing.Time

	// With default options and few neighbours, the tables are stored in these arrays. A large
	// simulation spends most of a hop's time on cache misses, and contiguous tables cause fewer.
	inlineLinks   [10]link
	table         table
	inlineEntries [3 * maxRegions]entry
}

func newNode(config routing.Config) routing.Core {
	options, period := config.Options, config.Options.Duration("hello")
	n := &node{
		settings: settingsOf(options),
		address:  config.Address,
		hellos:   neighbor.NewTimer(period, config.Rand()),
		timeout:  neighbor.Timeout(period, options.Int("misses")),
	}
	n.links = n.inlineLinks[:0]
	n.table = newTable(n.inlineEntries[:0], options.Int("waypoints"), options.Duration("ageing"))
	if n.faces {
		n.planar = newPlanar()
	}
	return n
}

func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	if ev.Kind == routing.Transmitted && ev.Result != routing.Unacknowledged {
		return
	}
	n.now = ev.Now
	n.here.set(&ev.Position, n.dimensions())
	switch ev.Kind {
	case routing.Start:
		n.hellos.Start(ev.Now)
		out.WakeAt(n.hellos.Next())
	case routing.Wake:
		n.wake(out)
	case routing.Originate:
		n.originate(ev, out)
	case routing.Heard:
		n.hear(ev, out)
	case routing.Transmitted:
		n.reroute(ev, out)
	}
}

func (n *node) Tables() []routing.Table { return []routing.Table{n.links.show(), n.table.show()} }

func (n *node) wake(out *routing.Actions) {
	if n.hellos.Fire(n.now) {
		out.Send(routing.Everyone, appendHello(make([]byte, 0, headerCapacity), &n.here), routing.Payload{})
	}
	// A neighbour first heard after this cannot expire before the hello is due.
	next := n.hellos.Next()
	for i := len(n.links) - 1; i >= 0; i-- {
		if expiry := n.links[i].heard + n.timeout; expiry <= n.now {
			n.forget(n.links[i].id)
		} else {
			next = min(next, expiry)
		}
	}
	n.repartition()
	out.WakeAt(next)
}

func (n *node) hear(ev *routing.Event, out *routing.Actions) {
	var p packet
	valid := p.read(ev.Header, n.settings) && ev.Peer.IsNode() && ev.Peer != n.address
	switch {
	case valid && p.mode == hello && ev.Cast == routing.Broadcast && !ev.Payload.Present():
		n.hearHello(ev.Peer, &p.target)
	case valid && p.mode != hello && ev.Cast == routing.Unicast && ev.Payload.Present():
		from := n.links.findOrAdd(ev.Peer, n.now)
		n.relay(&p, from, ev.Payload, out)
	default:
		out.Reject(ev)
	}
}

// hearHello records a neighbour. A full table keeps the closest neighbours, which has the effect of
// a shorter radio range.
func (n *node) hearHello(from routing.Address, at *point) {
	l := n.links.find(from)
	if l == nil {
		if len(n.links) == maxLinks {
			farthest, _ := n.links.farthest(&n.here)
			if farthest == nil || distanceBetween(&n.here, at) >= distanceBetween(&n.here, &farthest.at) {
				return
			}
			n.forget(farthest.id)
		}
		n.links = slices.Grow(n.links, 1+spareLinks)
		l = n.links.add(from, n.now)
	}
	l.heard = n.now
	if !l.located || l.at != *at {
		l.at, l.located = *at, true
		n.planar.invalidate()
		n.repartition()
	}
}

// forget removes a neighbour, and the routes that begin with it.
func (n *node) forget(id hopID) {
	n.links = slices.DeleteFunc(n.links, func(l link) bool { return l.id == id })
	n.table.remove(func(e *entry) bool { return e.route[0] == id })
	n.planar.invalidate()
}

func (n *node) repartition() {
	_, farthest := n.links.farthest(&n.here)
	n.table.repartition(newPartition(&n.here, farthest), &n.here, n.now)
}
