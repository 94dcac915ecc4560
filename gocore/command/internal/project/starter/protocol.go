// Package starter is probabilistic flooding: each node rebroadcasts a new packet once, with a given probability.
// It is a complete protocol, for you to change into your own.
package starter

import (
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

func init() {
	catalog.Register(routing.Protocol{
		Name:    "starter",
		Summary: "floods each packet",
		Options: []routing.Option{{
			Name: "chance", Type: routing.Float, Default: "1", Min: 0, Max: 1,
			Help: "the probability that a node rebroadcasts a packet",
		}},
		Traits: func(routing.Values) routing.Traits { return routing.Traits{MaxDataHeader: headerBytes} },
		New:    newNode,
		Decode: decode,
	})
}

const (
	kindData    = 1 // the first byte of a header, which leaves room for other kinds of message
	headerBytes = 9

	seenLifetime = 20 * time.Second // the least time for which a node remembers a packet
	maxSeen      = 10000
)

// header is sent in front of each payload.
type header struct {
	to routing.Address
	id uint32 // a random number, by which nodes recognise duplicates
}

func (h header) pack() []byte {
	var w wire.Writer
	w.Uint8(kindData)
	w.Address(h.to)
	w.Uint32(h.id)
	return w.Bytes()
}

// unpack returns false if the bytes are not a valid header.
func unpack(bytes []byte) (header, bool) {
	r := wire.NewReader(bytes)
	kind := r.Uint8()
	h := header{to: r.Address(), id: r.Uint32()}
	return h, kind == kindData && r.Done()
}

// decode lets Wireshark and a replay show a header. An empty name means that the header is malformed.
func decode(_ routing.Values, bytes []byte) (name string, fields any) {
	h, ok := unpack(bytes)
	if !ok {
		return "", h
	}
	return "data", h
}

// node is the protocol's state on one node.
type node struct {
	routing.Config
	random      *rand.Rand
	seen        map[uint32]routing.Time // when each packet was first seen, by its ID
	nextCleanup routing.Time
	queue       []packet // to be broadcast at the next wake-up
}

type packet struct {
	header  header
	payload routing.Payload
}

func newNode(config routing.Config) routing.Core {
	return &node{Config: config, random: config.Rand(), seen: map[uint32]routing.Time{}}
}

// Handle gets one event, and adds the node's actions to out. The node must end each payload exactly once,
// during this event or a later one: it must send, deliver, drop or discard the payload.
func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	switch ev.Kind {
	case routing.Originate: // this node's application sends a packet
		h := header{to: ev.Destination.Address, id: n.random.Uint32()}
		n.route(h, ev, out)
	case routing.Heard: // a frame arrived from a neighbour
		h, ok := unpack(ev.Header)
		if !ok || !ev.Payload.Present() {
			out.Reject(ev)
			return
		}
		n.route(h, ev, out)
	case routing.Start, routing.Wake:
		n.broadcastQueue(out)
		n.cleanUp(ev.Now)
		out.WakeAt(n.nextCleanup)
	}
}

// route decides what happens to a packet.
func (n *node) route(h header, ev *routing.Event, out *routing.Actions) {
	if h.to == n.Address {
		out.Deliver(ev.Payload) // the host filters duplicates
		return
	}
	_, duplicate := n.seen[h.id]
	if duplicate || len(n.seen) == maxSeen {
		out.Discard(ev.Payload)
		return
	}
	n.seen[h.id] = ev.Now

	// The source always sends its packet. Other nodes rebroadcast it with the given probability.
	if ev.Kind == routing.Heard && n.random.Float64() >= n.Options.Float("chance") {
		out.Drop(ev.Payload, "unlucky") // the results count losses by this reason
		return
	}
	n.queue = append(n.queue, packet{h, ev.Payload})
	if len(n.queue) == 1 {
		// A node has one wake-up time, so later packets share this one.
		out.WakeAt(ev.Now + n.jitter())
	}
}

// jitter returns a random delay. Without it, all neighbours would rebroadcast at once, and their frames would collide.
func (n *node) jitter() routing.Time {
	maxJitter := 10 * n.Link.FrameTime
	return routing.Time(n.random.Int64N(int64(maxJitter)))
}

func (n *node) broadcastQueue(out *routing.Actions) {
	for _, p := range n.queue {
		out.Send(routing.Everyone, p.header.pack(), p.payload)
	}
	n.queue = nil
}

// cleanUp forgets old packets, at most once in each seenLifetime.
func (n *node) cleanUp(now routing.Time) {
	if now < n.nextCleanup {
		return
	}
	maps.DeleteFunc(n.seen, func(_ uint32, at routing.Time) bool { return at+seenLifetime < now })
	n.nextCleanup = now + seenLifetime
}

// Tables shows the node's state in a replay. The conformance test checks that each table is bounded and ages.
func (n *node) Tables() []routing.Table {
	table := routing.Table{Name: "seen", Columns: []string{"id", "at"}, Limit: maxSeen}
	for _, id := range slices.Sorted(maps.Keys(n.seen)) {
		table.Add(id, n.seen[id])
	}
	return []routing.Table{table}
}
