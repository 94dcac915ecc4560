package results

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// triangle has nodes 0, 1 and 2 at the corners of a triangle with sides 3, 4 and 5. Node 3 is out of range.
func triangle() (*scenario.Scenario, simulator.Outcome) {
	s := &scenario.Scenario{Range: 5, LearningStart: 5 * time.Second, TrafficStart: 10 * time.Second, TrafficEnd: 35 * time.Second, MapPackets: []int{1}}
	for _, p := range []routing.Position{routing.At(0, 0), routing.At(3, 0), routing.At(3, 4), routing.At(100, 0)} {
		s.Paths = append(s.Paths, topology.Path{{From: p}})
	}
	s.Packets = []scenario.Packet{
		{At: 5 * time.Second, To: 1},
		{At: 10 * time.Second, To: 2, RecordRoute: true, Sampled: true},
		{At: 11 * time.Second, To: 1},
		{At: 12 * time.Second, To: 3},
		{At: 13 * time.Second, To: 1},
	}
	return s, simulator.Outcome{
		Fates: []simulator.Fate{
			{Delivered: true, Arrived: 6 * time.Second, Hops: 4},
			{Delivered: true, Arrived: 10003 * time.Millisecond, Hops: 2, Frames: 5, Route: []int{0, 1, 2}},
			{Delivered: true, Arrived: 11001 * time.Millisecond, Hops: 1, Frames: 1},
			{Lost: routing.NoRoute},
			{},
		},
		WarmUpFrames: 10, Frames: 8, Bytes: 600, Load: []int{5, 1, 1, 1}, Duplicates: 1,
		Radio: &simulator.Radio{OnSeconds: 1, ObservedSeconds: 50, Joules: 0.75}, Deaths: []routing.Time{20 * time.Second, 30 * time.Second},
	}
}

func meter(t *testing.T, s *scenario.Scenario, outcome simulator.Outcome) *Run {
	t.Helper()
	run, err := Meter(s, outcome, strconv.Itoa)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestARunWorkedOutByHand(t *testing.T) {
	s, outcome := triangle()
	run := meter(t, s, outcome)
	if want := (Counts{Sent: 4, Delivered: 2, Losses: map[string]int{"no-route": 1}, UnderWay: 1, Duplicates: 1, NoPath: 1}); !reflect.DeepEqual(run.Counts, want) {
		t.Errorf("got %+v", run.Counts)
	}
	for metric, want := range map[string]float64{
		"delivery": 0.5, "delivery_with_path": 2.0 / 3, "delay_ms": 2, "hops": 1.5, "stretch": 1.5, "distance_stretch": 1.4,
		"frames_per_delivery": 4, "bytes_per_delivery": 300, "warmup_frames_per_node": 2.5, "duty_cycle": 0.02, "energy_mj_per_delivery": 375,
		"overhead": 5.0 / 8, "transmission_cost": 3,
		"load_max": 5, "load_deviation": math.Sqrt(3), "learning_delivery": 1, "learning_stretch": 4, "first_death_s": 20,
		"link_count": 3, "mean_degree": 1.5, "connected": 0, "shortest_hops": 1, "diameter": 1,
	} {
		if got := run.Value(metric); !(math.Abs(got-want) < 1e-9) {
			t.Errorf("%s is %v, want %v", metric, got, want)
		}
	}
	if bin := run.Timeline[7]; bin.Middle != 12.5 || bin.Sent != 1 || bin.WithPath != 0 || run.Load[0] != 1 || run.Load[LoadSteps] != 5 {
		t.Errorf("got %+v and %v", bin, run.Load)
	}
	if want := []Route{{0, 2, "0", "2", []int{0, 1, 2}, "delivered", 1}}; len(run.Maps) != 1 || !reflect.DeepEqual(run.Maps[0].Routes, want) {
		t.Errorf("got %+v", run.Maps)
	}
}

func TestEachBinHasEveryFlow(t *testing.T) {
	s, err := scenario.Draw(scenario.Settings{Nodes: 9, Width: 10, Height: 10, Range: 50, Traffic: scenario.Flows, Interval: 1, Duration: 40}, 1)
	if err != nil {
		t.Fatal(err)
	}
	timeline := meter(t, s, simulator.Outcome{Fates: make([]simulator.Fate, len(s.Packets)), Load: make([]int, 9)}).Timeline
	if len(timeline) != 20 {
		t.Errorf("got %d bins", len(timeline))
	}
	for _, bin := range timeline {
		if bin.Sent != 2*9 {
			t.Errorf("got %+v", bin)
		}
	}
}

func TestResultsThatDoNotAddUpAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*simulator.Outcome){
		"a packet too few": func(o *simulator.Outcome) { o.Fates = o.Fates[1:] },
		"a node too few":   func(o *simulator.Outcome) { o.Load = o.Load[1:] },
		"other hops":       func(o *simulator.Outcome) { o.Fates[1].Hops = 3 },
		"an unknown node":  func(o *simulator.Outcome) { o.Fates[1].Route[1] = 4 },
	} {
		s, outcome := triangle()
		spoil(&outcome)
		if _, err := Meter(s, outcome, strconv.Itoa); err == nil || !strings.Contains(err.Error(), "do not add up") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAProtocolIsReadyOnlyIfItStaysSo(t *testing.T) {
	for readings, want := range map[string]string{"01011-0011": "6 15 10.5", "11110-0110": "NaN NaN NaN", "11111-1111": "0 0 0.5"} {
		s, outcome := triangle()
		s.Events = []scenario.Event{{At: 19500 * time.Millisecond, Node: 3, Kind: scenario.Fail}}
		for i, at := range []routing.Time{0, 2, 4, 6, 10, 15, 20, 25, 30, 35} {
			reading := simulator.Reading{At: at * time.Second, Value: 0.9, Messages: 10 * int(at)}
			if readings[i] == '1' {
				reading.Value = 1
			}
			outcome.Readiness = append(outcome.Readiness, reading)
		}
		run := meter(t, s, outcome)
		got := ValueText(run.Value("startup_s")) + " " + ValueText(run.Value("startup_messages_per_node")) + " " + ValueText(run.Value("recovery_s"))
		if got != want {
			t.Errorf("%s: got %s, want %s", readings, got, want)
		}
	}
}
