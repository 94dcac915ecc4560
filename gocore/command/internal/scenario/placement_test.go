package scenario

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// concave is a U-shaped obstacle. It is open at the top, between x = 400 and 600.
var concave = Obstacle{Corners: [][2]float64{{300, 300}, {700, 300}, {700, 700}, {600, 700}, {600, 400}, {400, 400}, {400, 700}, {300, 700}}}

func TestTheAreaIsFittedToTheDegree(t *testing.T) {
	for name, change := range map[string]func(*Settings){
		"in a square":      func(*Settings) {},
		"in a cube":        func(s *Settings) { s.Dimensions = 3 },
		"along a strip":    func(s *Settings) { s.Width, s.Height = 5000, 100 },
		"with an obstacle": func(s *Settings) { s.Width, s.Height, s.Obstacles = 1000, 1000, []Obstacle{concave} },
		"with links gone":  func(s *Settings) { s.MissingLinks = 0.5 },
		"with nodes down":  func(s *Settings) { s.NodesDown = 0.3 },
		"with a few nodes": func(s *Settings) { s.Nodes = 30 },
	} {
		settings := defaultsWith(func(s *Settings) { s.Nodes, s.Degree, s.Connectivity, s.Duration = 300, 8, AsDrawn, 1; change(s) })
		settings, err := settings.Fitted()
		if err != nil {
			t.Fatal(err)
		}
		var ends, nodes float64
		for seed := uint64(1); nodes < 9000; seed++ {
			snapshot := draw(t, settings, seed).SnapshotAt(0)
			ends += float64(2 * len(snapshot.Links))
			nodes += float64(count(snapshot.Up))
		}
		if math.Abs(ends/nodes-8) > 0.25 {
			t.Errorf("%s: the mean degree is %.2f", name, ends/nodes)
		}
	}
}

func TestAnAreaKeepsItsDensity(t *testing.T) {
	fitted, err := defaultsWith(func(s *Settings) { s.Nodes, s.Width, s.Height, s.AreaNodes = 200, 1500, 300, 50 }).Fitted()
	if err != nil || !slices.Equal(fitted.Area(), []float64{3000, 600}) {
		t.Errorf("got %v and %v", fitted.Area(), err)
	}
}

