package scenario

import (
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

var defaults = Settings{Nodes: 50, Range: 250, WarmUp: 40, Interval: 1, Duration: 30}

// draw checks, scales and draws the settings, as a study does.
func draw(t *testing.T, settings Settings, seed uint64) *Scenario {
	t.Helper()
	if err := settings.Check(); err != nil {
		t.Fatal(err)
	}
	fitted, err := settings.Fitted()
	if err != nil {
		t.Fatal(err)
	}
	s, err := Draw(fitted, seed)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// defaultsWith returns the default settings after a change.
func defaultsWith(change func(*Settings)) Settings {
	settings := defaults
	change(&settings)
	return settings
}

func TestEachNodeHasOneFlowToAnother(t *testing.T) {
	s := draw(t, defaults, 1)
	last := map[int]Packet{}
	for i, p := range s.Packets {
		before, sentBefore := last[p.From]
		if p.From == p.To || p.At < 40*time.Second || p.At >= 70*time.Second || p.At < s.Packets[max(i-1, 0)].At ||
			sentBefore && (before.To != p.To || p.At-before.At != time.Second) {
			t.Fatalf("%+v follows %+v", p, before)
		}
		last[p.From] = p
	}
	if len(s.Packets) != 1500 {
		t.Errorf("got %d packets", len(s.Packets))
	}
}

func TestASeedFixesEachPartOnItsOwn(t *testing.T) {
	longer, moving := defaults, defaults
	longer.Duration, moving.Speed = 60, 20
	first := draw(t, defaults, 1)
	if !reflect.DeepEqual(first, draw(t, defaults, 1)) || reflect.DeepEqual(first.Paths, draw(t, defaults, 2).Paths) {
		t.Error("the scenario does not follow the seed")
	}
	if !reflect.DeepEqual(first.Paths, draw(t, longer, 1).Paths) || !slices.Equal(first.Packets, draw(t, moving, 1).Packets) {
		t.Error("one setting changed another part")
	}
}

func TestStaticNodesAreConnectedWherePossible(t *testing.T) {
	sparse, tooSparse := defaults, defaults
	sparse.Range, tooSparse.Range = 130, 20
	for seed := range uint64(10) {
		if !ideal.Connected(draw(t, sparse, seed).World(), 0) {
			t.Errorf("seed %d is partitioned", seed)
		}
	}
	if !slices.Contains(draw(t, tooSparse, 1).ShortestHops(), -1) {
		t.Error("every packet has a path")
	}
}

func TestMobilityIsSteadyFromTheStart(t *testing.T) {
	settings := Settings{Nodes: 4000, Width: 1000, Height: 1000, Range: 1, Speed: 20, WarmUp: 1000, Interval: 1, Duration: 1}
	s := draw(t, settings, 1)
	for _, at := range []routing.Time{0, 1000 * time.Second} {
		var speed, inMiddle float64
		for _, path := range s.Paths {
			here := path.At(at)
			step := here.Distance(path.At(at+time.Millisecond)) * 1000
			x, y := here.Coord[0], here.Coord[1]
			if step > 20.001 || min(x, y) < 0 || max(x, y) > 1000 {
				t.Fatalf("a node at %v moves at %g m/s", here, step)
			}
			speed += step / 4000
			if min(x, y) > 250 && max(x, y) < 750 {
				inMiddle += 1.0 / 4000
			}
		}
		// In the long run the mean is 19/ln 20, and nodes crowd the middle
		// quarter. Drawn uniformly they would start with 10.5 m/s and 25%.
		if math.Abs(speed-19/math.Log(20)) > 0.3 || math.Abs(inMiddle-0.455) > 0.03 {
			t.Errorf("at %v the mean speed is %.2f m/s, and %.3f are in the middle", at, speed, inMiddle)
		}
	}
}

func TestShortestHopsFollowTheNodes(t *testing.T) {
	s := &Scenario{Range: 10, Paths: []topology.Path{
		{{From: routing.At(0, 0)}}, {{From: routing.At(10, 0)}}, {{From: routing.At(0, 0), Velocity: [3]float64{1}}},
	}}
	world := s.World()
	for i, neighbors := range [][]int{{0, 1}, {1}, {}} {
		at := time.Duration(5+10*i) * time.Second
		s.Packets = append(s.Packets, Packet{At: at, From: 0, To: 2})
		if got := world.Neighbors(2, at); !slices.Equal(got, neighbors) {
			t.Errorf("at %v: got %v, want %v", at, got, neighbors)
		}
	}
	if got := s.ShortestHops(); !slices.Equal(got, []int{1, 2, -1}) {
		t.Errorf("got %v", got)
	}
}

func TestMapCoordinatesKeepTheirDistances(t *testing.T) {
	settings := defaults
	here, there := routing.At(718_240.1, -5_010_123.3), routing.At(718_241.7, -5_010_124.2)
	settings.Topology = &topology.Topology{Nodes: []topology.Node{{Path: topology.Path{{From: here}}}, {Path: topology.Path{{From: there}}}}}
	s := draw(t, settings, 1)
	a, b := s.Paths[0].At(0), s.Paths[1].At(0)
	if a.Distance(b) != here.Distance(there) || a.Distance(routing.At(0, 0)) > 1500 {
		t.Errorf("got %v and %v", a, b)
	}
}
