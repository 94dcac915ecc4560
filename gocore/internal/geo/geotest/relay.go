package geotest

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Relay is one core, with the two events by which it forwarded a packet: the reception of the frame, and the
// acknowledgement of the frame that the core sent.
type Relay struct {
	core   routing.Core
	events []routing.Event
	out    routing.Actions
}

// NewRelay sends a packet across a ring of 100 nodes, each with 20 neighbours. It returns the first relay
// whose incoming and outgoing headers both satisfy wanted. With a gap in the ring, the packet starts at a
// local maximum.
func NewRelay(t T, spec routing.Spec, gap bool, wanted func(header []byte) bool) *Relay {
	t.Helper()
	positions, to := make([]routing.Position, 100), 50
	for i := range positions {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 100)
		positions[i] = routing.At(400*cos, 400*sin, 0)
	}
	if gap {
		positions, to = positions[:85], 84
	}
	relay, at := &Relay{}, -1
	observe := func(node int, ev *routing.Event, actions []routing.Action) {
		relayed := ev.Kind == routing.Heard && len(actions) == 1 && actions[0].Kind == routing.Send
		if at < 0 && relayed && wanted(ev.Header) && wanted(actions[0].Header) ||
			at == node && len(relay.events) == 1 && ev.Kind == routing.Transmitted {
			at = node
			relay.events = append(relay.events, *ev)
			relay.events[len(relay.events)-1].Header = slices.Clone(ev.Header)
		}
	}
	network := Settle(t, ideal.Config{Protocol: spec, World: ideal.UnitDisk(positions, 250), Observe: observe})
	network.SendTo(0, to, 100)
	Run(t, network, time.Second)
	if len(relay.events) != 2 {
		t.Fatal("no node relayed such a packet")
	}
	relay.core = network.Core(at)
	return relay
}

// Forward replays the two events, and reports whether the core forwarded the packet.
func (r *Relay) Forward() bool {
	r.out.Reset()
	for i := range r.events {
		r.core.Handle(&r.events[i], &r.out)
	}
	return len(r.out.List()) > 0 && r.out.List()[0].Kind == routing.Send
}

// CheckAllocations fails the test if forwarding allocates.
func (r *Relay) CheckAllocations(t *testing.T) {
	t.Helper()
	allocations := testing.AllocsPerRun(100, func() {
		if !r.Forward() {
			t.Fatalf("the relay answered with %v", r.out.List())
		}
	})
	if allocations != 0 {
		t.Errorf("forwarding allocates %v times a packet", allocations)
	}
}

// Benchmark times forwarding.
func (r *Relay) Benchmark(b *testing.B) {
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		r.Forward()
	}
}
