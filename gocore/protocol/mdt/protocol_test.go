package mdt

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/conformance"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// The catalog's tests cover the defaults.
func TestOtherOptionsConform(t *testing.T) {
	conformance.Run(t, geotest.Spec(t, Protocol(), "coordinates=vpod", "dimensions=2", "vpod-periods=1", "start=serial", "hops=2"))
}

// Each message, at its largest and with one entry, fits the smallest frame that a link may have.
func TestMessagesRoundTrip(t *testing.T) {
	n := &node{settings: settings{maxFrame: 96}}
	relays := []routing.Address{5, 6, 7, 8}
	for k, layout := range layouts {
		if layout.fields == 0 {
			continue
		}
		dimensions := routing.MaxDimensions
		if kind(k) >= kindAdjustment {
			dimensions = maxVirtualDimensions
		}
		m := message{kind: kind(k), flags: layout.flags}
		e := entry{site: site{Address: 3, Position: arbitraryPosition(3, dimensions)}, version: 4, hops: 9}
		if m.has(hasVia) {
			e.via, e.hops = relays, 0
		}
		for f, set := range map[fields]func(){
			hasOrigin:   func() { m.origin.Address = 1 },
			hasPosition: func() { m.origin.Position, m.version = arbitraryPosition(1, dimensions), 200 },
			hasTarget:   func() { m.target = 2 },
			hasRelays:   func() { m.relays = relays },
			hasBound:    func() { m.bound = 300 },
			hasHops:     func() { m.hops = 400 },
			hasPath:     func() { m.path = 1 << 30 },
			hasValue:    func() { m.value = math.Float32bits(0.5) },
			hasEntries:  func() { m.entries = []entry{e} },
		} {
			if m.has(f) {
				set()
			}
		}
		var got message
		if header := m.pack(&n.writer); !got.unpack(header) || !reflect.DeepEqual(got, m) || len(header) > n.maxFrame {
			t.Errorf("%v took %d bytes, and came back as %v", m, len(header), got)
		}
		m.entries = append(m.entries, e, e)
		if m.has(hasEntries) && len(n.split(m)) != 3 {
			t.Errorf("%v is cut into %v", m, n.split(m))
		}
	}
}

func TestForwardingDoesNotAllocate(t *testing.T) {
	type arrival struct {
		node  int
		event routing.Event
	}
	for _, hops := range []string{"hops=1", "hops=2"} {
		var arrivals []arrival
		relayed := 0
		net := converged(t, ideal.Config{
			World: space{nodes: 60, dimensions: 3, obstructed: true, errorRatio: 1}.generate(1),
			Observe: func(node int, ev *routing.Event, _ []routing.Action) {
				var p packet
				if ev.Kind == routing.Originate || kindOf(ev.Header) == kindData && p.unpack(ev.Header) {
					kept := *ev
					kept.Header = append([]byte(nil), ev.Header...)
					arrivals = append(arrivals, arrival{node, kept})
					relayed += int(bitIf(p.relay != routing.Nobody, 1))
				}
			},
		}, hops)
		net.mustDeliver(5)
		var out routing.Actions
		allocations := testing.AllocsPerRun(3, func() {
			for i := range arrivals {
				out.Reset()
				net.Core(arrivals[i].node).Handle(&arrivals[i].event, &out)
			}
		})
		if allocations > 0 || relayed == 0 {
			t.Errorf("%s: %v allocations in %d events, of which %d are on virtual links", hops, allocations, len(arrivals), relayed)
		}
	}
}

func TestAPacketWaitsOnlyAsLongAsHoldSays(t *testing.T) {
	world := ideal.UnitDisk([]routing.Position{routing.At(0, 0), routing.At(1, 0), routing.At(2, 0)}, 1)
	for hold, want := range map[string]string{"hold=0": "unreachable unreachable", "hold=3": "unreachable "} {
		net := newNetwork(t, ideal.Config{World: world}, hold)
		net.Start(0)
		net.Start(1)
		net.converge(time.Minute)
		early := net.SendTo(0, 2, 20)
		net.run(4 * time.Second)
		late := net.SendTo(0, 2, 20)
		net.run(time.Second)
		net.Start(2)
		net.run(3 * time.Second)
		if got := fmt.Sprint(early.Lost, " ", late.Lost); got != want || late.UnderWay() {
			t.Errorf("%s: the packets were lost as %q, want %q", hold, got, want)
		}
	}
}

// changing is a graph in which node 0 has another position from 10 s on.
type changing struct {
	*ideal.Graph
	later routing.Position
}

func (c changing) Position(node int, at routing.Time) routing.Position {
	if node == 0 && at > 10*time.Second {
		return c.later
	}
	return c.Graph.Position(node, at)
}

func TestBadCoordinatesGetAClearError(t *testing.T) {
	plain := routing.At(0, 0)
	for _, c := range []struct {
		first, later routing.Position
		want         string
	}{
		{routing.At(math.NaN(), 0), plain, "not a finite number"},
		{routing.At(0, math.Inf(-1)), plain, "not a finite number"},
		{plain, routing.At(math.Inf(1), 0), "not a finite number"},
		{routing.At(0, 0, 1), routing.At(0, 0, 1), "node 1: position (1, 0) has 2 coordinates and node 0's has 3"},
		{routing.At(0, 0, 0), routing.At(0, 0, 0), "cannot mix dimensions"},
		{plain, routing.At(0, 0, 1), "give every position the same number"},
	} {
		world := changing{ideal.UnitDisk([]routing.Position{c.first, routing.At(1, 0)}, 2), c.later}
		net, err := ideal.New(ideal.Config{Protocol: geotest.Spec(t, Protocol()), World: world})
		if err == nil {
			net.StartAll()
			err = net.Run(20 * time.Second)
		}
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%v, then %v: got the error %v, want %q", c.first, c.later, err, c.want)
		}
	}
}

func TestABadLocationIsRefused(t *testing.T) {
	for _, c := range []struct {
		location routing.Position
		want     string
		reason   routing.Reason
	}{
		{routing.At(1, 0, 0), "cannot mix dimensions", mixedDimensions},
		{routing.At(1, math.NaN()), "not a finite number", badPosition},
		{routing.At(math.Inf(1), 0), "not a finite number", badPosition},
	} {
		net := converged(t, ideal.Config{World: ideal.UnitDisk([]routing.Position{routing.At(0, 0), routing.At(1, 0)}, 2)})
		to := routing.Destination{Kind: routing.ToLocation, Position: c.location}
		net.Send(0, to, 20)
		if !strings.Contains(fmt.Sprint(net.Run(0)), c.want) {
			t.Errorf("%v: got the error %v, want %q", c.location, net.Run(0), c.want)
		}
		// A host that sees one node at a time cannot check, so the core names the cause.
		var out routing.Actions
		net.Core(0).Handle(&routing.Event{Kind: routing.Originate, Now: net.Now(), Destination: to, Payload: routing.Payload{Handle: 1, Length: 20}}, &out)
		if actions := out.List(); len(actions) != 1 || actions[0].Reason != c.reason {
			t.Errorf("%v: the core answers %v, want a drop as %s", c.location, actions, c.reason)
		}
	}
}
