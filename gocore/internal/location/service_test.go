package location_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/internal/location"
	"github.com/hopbridge/hopbridge/gocore/protocol/gpsr"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// gridWorld is a grid of 7 by 7 nodes, 100 m apart, and one mobile node that moves in a circle
// after the first minute.
type gridWorld struct {
	speed    float64
	adjacent []int
}

const nodes, mobileNode = 50, 49

func (*gridWorld) Size() int { return nodes }

func (w *gridWorld) Position(node int, at routing.Time) routing.Position {
	if node != mobileNode {
		return routing.At(float64(node%7*100), float64(node/7*100))
	}
	y, x := math.Sincos(w.speed / 250 * max(at-time.Minute, 0).Seconds())
	return routing.At(300+250*x, 300+250*y)
}

func (w *gridWorld) Neighbors(node int, at routing.Time) []int {
	w.adjacent = w.adjacent[:0]
	for other := range nodes {
		if other != node && w.Position(node, at).Distance(w.Position(other, at)) <= 150 {
			w.adjacent = append(w.adjacent, other)
		}
	}
	return w.adjacent
}

func settled(t *testing.T, config ideal.Config) *ideal.Network {
	network := geotest.Settle(t, config)
	geotest.Run(t, network, time.Minute)
	return network
}

// flow sends one packet per second, and returns how many arrived.
func flow(t *testing.T, network *ideal.Network, from, to, seconds int) int {
	var packets []*ideal.Packet
	for range seconds {
		packets = append(packets, network.SendTo(from, to, 50))
		geotest.Run(t, network, time.Second)
	}
	geotest.Run(t, network, 30*time.Second)
	return len(slices.DeleteFunc(packets, func(p *ideal.Packet) bool { return !p.Delivered }))
}

// An event has two fields with positions, and hosts fill in the destination's only for a protocol
// with NeedsOracle. The same test for the C library is in cbridge.
func TestTheHostNeverTellsANodeAnothersPosition(t *testing.T) {
	for _, protocol := range geographic(t) {
		t.Run(protocol.Name, func(t *testing.T) {
			world, spec := &gridWorld{}, parse(t, protocol.Name+":location=service")
			network := settled(t, ideal.Config{Protocol: spec, World: world,
				Oracle: func(int, routing.Time) (routing.Position, float64) { panic("the oracle was asked") },
				Observe: func(node int, ev *routing.Event, _ []routing.Action) {
					if ev.Destination.Position.Known() || ev.Position != world.Position(node, ev.Now) {
						t.Fatalf("node %d was told %+v", node, *ev)
					}
				}})
			if delivered := flow(t, network, 0, 48, 5); delivered != 5 || spec.Traits().NeedsOracle {
				t.Errorf("%d of 5 packets arrived, with the traits %+v", delivered, spec.Traits())
			}
		})
	}
}

func TestTheServiceSurvivesTheLossOfEveryServer(t *testing.T) {
	network := settled(t, ideal.Config{Protocol: parse(t, "gpsr:location=service"), World: &gridWorld{}})
	servers := func(node int) (servers []string) {
		tables := network.Core(node).Tables()
		for _, row := range tables[slices.IndexFunc(tables, func(t routing.Table) bool { return t.Name == "location servers" })].Rows {
			servers = append(servers, row[0])
		}
		return servers
	}
	first := servers(0)
	var live []int
	for node := range nodes {
		if slices.Contains(first, ideal.AddressOf(node).String()) {
			network.Fail(node)
		} else {
			live = append(live, node)
		}
	}
	if delivered, second := flow(t, network, live[0], live[len(live)-2], 20), servers(live[0]); delivered != 20 || len(first) != 4 || slices.Contains(second, first[0]) {
		t.Errorf("%d of 20 packets arrived, and the servers %v became %v", delivered, first, second)
	}
}

// spy records the Originate events that the service passes to its core.
type spy struct {
	routing.Core
	events *[]routing.Event
}

func (s spy) Handle(ev *routing.Event, out *routing.Actions) {
	if ev.Kind == routing.Originate {
		*s.events = append(*s.events, *ev)
	}
	s.Core.Handle(ev, out)
}

func TestTheAgeOfAFixBoundsItsError(t *testing.T) {
	var events []routing.Event
	inner, world := gpsr.Protocol(), &gridWorld{speed: 20}
	plain := geotest.Spec(t, inner)
	inner.Options = slices.DeleteFunc(slices.Clone(inner.Options), func(o routing.Option) bool { return len(o.Name) >= 8 && o.Name[:8] == "location" })
	inner.Traits = func(routing.Values) routing.Traits { return plain.Traits() }
	inner.New = func(config routing.Config) routing.Core {
		config.Options = plain.Options
		return spy{plain.Protocol.New(config), &events}
	}
	network := settled(t, ideal.Config{Protocol: geotest.Spec(t, location.Offer(inner), "location=service"), World: world})
	if delivered := flow(t, network, 0, mobileNode, 100); delivered < 98 || len(events) != 100 {
		t.Errorf("%d of 100 packets reached a moving node", delivered)
	}
	for _, ev := range events {
		if to := ev.Destination; to.Position.Distance(world.Position(mobileNode, ev.Now)) > world.speed*to.Age.Seconds()+0.001 {
			t.Errorf("at %v the source was told %v, of the age %v, and the node is at %v", ev.Now, to.Position, to.Age, world.Position(mobileNode, ev.Now))
		}
	}
}

func TestPacketsForAnUnknownNodeWaitInABoundedQueue(t *testing.T) {
	network := settled(t, ideal.Config{Protocol: parse(t, "gpsr:location=service"), World: &gridWorld{}})
	var packets []*ideal.Packet
	for range 300 {
		packets = append(packets, network.Send(0, routing.Destination{Address: 999}, 50))
	}
	delivered, lost := flow(t, network, 0, 48, 1), map[routing.Reason]int{}
	for _, p := range packets {
		lost[p.Lost]++
	}
	if delivered != 1 || lost["location-unknown"] < 255 || lost["location-unknown"] > 256 || lost["location-unknown"]+lost["lookup-queue-full"] != 300 {
		t.Errorf("the packet for a real node arrived %d times, and the others were lost as %v", delivered, lost)
	}
}
