// Package costfield is GRAB, and with hellos RCDR. The sink's waves give each node its cost to the sink.
// A packet is broadcast, and goes on from each node that is cheaper than its sender, as far as its credit
// allows (mesh.go). RCDR also mends the field between waves, as neighbours come and go (repair.go).
package costfield

import (
	"math/rand/v2"
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/timers"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/collect"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// noPath is the cost of a node that knows none. It also ends a count upwards in a part that has lost the sink.
const noPath = 1024

// Options returns those that [New] reads, and a protocol's own.
func Options(own ...routing.Option) []routing.Option {
	return collect.Options(append([]routing.Option{{
		Name: "credit", Type: routing.Float, Default: "1", Max: 100,
		Help: "what a packet may cost beyond the cheapest path, as a multiple of that; 0 keeps it on that path",
	}}, own...)...)
}

// Traits is for [routing.Protocol].
func Traits(routing.Values) routing.Traits {
	return routing.Traits{HasSink: true, MaxDataHeader: DataHeader}
}

type node struct {
	collect.Node
	credit float64
	// linkCost is a hair above 1, by an amount of the node's own. All send at one power, and with equal
	// costs no node as many hops out as the sender would be cheaper, which would leave credit nothing to buy.
	linkCost   float32
	window     routing.Time
	random     *rand.Rand
	alarm      timers.Alarm
	broadcasts timers.Broadcasts
	writer     wire.Writer

	cost float32
	next routing.Address
	// best is the cheapest offer in the latest wave. It takes effect at advertAt.
	best     offer
	advertAt routing.Time
	repair   *repair // nil in GRAB
}

type offer struct {
	from routing.Address
	cost float32
}

// New returns a core of GRAB, or of RCDR if it mends the field.
func New(config routing.Config, mends bool) routing.Core {
	random := config.Rand()
	n := &node{
		Node: collect.New(config, random), credit: config.Options.Float("credit"), linkCost: 1 + random.Float32()/64,
		window: max(10*time.Millisecond, 8*config.Link.FrameTime), random: random, broadcasts: timers.NewBroadcasts(random, config.Link),
		cost: noPath, advertAt: routing.Never,
	}
	if mends {
		n.repair = newRepair(config, random)
	}
	return n
}

func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	var m message
	switch id, isToSend := n.Node.Handle(ev, out); {
	case isToSend:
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
	next := min(n.Next(ev.Now), n.advertAt, n.broadcasts.Flush(ev.Now, out))
	if n.repair != nil {
		next = min(next, n.repair.hellos.Next())
	}
	n.alarm.Set(next, ev, out)
}

func (n *node) hearAdvert(m *message, ev *routing.Event, out *routing.Actions) {
	heard := offer{ev.Peer, min(m.cost+n.linkCost, noPath)}
	switch {
	case m.cost < noPath && n.Hear(m.wave, ev.Now, out):
		// GRAB waits in proportion to the link's cost, so that the cheapest offer is in by then. RCDR waits at random.
		wait := n.window + routing.Time(n.random.Int64N(int64(n.window/2)))
		if n.repair != nil {
			wait = routing.Time(n.random.Int64N(int64(2 * n.window)))
		}
		n.best, n.advertAt = heard, min(n.advertAt, ev.Now+wait)
	case n.IsSink() || m.wave.Number != n.Wave.Number:
	case n.advertAt != routing.Never && heard.cost < n.best.cost:
		n.best = heard
	case n.advertAt == routing.Never && n.repair == nil && heard.cost < n.cost-0.5:
		n.best, n.advertAt = heard, ev.Now+n.window
	}
	if n.repair != nil {
		n.repair.hear(ev.Peer, m, ev.Now)
		n.mend(ev.Now)
	}
}

func (n *node) tick(now routing.Time, out *routing.Actions) {
	n.Tick(now)
	isDue := true
	switch {
	case n.Begins(now, n.Refresh):
		n.cost = 0
	case now >= n.advertAt:
		n.cost, n.next, n.advertAt = n.best.cost, n.best.from, routing.Never
	case n.repair != nil && n.repair.hellos.Fire(now):
		n.mend(now)
		isDue = n.advertAt == routing.Never
	default:
		isDue = false
	}
	if isDue {
		if n.repair != nil {
			n.repair.hellos.Reset(now)
		}
		out.Send(routing.Everyone, (&message{kind: kindAdvert, cost: n.costAt(now), next: n.next, wave: n.Wave}).pack(&n.writer), routing.Payload{})
	}
}

func (n *node) costAt(now routing.Time) float32 {
	if !n.IsCurrent(now) {
		return noPath
	}
	return n.cost
}

func (n *node) Tables() []routing.Table {
	own := routing.Table{Name: "cost", Columns: []string{"cost", "by"}, Limit: 1}
	own.Add(n.cost, n.next)
	tables := append(n.Node.Tables(), own, n.broadcasts.Show())
	if n.repair != nil {
		tables = append(tables, n.repair.show())
	}
	return tables
}
