// Package starter floods: each node passes a new packet on once, with some chance. Make it yours.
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
		Name: "starter", Summary: "floods each packet",
		Options: []routing.Option{{Name: "chance", Type: routing.Float, Default: "1", Max: 1, Help: "that a node passes a packet on"}},
		Traits:  func(routing.Values) routing.Traits { return routing.Traits{MaxDataHeader: 9} },
		Decode:  func(_ routing.Values, bytes []byte) (string, any) { return unpack(bytes) },
		New: func(config routing.Config) routing.Core {
			return &node{Config: config, random: config.Rand(), seen: map[uint32]routing.Time{}}
		},
	})
}

const kindData, memory, mostSeen = 1, 20 * time.Second, 10000

type header struct {
	to routing.Address
	id uint32 // random, to know a packet again
}

func unpack(bytes []byte) (name string, h header) {
	if r := wire.NewReader(bytes); r.Uint8() == kindData {
		if h = (header{r.Address(), r.Uint32()}); r.Done() {
			return "data", h
		}
	}
	return "", h
}

type node struct {
	routing.Config
	random   *rand.Rand
	seen     map[uint32]routing.Time
	forgetAt routing.Time
	waiting  []routing.Action
}

// Handle gets each event, and has to end each payload once: send, deliver, drop or discard it.
func (n *node) Handle(ev *routing.Event, out *routing.Actions) {
	switch name, h := unpack(ev.Header); {
	case ev.Kind == routing.Originate:
		n.take(header{ev.Destination.Address, n.random.Uint32()}, ev, out)
	case ev.Kind == routing.Heard && name != "" && ev.Payload.Present():
		n.take(h, ev, out)
	case ev.Kind == routing.Heard:
		out.Reject(ev)
	case ev.Kind == routing.Start, ev.Kind == routing.Wake:
		for _, frame := range n.waiting {
			out.Send(routing.Everyone, frame.Header, frame.Payload)
		}
		if n.waiting = nil; ev.Now >= n.forgetAt {
			maps.DeleteFunc(n.seen, func(_ uint32, at routing.Time) bool { return at+memory < ev.Now })
			n.forgetAt = ev.Now + memory
		}
		out.WakeAt(n.forgetAt)
	}
}

func (n *node) take(h header, ev *routing.Event, out *routing.Actions) {
	if _, known := n.seen[h.id]; h.to == n.Address {
		out.Deliver(ev.Payload) // the host filters duplicates
	} else if known || len(n.seen) == mostSeen {
		out.Discard(ev.Payload)
	} else if n.seen[h.id] = ev.Now; ev.Kind == routing.Heard && n.random.Float64() >= n.Options.Float("chance") {
		out.Drop(ev.Payload, "unlucky")
	} else {
		var w wire.Writer
		w.Uint8(kindData)
		w.Address(h.to)
		w.Uint32(h.id)
		// Neighbours that send at once collide, so each waits a moment of its own.
		if n.waiting = append(n.waiting, routing.Action{Header: w.Bytes(), Payload: ev.Payload}); len(n.waiting) == 1 {
			out.WakeAt(ev.Now + routing.Time(n.random.Int64N(int64(10*n.Link.FrameTime))))
		}
	}
}

// Tables shows all state that can grow.
func (n *node) Tables() []routing.Table {
	table := routing.Table{Name: "seen", Columns: []string{"id", "at"}, Limit: mostSeen}
	for _, id := range slices.Sorted(maps.Keys(n.seen)) {
		table.Add(id, n.seen[id])
	}
	return []routing.Table{table}
}
