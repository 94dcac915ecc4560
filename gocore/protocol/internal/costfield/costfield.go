// Package costfield implements GRAB and RCDR. The sink's floods give each node its cost to the sink. A packet
// is broadcast, and each receiver with a lower cost than the sender rebroadcasts it, as far as the packet's
// credit allows (mesh.go). RCDR also uses hellos to repair the cost field between floods (repair.go).
package costfield

import (
	"math/rand/v2"
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/timers"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/collect"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// noPath is the cost of a node without a path. It also ends the count to infinity in a partition without the
// sink.
const noPath = 1024

// Options returns the options that [New] reads, followed by the protocol's own.
func Options(own ...routing.Option) []routing.Option {
	return collect.Options(append([]routing.Option{{
		Name: "credit", Type: routing.Float, Default: "1", Max: 100,
		Help: "extra cost that a packet may consume, as a multiple of the source's cost; 0 keeps it on the minimum-cost path",
	}}, own...)...)
}

// Traits is for [routing.Protocol].
func Traits(routing.Values) routing.Traits {
	return routing.Traits{HasSink: true, MaxDataHeader: DataHeader}
}

type node struct {
	collect.Node
	credit float64
	// linkCost is slightly more than 1, by an amount that differs between nodes. All nodes send at one power.
	// With equal costs, no node at the sender's hop count would have a lower cost, and credit could not widen
	// the mesh.
	linkCost   float32
	window     routing.Time
	random     *rand.Rand
	alarm      timers.Alarm
	broadcasts timers.Broadcasts
	writer     wire.Writer

	cost float32
	next routing.Address
	// best is the lowest-cost offer in the latest flood. It takes effect at advertAt.
	best     offer
	advertAt routing.Time
	repair   *repair // nil in GRAB
}

type offer struct {
	from routing.Address
	cost float32
}

// New returns a GRAB core, or an RCDR core if localRepair is set.
func New(config routing.Config, localRepair bool) routing.Core {
	random := config.Rand()
	n := &node{
		Node: collect.New(config, random), credit: config.Options.Float("credit"), linkCost: 1 + random.Float32()/64,
		window: max(10*time.Millisecond, 8*config.Link.FrameTime), random: random, broadcasts: timers.NewBroadcasts(random, config.Link),
		cost: noPath, advertAt: routing.Never,
	}
	if localRepair {
		n.repair = newRepair(config, random)
	}
	return n
}

func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	var m message
	id, mustSend := n.Node.Handle(ev, out)
	switch {
	case mustSend:
		n.originate(id, ev, out)
	case ev.Kind == routing.Wake:
		n.tick(ev.Now, out)
	case ev.Kind == routing.Start && n.repair != nil:
		n.repair.hellos.Start(ev.Now)
	case ev.Kind != routing.Heard:
	case !m.unpack(ev.Header) || ev.Cast != routing.Broadcast || ev.Payload.Present() != (m.kind == kindData):
		out.Reject(ev)
		return
	case m.kind == kindData:
		n.hearData(&m, ev, out)
	default:
		n.hearAdvert(&m, ev, out)
	}
	nextBroadcast := n.broadcasts.Flush(ev.Now, out)
	next := min(n.Next(ev.Now), n.advertAt, nextBroadcast)
	if n.repair != nil {
		next = min(next, n.repair.hellos.Next())
	}
	n.alarm.Set(next, ev, out)
}

func (n *node) hearAdvert(m *message, ev *routing.Event, out *routing.Actions) {
	heard := offer{ev.Peer, min(m.cost+n.linkCost, noPath)}
	isNewFlood := false
	if m.cost < noPath {
		isNewFlood = n.Hear(m.wave, ev.Now, out)
	}
	switch {
	case isNewFlood:
		// GRAB waits in proportion to the link cost, so that the lowest-cost offer arrives first. RCDR waits a
		// random time.
		wait := n.window + routing.Time(n.random.Int64N(int64(n.window/2)))
		if n.repair != nil {
			wait = routing.Time(n.random.Int64N(int64(2 * n.window)))
		}
		n.best, n.advertAt = heard, min(n.advertAt, ev.Now+wait)
	case n.IsSink() || m.wave.Number != n.Flood.Number:
	case n.advertAt != routing.Never && heard.cost < n.best.cost:
		n.best = heard
	case n.advertAt == routing.Never && n.repair == nil && heard.cost < n.cost-0.5:
		n.best, n.advertAt = heard, ev.Now+n.window
	}
	if n.repair != nil {
		n.repair.hear(ev.Peer, m, ev.Now)
		n.repairCost(ev.Now)
	}
}

func (n *node) tick(now routing.Time, out *routing.Actions) {
	n.CheckSources(now)
	if started := n.StartFloodIfDue(now, n.Refresh); started {
		n.cost = 0
		n.advertise(now, out)
		return
	}
	if now >= n.advertAt {
		n.cost, n.next = n.best.cost, n.best.from
		n.advertAt = routing.Never
		n.advertise(now, out)
		return
	}
	if n.repair == nil {
		return
	}
	if fired := n.repair.hellos.Fire(now); fired {
		n.repairCost(now)
		if n.advertAt == routing.Never {
			n.advertise(now, out)
		}
	}
}

// advertise broadcasts the node's cost. In RCDR the advertisement also serves as a hello.
func (n *node) advertise(now routing.Time, out *routing.Actions) {
	if n.repair != nil {
		n.repair.hellos.Reset(now)
	}
	m := message{kind: kindAdvert, cost: n.costAt(now), next: n.next, wave: n.Flood}
	out.Send(routing.Everyone, m.pack(&n.writer), routing.Payload{})
}

func (n *node) costAt(now routing.Time) float32 {
	if !n.IsCurrent(now) {
		return noPath
	}
	return n.cost
}

func (n *node) Tables() []routing.Table {
	own := routing.Table{Name: "cost", Columns: []string{"cost", "next hop"}, Limit: 1}
	own.Add(n.cost, n.next)
	tables := append(n.Node.Tables(), own, n.broadcasts.Show())
	if n.repair != nil {
		tables = append(tables, n.repair.show())
	}
	return tables
}
