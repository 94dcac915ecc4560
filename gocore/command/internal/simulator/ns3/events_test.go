//go:build ns3

package ns3

import (
	"math"
	"slices"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func event(seconds float64, node int, kind scenario.EventKind) scenario.Event {
	return scenario.Event{At: at(seconds), Node: node, Kind: kind}
}

// onEachRadio tries every protocol on Wi-Fi, with and without QoS, and hopbridge's on 802.15.4.
func onEachRadio(t *testing.T, try func(t *testing.T, protocol string, radio scenario.Radio)) {
	for _, standard := range []string{"802.11b", "802.11n", wpan} {
		for _, protocol := range everyProtocol() {
			if standard != wpan || !slices.Contains(BuiltIn(), protocol) {
				t.Run(standard+"/"+protocol, func(t *testing.T) { try(t, protocol, scenario.Radio{Standard: standard}) })
			}
		}
	}
}

func TestARelayWorksOnlyWhileItIsUp(t *testing.T) {
	onEachRadio(t, func(t *testing.T, protocol string, radio scenario.Radio) {
		s := line(4, 200, 0, 250)
		s.Radio = radio
		s.Events = []scenario.Event{
			event(0, 1, scenario.Fail), event(0, 3, scenario.Fail), event(50, 1, scenario.Start),
			event(110, 1, scenario.Leave), event(170, 1, scenario.Start),
		}
		for _, first := range []float64{10, 100, 110, 240} {
			send(s, 0, 2, first, 1, 5)
		}
		send(s, 2, 1, 246, 0, 1)
		send(s, 1, 0, 247, 0, 1)
		got := run(t, protocol, s)
		for i, fate := range got.Fates {
			if isUp := i/5 != 0 && i/5 != 2; fate.Delivered != isUp || !isUp && (fate.Lost == "" || len(fate.Route) != 1) {
				t.Errorf("packet %d: %+v", i, fate)
			}
		}
		if got.Load[3] != 0 || got.WarmUpFrames != 0 {
			t.Errorf("a node that never started has the load %v", got.Load)
		}
	})
}

// DSDV's periodic updates are at multiples of 15 s.
func TestDSDVAnnouncesANodeAsItStarts(t *testing.T) {
	s := line(3, 200, 20, 21)
	s.Events = []scenario.Event{event(0, 2, scenario.Fail), event(20, 2, scenario.Start)}
	send(s, 0, 2, 20.1, 0, 1)
	if got := run(t, "dsdv", s).Fates[0]; !got.Delivered || got.Arrived > at(20.2) {
		t.Errorf("%+v", got)
	}
}

// The source fails with its queues full, and is back at once.
func TestQueuedPacketsDieWithTheirNode(t *testing.T) {
	onEachRadio(t, func(t *testing.T, protocol string, radio scenario.Radio) {
		s := line(2, 100, 40, 100)
		s.Radio = radio
		s.PacketBytes = 10
		send(s, 0, 1, 40, 0, 1)
		send(s, 0, 1, 41, 0, 40)
		s.Events = []scenario.Event{event(41.002, 0, scenario.Fail), event(41.003, 0, scenario.Start)}
		send(s, 0, 1, 95, 0, 1)
		got := run(t, protocol, s).Fates
		for _, fate := range got[1:41] {
			if fate.Arrived > at(41.006) || !fate.Delivered && fate.Lost != routing.NodeDown {
				t.Errorf("%+v", fate)
			}
		}
		if delivered(got[1:41]) > 20 || !got[41].Delivered {
			t.Errorf("%+v", got)
		}
	})
}

// These protocols buffer a packet until they have a route. Here the route appears after the source has failed.
func TestBufferedPacketsDieWithTheirNode(t *testing.T) {
	for _, protocol := range []string{"aodv", "dsdv", "dsr"} {
		for _, fails := range []bool{false, true} {
			s := line(2, 100, 14, 20)
			s.Blockages = []scenario.Blockage{{A: 0, B: 1, Blocked: true}, {At: at(14.5), A: 0, B: 1}}
			if fails {
				s.Events = []scenario.Event{event(14.1, 0, scenario.Fail), event(14.2, 0, scenario.Start)}
			}
			send(s, 0, 1, 14, 5, 2)
			if got := run(t, protocol, s).Fates; got[0].Delivered == fails || fails && got[0].Lost != routing.NodeDown || !got[1].Delivered {
				t.Errorf("%s, failing %v: %+v", protocol, fails, got)
			}
		}
	}
}

// After a farewell message, the source knows that its neighbour has gone, and sends no frame.
func TestANodeThatLeavesSaysGoodbye(t *testing.T) {
	for _, standard := range []string{"802.11b", wpan} {
		for kind, wantFrames := range map[scenario.EventKind]bool{scenario.Leave: false, scenario.Fail: true} {
			s := line(2, 100, 20.1, 20.101)
			s.Radio.Standard = standard
			s.Events = []scenario.Event{event(20, 1, kind)}
			send(s, 0, 1, 20.1, 0, 1)
			if got := run(t, "vrr:farewell=true", s); (got.Frames > 0) != wantFrames || got.Fates[0].Delivered {
				t.Errorf("%s on %s: %+v", kind, standard, got)
			}
		}
	}
}

func TestBatteries(t *testing.T) {
	onEachRadio(t, func(t *testing.T, protocol string, radio scenario.Radio) {
		watts := 3 * 0.273
		if radio.Standard == wpan {
			watts = 3 * 0.0188
		}
		// Each battery lasts for 50 s of listening. Node 1 starts after 10 s, and node 2 never starts.
		s := line(3, 100, 40, 70)
		s.Radio = radio
		s.Radio.Battery = 50 * watts
		s.Events = []scenario.Event{
			event(0, 1, scenario.Fail), event(0, 2, scenario.Fail), event(10, 1, scenario.Start), event(55, 0, scenario.Fail), event(56, 0, scenario.Start),
		}
		send(s, 0, 1, 45, 12, 2)
		got := run(t, protocol, s)
		near := func(got, want float64) bool { return math.Abs(got-want) < 0.05 }
		if len(got.Deaths) != 2 || !near(got.Deaths[0].Seconds(), 50) || !near(got.Deaths[1].Seconds(), 60) {
			t.Errorf("deaths at %v", got.Deaths)
		}
		if r := got.Radio; !near(r.ObservedSeconds, 30) || r.OnSeconds != r.ObservedSeconds || !near(r.Joules/watts, 30) {
			t.Errorf("%+v", r)
		}
		if !got.Fates[0].Delivered || got.Fates[1].Lost != routing.NodeDown {
			t.Errorf("%+v", got.Fates)
		}
	})
}

// A frame and its acknowledgement are each sent by one node, and received by the other.
func TestFramesCostTheirTimeOnTheAir(t *testing.T) {
	for standard, want := range map[string]float64{"802.11b": 3 * (0.380 + 0.313 - 2*0.273) * 8 / 11e6, wpan: 3 * (0.0174 - 0.0188) * 32e-6} {
		var joules []float64
		for _, size := range []int{1, 34} {
			s := line(2, 100, 5, 6)
			s.Radio = scenario.Radio{Standard: standard, Battery: 100}
			s.PacketBytes = size
			send(s, 0, 1, 5, 0.05, 10)
			joules = append(joules, run(t, "greedy", s).Radio.Joules)
		}
		if perByte := (joules[1] - joules[0]) / 330; math.Abs(perByte/want-1) > 0.01 {
			t.Errorf("%s: %g J a byte, want %g", standard, perByte, want)
		}
	}
}

// Under churn, mobility and loss together, no packet passes through a node that is down,
// and each packet is delivered or lost.
func TestHeavyChurn(t *testing.T) {
	onEachRadio(t, func(t *testing.T, protocol string, radio scenario.Radio) {
		radio.Propagation = "nakagami"
		s := draw(t, scenario.Settings{
			Nodes: 8, Width: 500, Height: 200, Range: 250, Speed: 20, Loss: 0.1, WarmUp: 16, Interval: 0.25, Duration: 10,
			NodesDown: 0.2, NodeChurn: 120, Departure: scenario.EitherDeparture, Radio: radio,
		})
		for i := range s.Packets {
			s.Packets[i].RecordRoute = true
		}
		got := run(t, protocol, s).Fates
		for i, fate := range got {
			if !fate.Delivered && fate.Lost == "" {
				t.Errorf("%+v is still in transit", s.Packets[i])
			}
			for _, node := range fate.Route {
				if fate.Delivered && isDownThroughout(s, node, s.Packets[i].At, fate.Arrived) {
					t.Errorf("%+v has the fate %+v", s.Packets[i], fate)
				}
			}
		}
		if delivered(got) < len(got)/10 {
			t.Errorf("%d of %d arrived", delivered(got), len(got))
		}
	})
}

func isDownThroughout(s *scenario.Scenario, node int, from, to routing.Time) (down bool) {
	for _, e := range s.Events {
		if e.Node == node && (e.At <= from || e.At <= to && e.Kind == scenario.Start) {
			down = e.Kind != scenario.Start
		}
	}
	return down
}
