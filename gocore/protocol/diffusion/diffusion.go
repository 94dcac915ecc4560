// Package diffusion is directed diffusion, from Intanagonwiwat, Govindan and Estrin, "Directed Diffusion: A Scalable
// and Robust Communication Paradigm for Sensor Networks" (MobiCom 2000).
//
// The sink floods its interest, which leaves gradients. A source's exploratory packets follow all of them, the sink
// reinforces the path of the first copy, and the rest take only that (reinforce.go). With stepwise interest
// retransmission, the sink instead polls ring after ring, and sources keep their packets until then (stepwise.go).
package diffusion

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/internal/timers"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/collect"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Protocol describes directed diffusion to hosts and tools.
func Protocol() routing.Protocol {
	return routing.Protocol{
		Name:    "diffusion",
		Summary: "directed diffusion: collects at one sink, which reinforces the path that exploratory data came by",
		Options: collect.Options(
			routing.Option{Name: "explore", Type: routing.Duration, Default: "50s", FrameTimes: 12000, Min: 0.1, Max: 1e6,
				Help: "time between a source's exploratory packets, while its path holds"},
			routing.Option{Name: "stepwise", Type: routing.Bool, Default: "false",
				Help: "DD/SIR: in each refresh period, poll the sources 1 hop away, then 2, and so on"},
			routing.Option{Name: "depth", Type: routing.Int, Unit: "hops", Default: "12", Min: 1, Max: 254,
				Help: "with stepwise, the furthest ring that is polled"},
		),
		Traits: func(routing.Values) routing.Traits { return routing.Traits{HasSink: true, MaxDataHeader: dataHeader} },
		Decode: decode,
		New:    func(config routing.Config) routing.Core { return newNode(config) },
	}
}

const maxPaths = 4096

type node struct {
	collect.Node
	explore    routing.Time
	isStepwise bool
	depth      uint8
	alarm      timers.Alarm
	broadcasts timers.Broadcasts

	// upstream has, for each source, who first brought its latest exploratory packet, and reinforced where its others go.
	upstream, reinforced cache.Map[routing.Address, routing.Address]
	exploredAt           routing.Time

	poll
	now    routing.Time
	out    *routing.Actions
	writer wire.Writer
}

func newNode(config routing.Config) *node {
	random, explore := config.Rand(), config.Options.Duration("explore")
	return &node{
		Node: collect.New(config, random), explore: explore, isStepwise: config.Options.Bool("stepwise"), depth: uint8(config.Options.Int("depth")),
		broadcasts: timers.NewBroadcasts(random, config.Link),
		upstream:   cache.New[routing.Address, routing.Address](maxPaths, explore), reinforced: cache.New[routing.Address, routing.Address](maxPaths, 2*explore),
		poll: poll{sendAt: routing.Never, settling: max(30*time.Millisecond, 24*config.Link.FrameTime)},
	}
}

func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	n.now, n.out = ev.Now, out
	var m message
	switch id, isToSend := n.Node.Handle(ev, out); {
	case isToSend && n.isStepwise:
		n.keep(message{kind: kindData, packet: id}, ev.Payload)
	case isToSend:
		n.originate(id, ev.Payload)
	case ev.Kind == routing.Wake:
		n.tick()
	case ev.Kind == routing.Transmitted && ev.Payload.Present():
		m.unpack(ev.Header)
		n.lostLink(&m, ev)
	case ev.Kind != routing.Heard:
	case !m.unpack(ev.Header) || !m.fits(ev):
		out.Reject(ev)
		return
	default:
		n.hear(&m, ev)
	}
	n.alarm.Set(min(n.Next(n.now), n.sendAt, n.broadcasts.Flush(n.now, out)), ev, out)
}

func (n *node) hear(m *message, ev *routing.Event) {
	switch {
	case m.kind == kindInterest:
		n.hearInterest(m, ev.Peer)
	case m.kind == kindReinforcement:
		n.hearReinforcement(m, ev.Peer)
	case m.kind == kindExploratory:
		n.hearExploratory(m, ev)
	case n.IsSink():
		n.out.Deliver(ev.Payload)
	case n.isStepwise:
		n.passUp(*m, ev.Payload)
	default:
		n.forward(m, ev.Payload)
	}
}

func (n *node) tick() {
	n.upstream.Expire(n.now)
	n.reinforced.Expire(n.now)
	gap := n.Refresh
	if n.isStepwise {
		gap /= routing.Time(n.depth)
	}
	if n.Begins(n.now, gap) {
		if n.isStepwise {
			n.ring = n.ring%n.depth + 1
		}
		n.send(routing.Everyone, &message{kind: kindInterest, wave: n.Wave, ring: n.ring}, routing.Payload{})
	}
	n.tickKept()
}

func (n *node) send(to routing.Address, m *message, payload routing.Payload) {
	n.out.Send(to, m.pack(&n.writer), payload)
}

func (n *node) Tables() []routing.Table {
	columns, cells := []string{"source", "neighbour"}, func(source, neighbor routing.Address) []any { return []any{source, neighbor} }
	return append(n.Node.Tables(), n.upstream.Show("first to bring", columns, cells), n.reinforced.Show("reinforced", columns, cells), n.broadcasts.Show(), n.showKept())
}