func TestGridsHaveExactlyTheirLinks(t *testing.T) {
	for _, c := range []struct{ nodes, dimensions, links, diameter int }{{25, 2, 40, 8}, {27, 3, 54, 6}, {7, 2, 8, 4}} {
		settings := defaultsWith(func(s *Settings) {
			s.Nodes, s.Placement, s.Dimensions, s.Spacing, s.Range = c.nodes, Grid, c.dimensions, 0.1, 0.1
		})
		if got := draw(t, settings, 1).SnapshotAt(0).GraphStats(); got.Links != c.links || got.Diameter != float64(c.diameter) || !got.Connected {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestAnObstacleBlocksLineOfSight(t *testing.T) {
	low := concave
	low.Height = 10
	for _, c := range []struct {
		obstacle Obstacle
		a, b     routing.Position
		blocked  bool
	}{
		{concave, routing.At(500, 500), routing.At(500, 900), false},
		{concave, routing.At(500, 500), routing.At(500, 100), true},
		{concave, routing.At(200, 600), routing.At(800, 600), true},
		{concave, routing.At(310, 310), routing.At(320, 320), true},
		{low, routing.At(200, 600, 11), routing.At(800, 600, 11), false},
		{low, routing.At(200, 600, 0), routing.At(800, 600, 50), true},
		{low, routing.At(0, 600, 0), routing.At(800, 600, 50), false},
		{Obstacle{Corners: [][2]float64{{0, -1}, {0, 1}}}, routing.At(-1, 0), routing.At(1, 0), true},
	} {
		if c.obstacle.blocks(c.a, c.b) != c.blocked || c.obstacle.blocks(c.b, c.a) != c.blocked {
			t.Errorf("from %v to %v: blocked should be %v", c.a, c.b, c.blocked)
		}
	}
}

func TestNoNodeOrLinkIsInAnObstacle(t *testing.T) {
	box := Obstacle{Corners: [][2]float64{{0, 0}, {150, 0}, {150, 150}, {0, 150}}, Anywhere: true}
	for _, speed := range []float64{0, 20} {
		s := draw(t, defaultsWith(func(s *Settings) {
			s.Nodes, s.Width, s.Height, s.Obstacles, s.Speed, s.WarmUp = 40, 1000, 1000, []Obstacle{concave, box, box}, speed, 0
		}), 1)
		terrain, blocked := terrain{obstacles: s.Obstacles}, 0
		for at := routing.Time(0); at < s.TrafficEnd; at += 7 * lineOfSightStep {
			snapshot := s.SnapshotAt(at)
			for a, here := range snapshot.Positions {
				for b, there := range snapshot.Positions[:a] {
					inRange := here.Distance(there) <= s.Range
					if !terrain.isFree(here) || slices.Contains(snapshot.Links, [2]int{b, a}) != (inRange && terrain.hasLineOfSight(here, there)) {
						t.Fatalf("at %v, between %v and %v", at, here, there)
					}
					if inRange && !terrain.hasLineOfSight(here, there) {
						blocked++
					}
				}
			}
		}
		if blocked == 0 || len(s.Obstacles) != 3 {
			t.Errorf("%d obstacles blocked %d links", len(s.Obstacles), blocked)
		}
	}
}

func TestConnectivityIsAsAsked(t *testing.T) {
	with := func(connectivity string) Settings {
		return defaultsWith(func(s *Settings) { s.Range, s.Connectivity = 60, connectivity })
	}
	if _, err := Draw(with(Connected), 1); err == nil || !strings.Contains(err.Error(), "not connected") {
		t.Errorf("got %v", err)
	}
	whole, part := draw(t, with(AsDrawn), 1), draw(t, with(LargestPart), 1)
	if stats := whole.SnapshotAt(0).GraphStats(); stats.Connected || stats.Nodes != 50 || !slices.Contains(whole.ShortestHops(), -1) {
		t.Errorf("as drawn: %+v", stats)
	}
	if stats := part.SnapshotAt(0).GraphStats(); !stats.Connected || stats.Nodes >= 50 || slices.Contains(part.ShortestHops(), -1) {
		t.Errorf("the largest component: %+v", stats)
	}
}

func TestALocationErrorChangesPositionsButNoLink(t *testing.T) {
	exact := defaultsWith(func(s *Settings) { s.Nodes, s.Duration = 1000, 1 })
	wrong := exact
	wrong.LocationError = 2
	truth, s := draw(t, exact, 1).SnapshotAt(0), draw(t, wrong, 1)
	var length, offset float64
	for _, link := range truth.Links {
		length += truth.Positions[link[0]].Distance(truth.Positions[link[1]]) / float64(len(truth.Links))
	}
	world := s.World()
	for node, position := range truth.Positions {
		offset += position.Distance(world.Position(node, 0)) / 1000
	}
	if math.Abs(offset/length-2) > 0.12 || !slices.Equal(s.SnapshotAt(0).Links, truth.Links) {
		t.Errorf("the mean error is %.2f links", offset/length)
	}
}

func TestPausesAreSteadyFromTheStart(t *testing.T) {
	s := draw(t, Settings{Nodes: 4000, Width: 1000, Height: 1000, Range: 1, Speed: 20, Pause: 60, WarmUp: 1000, Interval: 1, Duration: 1}, 1)
	// A leg across the square is 521.4 m on average, and a metre takes (ln 20)/19 s.
	want := 60 / (60 + 521.4*math.Log(20)/19)
	for _, at := range []routing.Time{0, 30 * time.Second, 1000 * time.Second} {
		var resting float64
		for _, path := range s.Paths {
			if path.At(at) == path.At(at+time.Millisecond) {
				resting += 1.0 / 4000
			}
		}
		if math.Abs(resting-want) > 0.025 {
			t.Errorf("at %v, %.3f rest, want %.3f", at, resting, want)
		}
	}
}
