package ideal

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/probe"
)

// line returns started nodes that each hear the next.
func line(t *testing.T, nodes int, config Config, protocol routing.Protocol, settings ...string) (*Network, *Graph) {
	t.Helper()
	var positions []routing.Position
	for i := range nodes {
		positions = append(positions, routing.At(float64(i), 0))
	}
	graph := UnitDisk(positions, 1)
	spec, err := protocol.With(settings...)
	if err != nil {
		t.Fatal(err)
	}
	config.Protocol, config.World = spec, graph
	network, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	network.StartAll()
	return network, graph
}

func run(t *testing.T, network *Network, duration routing.Time) {
	t.Helper()
	if err := network.Run(duration); err != nil {
		t.Fatal(err)
	}
}

func TestAPacketIsLostOnlyWithItsLastCopy(t *testing.T) {
	network, graph := line(t, 5, Config{}, probe.Flood())
	arrives := network.SendTo(1, 4, 10)
	run(t, network, time.Second)
	graph.Cut(3, 4)
	strands := network.SendTo(1, 4, 10)
	run(t, network, time.Second)
	unheard, held := network.SendTo(4, 0, 10), network.SendTo(0, 4, 10)
	if !held.UnderWay() {
		t.Errorf("a held packet is %+v", *held)
	}
	network.Fail(0)
	run(t, network, time.Second)
	if !arrives.Delivered || arrives.Lost != "" || arrives.Hops != 3 || arrives.Receiver != 4 {
		t.Errorf("got %+v", *arrives)
	}
	if strands.Lost != "seen-before" || unheard.Lost != routing.NotReceived || held.Lost != routing.NodeDown {
		t.Errorf("got the reasons %q, %q and %q", strands.Lost, unheard.Lost, held.Lost)
	}
	if got, want := network.Totals(), (Totals{DataFrames: 9, Bytes: 9 * 23}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestEveryKindOfLinkTellsACoreTheSame(t *testing.T) {
	for name, config := range map[string]Config{
		"acknowledged":   {},
		"unacknowledged": {NoAcknowledgements: true},
		"small frames":   {MaxFrame: 30, MaxMessage: 200},
		"both":           {MaxFrame: 30, MaxMessage: 200, NoAcknowledgements: true},
	} {
		config.Energy = func(node int, _ routing.Time) float64 { return float64(10 * node) }
		network, graph := line(t, 3, config, probe.Echo())
		first := network.SendTo(1, 2, 100)
		run(t, network, time.Second)
		graph.Cut(1, 2)
		second := network.SendTo(1, 2, 100)
		run(t, network, time.Second)
		if !first.Delivered || first.Hops != 1 || second.Lost != routing.LinkFailed {
			t.Errorf("%s: got %+v and %+v", name, *first, *second)
		}
		for node, wanted := range [][]string{
			{`overheard "data" and 100 bytes from 2`, `broadcast "hello" and 0 bytes from 2`},
			{"at (1, 0) with 10 J: 100 bytes for kind 0, node 3, key 0, at (2, 0)", ` acknowledged "data" and 0 bytes to 3`, `unacknowledged "data" and 100 bytes to 3`},
			{`unicast "data" and 100 bytes from 2`},
		} {
			for _, want := range wanted {
				if events := network.Core(node).Tables()[0].String(); !strings.Contains(events, want) {
					t.Errorf("%s: node %d lacks %s in %s", name, node, want, events)
				}
			}
		}
	}
}

func TestACoresFaultsBecomeErrors(t *testing.T) {
	for fault, want := range map[string]string{
		"panic": "the core panicked: a fault on purpose", "new": "the core panicked", "nil": "nil pointer",
		"long-header": "raise its MaxDataHeader", "ends-twice": "does not hold payload",
		"no-reason": "without a reason", "spins": "time stands still",
	} {
		network, _ := line(t, 2, Config{}, probe.Faulty(), "fault="+fault)
		network.SendTo(0, 1, 10)
		if err := network.Run(time.Second); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "on node 0") {
			t.Errorf("%s: got %v, want %s", fault, err, want)
		}
	}
}

func TestUnitDiskAgreesWithMeasuringEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		positions := make([]routing.Position, 60)
		for i := range positions {
			// Whole numbers put many pairs at exactly the range.
			positions[i] = routing.At(float64(random.IntN(30)-15), float64(random.IntN(30)-15), float64(random.IntN(2)))
		}
		graph := UnitDisk(positions, 5)
		for a := range positions {
			var want []int
			for b := range positions {
				if a != b && positions[a].Distance(positions[b]) <= 5 {
					want = append(want, b)
				}
			}
			if got := graph.Neighbors(a, 0); !slices.Equal(got, want) {
				t.Fatalf("node %d: got %v, want %v", a, got, want)
			}
		}
	}
}
