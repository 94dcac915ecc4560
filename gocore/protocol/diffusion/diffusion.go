// Package diffusion is directed diffusion, from Intanagonwiwat, Govindan and Estrin, "Directed Diffusion: A Scalable
// and Robust Communication Paradigm for Sensor Networks" (MobiCom 2000).
//
// The sink floods its interest, which sets up gradients. A source's exploratory packets follow all gradients. The sink
// reinforces the path of the first copy, and the source's other packets take only that path (reinforce.go). With
// stepwise interest retransmission (DD/SIR), the sink instead polls the nodes at one hop count after another, and
// sources buffer their packets until they are polled (stepwise.go).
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
		Summary: "directed diffusion: collects at one sink, which reinforces the path of the first exploratory packet",
		Options: collect.Options(
			routing.Option{Name: "explore", Type: routing.Duration, Default: "50s", FrameTimes: 12000, Min: 0.1, Max: 1e6,
				Help: "time between a source's exploratory packets, while its path works"},
			routing.Option{Name: "stepwise", Type: routing.Bool, Default: "false",
				Help: "DD/SIR: in each refresh period, poll the sources 1 hop away, then 2, and so on"},
			routing.Option{Name: "depth", Type: routing.Int, Unit: "hops", Default: "12", Min: 1, Max: 254,
				Help: "with stepwise, the largest hop count that is polled"},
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

	// For each source, upstream holds the neighbour that delivered the first copy of its latest exploratory
	// packet, and reinforced holds the next hop of its other packets.
	upstream, reinforced cache.Map[routing.Address, routing.Address]
	exploredAt           routing.Time

	poll
	now    routing.Time
	out    *routing.Actions
	writer wire.Writer
}

func newNode(config routing.Config) *node {
	random := config.Rand()
	explore := config.Options.Duration("explore")
	return &node{
		Node: collect.New(config, random), explore: explore, isStepwise: config.Options.Bool("stepwise"), depth: uint8(config.Options.Int("depth")),
		broadcasts: timers.NewBroadcasts(random, config.Link),
		upstream:   cache.New[routing.Address, routing.Address](maxPaths, explore), reinforced: cache.New[routing.Address, routing.Address](maxPaths, 2*explore),
		poll: poll{sendAt: routing.Never, sendDelay: max(30*time.Millisecond, 24*config.Link.FrameTime)},
	}
}

func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	n.now, n.out = ev.Now, out
	var m message
	id, mustSend := n.Node.Handle(ev, out)
	switch {
	case mustSend && n.isStepwise:
		n.buffer(message{kind: kindData, packet: id}, ev.Payload)
	case mustSend:
		n.originate(id, ev.Payload)
	case ev.Kind == routing.Wake:
		n.tick()
	case ev.Kind == routing.Transmitted && ev.Payload.Present():
		m.unpack(ev.Header)
		n.lostLink(&m, ev)
	case ev.Kind != routing.Heard:
	case !m.unpack(ev.Header) || !m.matchesFrame(ev):
		out.Reject(ev)
		return
	default:
		n.hear(&m, ev)
	}
	nextBroadcast := n.broadcasts.Flush(n.now, out)
	n.alarm.Set(min(n.Next(n.now), n.sendAt, nextBroadcast), ev, out)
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
		n.sendToParent(*m, ev.Payload)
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
	if started := n.StartFloodIfDue(n.now, gap); started {
		if n.isStepwise {
			n.ring = n.ring%n.depth + 1
		}
		n.send(routing.Everyone, &message{kind: kindInterest, wave: n.Flood, ring: n.ring}, routing.Payload{})
	}
	n.tickBuffered()
}

func (n *node) send(to routing.Address, m *message, payload routing.Payload) {
	n.out.Send(to, m.pack(&n.writer), payload)
}

func (n *node) Tables() []routing.Table {
	columns := []string{"source", "neighbour"}
	cells := func(source, neighbor routing.Address) []any { return []any{source, neighbor} }
	return append(n.Node.Tables(), n.upstream.Show("upstream neighbours", columns, cells),
		n.reinforced.Show("reinforced gradients", columns, cells), n.broadcasts.Show(), n.showBuffered())
}
