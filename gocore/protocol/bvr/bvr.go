// Package bvr is Beacon Vector Routing, from Fonseca, Ratnasamy, Zhao, Ee, Culler, Shenker and Stoica,
// "Beacon Vector Routing: Scalable Point-to-Point Routing in Wireless Sensornets" (NSDI 2005).
//
// A node's coordinates are its hop counts to a few beacons. A packet is forwarded greedily by these coordinates.
// If that fails, the packet goes towards the beacon closest to its destination, and that beacon starts a scoped
// flood (forward.go). The beacons are also the location servers, from which a source gets the destination's
// coordinates (directory.go).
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
	// routingBeacons is the paper's k: the number of beacons, closest to the destination, that route a packet.
	routingBeacons = 10
	maxNeighbors   = 1024
	maxCached      = 16384
)

// Protocol describes BVR to hosts and tools.
func Protocol() routing.Protocol {
	return routing.Protocol{
		Name:    "bvr",
		Summary: "Beacon Vector Routing: forwards greedily by hop counts to a few beacons, without positions",
		Options: append(geo.BeaconOptions(), routing.Option{
			Name: "beacons", Type: routing.Int, Unit: "nodes", Default: "8", Min: 1, Max: maxBeacons,
			Help: "number of beacon nodes; fewer are used if they do not fit one hello",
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
	// hops holds the neighbour's hop counts to this node's beacons, in this node's order.
	hops []uint8
}

type node struct {
	self                           routing.Address
	beaconCount                    int
	period, timeout, lookupTimeout routing.Time
	random                         *rand.Rand
	hellos                         neighbor.Timer
	alarm                          timers.Alarm
	broadcasts                     timers.Broadcasts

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
	period := config.Options.Duration("hello")
	random := config.Rand()
	beaconCount := min(config.Options.Int("beacons"), (config.Link.MaxFrame-2)/landmark.EntrySize)
	return &node{
		self: config.Address, beaconCount: beaconCount, period: period, timeout: neighbor.Timeout(period, config.Options.Int("misses")),
		lookupTimeout: max(period/2, 64*config.Link.FrameTime), random: random,
		hellos: neighbor.NewTimer(period, random), broadcasts: timers.NewBroadcasts(random, config.Link),
		election:  landmark.New(config.Address, beaconCount, period),
		floods:    cache.New[uint32, struct{}](maxCached, max(10*period, 1000*config.Link.FrameTime)),
		directory: newDirectory(period),
	}
}

func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	n.now, n.out = ev.Now, out
	var m message
	switch ev.Kind {
	case routing.Start:
		n.hellos.Start(n.now)
		n.updateCoordinates()
	case routing.Originate:
		n.originate(ev.Destination.Address, ev.Payload)
	case routing.Heard:
		if !m.unpack(ev.Header) || !m.matchesFrame(ev, n.beaconCount) || ev.Peer == n.self {
			out.Reject(ev)
			return
		}
		n.hear(&m, ev)
	case routing.Transmitted:
		if ev.Result == routing.Unacknowledged {
			n.linkFailed(ev)
		}
	case routing.Wake:
		if fired := n.hellos.Fire(n.now); fired {
			n.sendHello()
		}
	}
	nextBroadcast := n.broadcasts.Flush(n.now, out)
	nextLookup := n.sendLookups()
	n.alarm.Set(min(n.hellos.Next(), nextBroadcast, nextLookup), ev, out)
}

// linkFailed removes a neighbour that did not acknowledge a frame, and tries another next hop for a data packet.
func (n *node) linkFailed(ev *routing.Event) {
	n.neighbors = slices.DeleteFunc(n.neighbors, func(p peer) bool { return p.address == ev.Peer })
	n.updateCoordinates()
	var m message
	if m.unpack(ev.Header) && m.kind == kindData && ev.Payload.Present() {
		n.forward(&m, ev.Payload)
	} else {
		n.out.Drop(ev.Payload, routing.LinkFailed)
	}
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
