//go:build ns3

package ns3

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func find(t *testing.T) *Simulator {
	t.Helper()
	found, err := Find(os.Getenv("HOPBRIDGE_PREFIX"))
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func ignore(routing.Time) {}

func at(seconds float64) routing.Time { return routing.Time(math.Round(seconds * 1e9)) }

func everyProtocol() []string { return append(BuiltIn(), "gpsr", "vrr") }

// line returns a scenario with evenly spaced nodes along x, a range of 250 m, and traffic between two times.
func line(nodes int, gap, start, end float64) *scenario.Scenario {
	s := &scenario.Scenario{Seed: 1, Range: 250, PacketBytes: 100, TrafficStart: at(start), TrafficEnd: at(end), End: at(end + 35)}
	for node := range nodes {
		s.Paths = append(s.Paths, topology.Path{{From: routing.At(float64(node)*gap, 0)}})
	}
	return s
}

// send adds packets whose routes are recorded.
func send(s *scenario.Scenario, from, to int, first, gap float64, count int) {
	for i := range count {
		s.Packets = append(s.Packets, scenario.Packet{At: at(first + gap*float64(i)), From: from, To: to, RecordRoute: true})
	}
}

// run runs a scenario, and checks that the recorded routes are consistent.
func run(t *testing.T, protocol string, s *scenario.Scenario, flags ...string) simulator.Outcome {
	t.Helper()
	outcome, err := (&Simulator{runner: runnerIn(os.Getenv("HOPBRIDGE_PREFIX"))}).run(context.Background(), protocol, s, ignore, flags...)
	if err != nil {
		t.Fatalf("%s with %+v: %v", protocol, s.Radio, err)
	}
	for i, fate := range outcome.Fates {
		packet, route := s.Packets[i], fate.Route
		if packet.RecordRoute != (route != nil) || packet.RecordRoute && route[0] != packet.From ||
			packet.RecordRoute && fate.Delivered && (len(route) != fate.Hops+1 || route[fate.Hops] != packet.To) {
			t.Fatalf("%s: %+v has the fate %+v", protocol, packet, fate)
		}
	}
	return outcome
}

func delivered(fates []simulator.Fate) (count int) {
	for _, fate := range fates {
		count += oneIf(fate.Delivered)
	}
	return count
}

func draw(t *testing.T, settings scenario.Settings) *scenario.Scenario {
	t.Helper()
	drawn, err := scenario.Draw(settings, 1)
	if err != nil {
		t.Fatal(err)
	}
	return drawn
}

func TestSkippingDistantRadiosChangesNothing(t *testing.T) {
	for _, c := range []struct {
		speed, width float64
		jumps        bool
		radio        scenario.Radio
	}{
		{0, 1200, false, scenario.Radio{}},
		{50, 1200, false, scenario.Radio{}},
		{0, 1200, true, scenario.Radio{}},
		{50, 2500, true, scenario.Radio{Propagation: "two-ray", Standard: "802.11a", Rate: 6}},
		{50, 2500, false, scenario.Radio{Propagation: "nakagami", Exponent: 5}},
		{50, 2500, true, scenario.Radio{Propagation: "nakagami", Exponent: 5, Standard: wpan}},
	} {
		drawn := draw(t, scenario.Settings{
			Nodes: 15, Width: c.width, Height: 300, Range: 250, Speed: c.speed, Loss: 0.05, WarmUp: 3, Interval: 0.5, Duration: 5, Radio: c.radio,
		})
		for node := 0; c.jumps && node < 5; node++ {
			home, away := drawn.Paths[node][0].From, drawn.Paths[14-node][0].From
			away.Coord[1] += 10
			drawn.Paths[node] = topology.Path{{From: home}, {Start: at(3.1 + float64(node)/2), From: away}, {Start: at(7), From: home}}
		}
		if got, want := run(t, "greedy", drawn), run(t, "greedy", drawn, "--single-channel"); !reflect.DeepEqual(got, want) || delivered(got.Fates) < 10 {
			t.Errorf("%+v:\ngot  %+v\nwant %+v", c, got, want)
		}
	}
}

func TestRoutesAndLoad(t *testing.T) {
	for _, protocol := range everyProtocol() {
		s := line(5, 200, 40, 41)
		s.Paths[4][0].From = routing.At(5000, 0)
		send(s, 0, 3, 39, 0.02, 100)
		send(s, 0, 4, 40.99, 0, 1)
		got := run(t, protocol, s)
		for i, fate := range got.Fates[:100] {
			if !slices.Equal(fate.Route, []int{0, 1, 2, 3}) {
				t.Fatalf("%s: packet %d has the fate %+v", protocol, i, fate)
			}
		}
		// Half of the packets are sent during the warm-up, and there are few control frames.
		sum := 0
		for node, frames := range got.Load {
			sum += frames
			if frames < 50*oneIf(node < 3) || frames > 50*oneIf(node < 3)+15 {
				t.Errorf("%s: the load is %v", protocol, got.Load)
			}
		}
		if lost := got.Fates[100]; sum != got.Frames || got.WarmUpFrames < 150 || lost.Lost == "" || got.Radio != nil {
			t.Errorf("%s: %d frames, %d before, load %v, radio %v, and %+v", protocol, got.Frames, got.WarmUpFrames, got.Load, got.Radio, lost)
		}
	}
}

func TestPacketsOfAnySizeAreMeasured(t *testing.T) {
	for _, protocol := range everyProtocol() {
		var outcomes []simulator.Outcome
		for _, size := range []int{1, maxWiFiBytes} {
			s := line(4, 200, 40, 41)
			s.PacketBytes = size
			send(s, 0, 3, 40.1, 0.1, 5)
			outcomes = append(outcomes, run(t, protocol, s))
		}
		small, large := outcomes[0], outcomes[1]
		if more := large.Bytes - small.Bytes; delivered(small.Fates) != 5 || delivered(large.Fates) != 5 || math.Abs(float64(more)/(15*(maxWiFiBytes-1))-1) > 0.02 {
			t.Errorf("%s:\n%+v\n%+v", protocol, small, large)
		}
	}
	for _, size := range []int{1, 100, maxWPANBytes} {
		s := line(4, 200, 20, 25)
		s.Radio.Standard = wpan
		s.PacketBytes = size
		send(s, 0, 3, 20.1, 1, 5)
		got := run(t, "gpsr", s)
		if delivered(got.Fates) != 5 || !slices.Equal(got.Fates[4].Route, []int{0, 1, 2, 3}) || got.Bytes < 15*(size+28) || got.Bytes > 114*got.Frames {
			t.Errorf("%d bytes on %s: %+v", size, wpan, got)
		}
	}
}

func TestAFailedRunSaysWhy(t *testing.T) {
	s := line(2, 100, 1, 2)
	send(s, 0, 1, 1, 0, 1)
	s.PacketBytes = 3000
	for protocol, want := range map[string]string{"nope": `unknown protocol "nope"`, "gpsr": "lower packet_bytes"} {
		if _, err := find(t).Run(context.Background(), protocol, s, ignore); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCodeHasTheRunnerAndItsLibraries(t *testing.T) {
	files, err := find(t).Code()
	for _, part := range []string{"ns3-runner", "libhopbridge.so", "libhopbridge-ns3.so", "-wifi", "-aodv"} {
		i := slices.IndexFunc(files, func(file string) bool { return strings.Contains(filepath.Base(file), part) })
		if err != nil || i < 0 {
			t.Fatalf("%v lacks %s: %v", files, part, err)
		}
		if _, err := os.Stat(files[i]); err != nil {
			t.Error(err)
		}
	}
}

func TestAnEndlessRunCanBeStopped(t *testing.T) {
	endless := line(2, 100, 1e8, 1e8+1)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if _, err := find(t).Run(ctx, "olsr", endless, func(routing.Time) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}

	// A process that dies closes its end of the runner's input.
	var input bytes.Buffer
	r, _ := chooseRadio(scenario.Radio{})
	if err := writeScenario(&input, "olsr", r, endless, nil); err != nil {
		t.Fatal(err)
	}
	deadline, stop := context.WithTimeout(context.Background(), time.Minute)
	defer stop()
	orphan := find(t).command(deadline, "--piped")
	orphan.Stdin = &input
	orphan.Stdout = io.Discard
	if err := orphan.Run(); orphan.ProcessState.ExitCode() != 1 {
		t.Errorf("the runner ended with %v", err)
	}
}
