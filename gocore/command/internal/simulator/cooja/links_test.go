package cooja

import (
	"context"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestAGraphIsFollowedWhateverThePositions(t *testing.T) {
	forEachMAC(t, func(t *testing.T, s *Simulator) {
		graph := row(7, 0, 5000, 1, 0)
		graph.Paths[3][0].From = routing.Position{}
		graph.Links = [][2]int{{0, 1}, {1, 3}, {2, 3}}
		graph.PacketBytes = 120
		graph.Blockages = []scenario.Blockage{{At: at(5), A: 2, B: 3, Blocked: true}}
		graph.Packets = []scenario.Packet{packet(3, 0, 2), packet(6, 0, 2)}
		outcome := runScenario(t, s, "flood", graph)
		wantFates(t, outcome, arrived, "seen-before")
		wantRoute(t, outcome.Fates[0], 0, 1, 3, 2)
		// The last copy to be dropped is node 3's, which only node 1 hears.
		wantRoute(t, outcome.Fates[1], 0, 1, 3, 1)
		// Each packet takes two frames.
		if want := []int{4, 4, 0, 4}; !slices.Equal(outcome.Load, want) || outcome.Frames != 12 || outcome.Duplicates != 0 {
			t.Errorf("got %+v, want the load %v", outcome, want)
		}
	})
}

func TestTheFaultsExampleFindsTheAlternativeRoute(t *testing.T) {
	var hops []int
	for _, fate := range runExample(t, needProbes(t, Options{}), "faults.csc").Fates {
		hops = append(hops, fate.Hops)
	}
	if !slices.Equal(hops, []int{2, 3, 2, 3}) {
		t.Errorf("got the hops %v", hops)
	}
}

func TestAMoteWithoutAPositionIsGivenNone(t *testing.T) {
	graph := row(3, 0, 0)
	graph.Links = [][2]int{}
	graph.Paths[1][0].From = routing.Position{}
	_, err := needCooja(t, Options{}).Run(context.Background(), "gpsr", graph, ignoreProgress)
	wantError(t, err, "mote 2", "routes by position")
}

func TestBlockagesComeAndGo(t *testing.T) {
	pair := row(10, 0, 40)
	pair.Blockages = []scenario.Blockage{{At: at(4), A: 0, B: 1, Blocked: true}, {At: at(7), A: 0, B: 1}}
	pair.Packets = []scenario.Packet{packet(3.9, 0, 1), packet(4, 0, 1), packet(6, 1, 0), packet(7, 1, 0)}
	wantFates(t, runScenario(t, needProbes(t, Options{MAC: csma}), "echo", pair), arrived, routing.LinkFailed, routing.LinkFailed, arrived)
}

func TestABlockageStopsInterference(t *testing.T) {
	s := needProbes(t, Options{MAC: csma})
	// Two busy pairs are out of each other's transmission range. At 80 m they are in interference range.
	run := func(gap float64, blocked bool) any {
		pairs := row(4, 0, 10, gap, gap+10)
		for i := range 100 {
			pairs.Packets = append(pairs.Packets, packet(2+float64(i)/100, 0, 1), packet(2+float64(i)/100, 2, 3))
		}
		for i := 0; blocked && i < 4; i++ {
			pairs.Blockages = append(pairs.Blockages, scenario.Blockage{A: i / 2, B: 2 + i%2, Blocked: true})
		}
		return runScenario(t, s, "echo", pairs)
	}
	alone := run(1000, false)
	if reflect.DeepEqual(run(80, false), alone) {
		t.Error("the pairs did not disturb each other")
	}
	if !reflect.DeepEqual(run(80, true), alone) {
		t.Error("the pairs disturbed each other through a blockage")
	}
}

func TestLinkMediumEqualsUDGMWhenNothingIsBlocked(t *testing.T) {
	s := needProbes(t, Options{})
	drawn := draw(t, scenario.Settings{Nodes: 12, Width: 160, Height: 80, Range: 50, Speed: 1, WarmUp: 20, Interval: 2, Duration: 20}, 1)
	stock := runScenario(t, s, "gpsr:hello=5s", drawn)
	drawn.Blockages = []scenario.Blockage{{A: 0, B: 1}}
	if ours := runScenario(t, s, "gpsr:hello=5s", drawn); !reflect.DeepEqual(ours, stock) {
		t.Errorf("got %+v, and with UDGM %+v", ours, stock)
	}
}

func TestLossIsTheSameAtAnyDistance(t *testing.T) {
	const each, loss = 1000, 0.3
	pairs := row(2+each/10, 0, 1, 1000, 1049)
	pairs.Loss = loss
	for i := range each {
		pairs.Packets = append(pairs.Packets, packet(2+float64(i)/10, 0, 1), packet(2+float64(i)/10, 2, 3))
	}
	// Each packet is one broadcast, with no retransmission.
	var missed [2]float64
	for i, fate := range runScenario(t, needProbes(t, Options{MAC: csma}), "flood", pairs).Fates {
		if fate.Lost == routing.NotReceived {
			missed[i%2] += 1.0 / each
		}
	}
	if limit := 3 * math.Sqrt(loss*(1-loss)/each); math.Abs(missed[0]-loss) > limit || math.Abs(missed[1]-loss) > limit {
		t.Errorf("at 1 m and 49 m the shares %v were lost", missed)
	}
}

func TestAJumpTakesNoTime(t *testing.T) {
	// The third node's movement starts the mobility steps, and the jumps fall between those steps.
	nodes := row(8, 0, 500, 2000)
	nodes.Paths[2][0].Velocity[0] = 1
	nodes.Paths[1] = append(nodes.Paths[1], topology.Leg{Start: at(4.01), From: routing.At(10, 0)}, topology.Leg{Start: at(6.02), From: routing.At(500, 0)})
	nodes.Packets = []scenario.Packet{packet(1.5, 0, 1), packet(4.01, 0, 1), packet(6.02, 0, 1), {At: at(7), From: 1}}
	outcome := runScenario(t, needProbes(t, Options{MAC: csma}), "echo", nodes)
	wantFates(t, outcome, routing.LinkFailed, arrived, routing.LinkFailed, routing.LinkFailed)
	wantRoute(t, outcome.Fates[0], 0)
	wantRoute(t, outcome.Fates[3])
	// Three hellos, and the packet before the traffic period, are warm-up frames.
	if outcome.Fates[1].Arrived > at(4.015) || outcome.WarmUpFrames != 4 || !slices.Equal(outcome.Load, []int{2, 1, 0}) {
		t.Errorf("got %+v", outcome)
	}
}

func TestACoreIsToldItsBelievedPositionAndItsEnergy(t *testing.T) {
	s := needProbes(t, Options{MAC: csma})
	pair := row(101, 0, 40)
	pair.LocationErrors = [][3]float64{{-100, 1, 7}, {100, 2, 7}}
	pair.Radio.Battery = 20
	pair.Packets = []scenario.Packet{packet(100, 0, 1)}
	csc, err := encodeScenario("echo", pair, s.options)
	if err != nil {
		t.Fatal(err)
	}
	output, err := s.runFile(context.Background(), []byte(strings.Replace(string(csc), "</simconf>", `<plugin>
		org.contikios.cooja.plugins.ScriptRunner<plugin_config><script>
		TIMEOUT(1000000);
		WAIT_UNTIL(msg.startsWith("received packet"));
		java.lang.System.out.println(sim.getMoteWithID(1).getInterfaces().get("Router").describe());
		while (true) YIELD();
		</script><active>true</active></plugin_config></plugin></simconf>`, 1)), ignoreProgress)
	if err != nil {
		t.Fatal(err)
	}
	wantFates(t, output.Outcome, arrived)
	// Listening for 100 s takes 5.64 J.
	for _, want := range []string{"start at (-100, 1, 0) with 20 J", "originate at (-100, 1, 0) with 14 J", "at (140, 2, 0)"} {
		if !strings.Contains(output.log.String(), want) {
			t.Errorf("want %q in:\n%s", want, output.log.String())
		}
	}
}
