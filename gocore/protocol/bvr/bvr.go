// Package bvr is Beacon Vector Routing, from Fonseca, Ratnasamy, Zhao, Ee, Culler, Shenker and Stoica,
// "Beacon Vector Routing: Scalable Point-to-Point Routing in Wireless Sensornets" (NSDI 2005).
//
// A node's coordinates are its hops to a few beacons. A packet goes greedily by those, else towards the
// beacon nearest its destination, which floods it as far as the destination is (forward.go). The beacons
// also keep the directory from which a source gets those coordinates (directory.go).
package bvr

import (
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/internal/timers"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/landmark"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

const (
	maxBeacons = 32
	// routingBeacons is the paper's k: a packet is routed by so many that are closest to its destination.
	routingBeacons = 10
	maxNeighbors   = 1024
	maxRemembered  = 16384
)

// Protocol describes BVR to hosts and tools.
func Protocol() routing.Protocol {
	return routing.Protocol{
		Name:    "bvr",
		Summary: "Beacon Vector Routing: forwards greedily by hop counts to a few beacons, without positions",
		Options: append(geo.BeaconOptions(), routing.Option{
			Name: "beacons", Type: routing.Int, Unit: "nodes", Default: "8", Min: 1, Max: maxBeacons,
			Help: "how many nodes are beacons, as far as they fit a hello",
		}),
		Traits: func(options routing.Values) routing.Traits {
			beacons := options.Int("beacons")
			return routing.Traits{MaxDataHeader: 10 + beacons + max(2*min(beacons, routingBeacons), 4), Promise: routing.OnAnyGraph}
		},
		Decode: decode,
		New:    func(config routing.Config) routing.Core { return newNode(config) },
	}
}

type peer struct {
	address routing.Address
	heard   routing.Time
	beacons []landmark.Entry
	// hops has its hops to this node's beacons, in their order.
	hops []uint8
}

type node struct {
	self                     routing.Address
	seats                    int
	period, timeout, lookups routing.Time
	random                   *rand.Rand
	hellos                   neighbor.Timer
	alarm                    timers.Alarm
	broadcasts               timers.Broadcasts

	neighbors []peer // by address
	election  landmark.Election
	own       coordinates
	floods    cache.Map[uint32, struct{}]
	directory

	now    routing.Time
	out    *routing.Actions
	writer wire.Writer
}

func newNode(config routing.Config) *node {
	period, random := config.Options.Duration("hello"), config.Rand()
	seats := min(config.Options.Int("beacons"), (config.Link.MaxFrame-2)/landmark.EntrySize)
	return &node{
		self: config.Address, seats: seats, period: period, timeout: neighbor.Timeout(period, config.Options.Int("misses")),
		lookups: max(period/2, 64*config.Link.FrameTime), random: random,
		hellos: neighbor.NewTimer(period, random), broadcasts: timers.NewBroadcasts(random, config.Link),
		election:  landmark.New(config.Address, seats, period),
		floods:    cache.New[uint32, struct{}](maxRemembered, max(10*period, 1000*config.Link.FrameTime)),
		directory: newDirectory(period),
	}
}

func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	n.now, n.out = ev.Now, out
	var m message
	switch ev.Kind {
	case routing.Start:
		n.hellos.Start(n.now)
		n.locate()
	case routing.Originate:
		n.originate(ev.Destination.Address, ev.Payload)
	case routing.Heard:
		if !m.unpack(ev.Header) || !m.fits(ev, n.seats) || ev.Peer == n.self {
			out.Reject(ev)
			return
		}
		n.hear(&m, ev)
	case routing.Transmitted:
		if ev.Result == routing.Unacknowledged {
			n.neighbors = slices.DeleteFunc(n.neighbors, func(p peer) bool { return p.address == ev.Peer })
			if n.locate(); m.unpack(ev.Header) && m.kind == kindData && ev.Payload.Present() {
				n.forward(&m, ev.Payload)
			} else {
				out.Drop(ev.Payload, routing.LinkFailed)
			}
		}
	case routing.Wake:
		if n.hellos.Fire(n.now) {
			n.sayHello()
		}
	}
	n.alarm.Set(min(n.hellos.Next(), n.broadcasts.Flush(n.now, out), n.retryLookups()), ev, out)
}

func (n *node) hear(m *message, ev *routing.Event) {
	switch m.kind {
	case kindHello:
		n.hearHello(ev.Peer, m.beacons)
	case kindData:
		n.forward(m, ev.Payload)
	case kindFlood:
		n.flood(m, ev.Payload)
	default:
		n.hearDirectory(m, ev.Peer)
	}
}

func (n *node) send(to routing.Address, m *message, payload routing.Payload) {
	n.out.Send(to, m.pack(&n.writer), payload)
}

func (n *node) Tables() []routing.Table {
	neighbors := routing.Table{Name: "neighbours", Columns: []string{"address", "coordinates"}, Limit: maxNeighbors}
	for _, p := range n.neighbors {
		neighbors.Add(p.address, p.hops)
	}
	floods := n.floods.Show("floods", []string{"number"}, func(number uint32, _ struct{}) []any { return []any{number} })
	return slices.Concat([]routing.Table{neighbors, floods, n.broadcasts.Show()}, n.election.Show("beacons"), n.showDirectory())
}
