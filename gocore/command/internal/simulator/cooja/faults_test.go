package cooja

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

func TestMotesGoDownAndReturn(t *testing.T) {
	forEachMAC(t, func(t *testing.T, s *Simulator) {
		nodes := row(24, 0, 20, 40)
		nodes.TrafficStart = 0
		nodes.PacketBytes = 100
		nodes.Events = []scenario.Event{
			event(0, 2, scenario.Fail), event(5, 1, scenario.Fail), event(9, 1, scenario.Start), event(12, 2, scenario.Start),
			// Node 1 fails before its frame is sent, and restarts at once.
			event(17.0001, 1, scenario.Fail), event(17.0001, 1, scenario.Start),
			event(22, 2, scenario.Leave),
		}
		// Node 0 would miss node 1 after the restart, because ContikiMAC keeps using the old wake-up phase.
		nodes.Packets = []scenario.Packet{
			packet(3, 0, 1), packet(4, 0, 2), packet(5, 0, 1), packet(5, 1, 0), packet(14.5, 2, 1), packet(15, 0, 2), packet(16, 2, 0),
			packet(17, 1, 0), packet(20, 1, 0), packet(22, 0, 2),
		}
		outcome := runScenario(t, s, "echo", nodes)
		wantFates(t, outcome, arrived, routing.LinkFailed, routing.LinkFailed, routing.NodeDown, arrived, arrived, arrived,
			routing.NodeDown, arrived, routing.LinkFailed)
		wantRoute(t, outcome.Fates[3], 1)
		// Each new core says hello.
		if want := []int{1 + 5, 3 + 2, 1 + 2}; !slices.Equal(outcome.Load, want) || outcome.Radio.ObservedSeconds != 24+20+10 {
			t.Errorf("got the load %v, want %v, and the radios %+v", outcome.Load, want, outcome.Radio)
		}
	})
}

func TestAnInterruptedFrameIsLostAndJamsNothing(t *testing.T) {
	// The sender fails later in each round. Under CSMA, a packet arrives as its frame ends.
	forEachMAC(t, func(t *testing.T, s *Simulator) {
		const step, period = 0.0011, 3.0
		rounds, first := 3, 0.03
		if s.options.MAC == csma {
			rounds, first = 8, 0.001
		}
		nodes := row(3+period*float64(rounds), 0, 20, 40)
		nodes.PacketBytes = 100
		for i := range rounds {
			start := 3 + period*float64(i)
			down := start + first + step*float64(i)
			nodes.Events = append(nodes.Events, event(down, 0, scenario.Fail), event(start+1, 0, scenario.Start))
			nodes.Packets = append(nodes.Packets, packet(start, 0, 1), packet(start+0.5, 2, 1))
		}
		cut := 0
		for i, fate := range runScenario(t, s, "echo", nodes).Fates {
			switch down := nodes.Events[i/2*2].At; {
			case i%2 == 1 && !fate.Delivered, s.options.MAC == csma && i%2 == 0 && fate.Arrived >= down:
				t.Errorf("packet %d is %+v, and a mote failed at %v", i, fate, down)
			case fate.Lost == routing.NodeDown:
				cut++
			}
		}
		if cut < 2 {
			t.Errorf("only %d packets were cut short", cut)
		}
	})
}

func TestAnEmulatedMoteBootsAfterFailingInMidByte(t *testing.T) {
	// At this moment a byte from the radio is arriving on the mote's bus. The moment depends on the image.
	const moment = 3.050000
	pair := row(7, 0, 20)
	pair.Events = []scenario.Event{event(0, 1, scenario.Fail), event(moment, 0, scenario.Fail), event(4, 0, scenario.Start), event(4, 1, scenario.Start)}
	pair.Packets = []scenario.Packet{packet(3, 0, 1), packet(6, 0, 1)}
	wantFates(t, runScenario(t, needProbes(t, Options{Firmware: needFirmware(t)}), "echo", pair), routing.NodeDown, arrived)
}

func TestALeavingMoteSendsItsLastFrames(t *testing.T) {
	forEachMAC(t, func(t *testing.T, s *Simulator) {
		pair := row(5, 0, 20)
		pair.Packets = []scenario.Packet{packet(3, 0, 1)}
		pair.Events = []scenario.Event{event(3.0001, 0, scenario.Leave)}
		outcome := runScenario(t, s, "echo", pair)
		wantFates(t, outcome, arrived)
		if stayed := outcome.Radio.ObservedSeconds - 4; math.Abs(stayed-(outcome.Fates[0].Arrived-at(3)).Seconds()) > 0.02 {
			t.Errorf("the mote stayed for %v s, and the packet is %+v", stayed, outcome.Fates[0])
		}
	})
}

func TestALeavingMotesCoreIsTold(t *testing.T) {
	pair := row(31, 0, 20)
	pair.TrafficStart = at(30)
	pair.Events = []scenario.Event{event(30, 0, scenario.Leave), event(30, 1, scenario.Fail)}
	if load := runScenario(t, needCooja(t, Options{MAC: csma}), "vrr:farewell=true", pair).Load; load[0] == 0 || load[1] != 0 {
		t.Errorf("the mote that left and the one that failed sent %v frames", load)
	}
}

func TestAnEmptyBatteryStopsAMotePermanently(t *testing.T) {
	forEachMAC(t, func(t *testing.T, s *Simulator) {
		// Listening takes 56.4 mW. Under ContikiMAC, the hello takes most of the energy.
		joules, earliest, latest := 0.0564*6, 6.0, 6.001
		if s.options.MAC != csma {
			joules, earliest, latest = 0.0564*0.18, 4, 16
		}
		pair := row(22, 0, 20)
		pair.TrafficStart = 0
		pair.Radio.Battery = joules
		pair.Events = []scenario.Event{event(1, 1, scenario.Fail), event(1, 1, scenario.Start), event(18, 0, scenario.Start)}
		pair.Packets = []scenario.Packet{packet(21, 0, 1)}
		outcome := runScenario(t, s, "echo", pair)
		wantFates(t, outcome, routing.NodeDown)
		deaths := outcome.Deaths
		if len(deaths) != 2 || deaths[0] > deaths[1] || deaths[1] < at(earliest) || deaths[1] > at(latest) {
			t.Fatalf("got the deaths %v", deaths)
		}
		// The model accounts for a whole channel check at once, which takes 24 µJ.
		if radio := outcome.Radio; radio.Joules < 2*joules || radio.Joules > 2*(joules+30e-6) ||
			math.Abs(radio.ObservedSeconds-(deaths[0]+deaths[1]).Seconds()) > 1e-9 {
			t.Errorf("got the radios %+v, and the deaths %v", radio, deaths)
		}
	})
}
