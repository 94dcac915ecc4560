package scenario

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestChurnKeepsTheSizeAndItsRate(t *testing.T) {
	s := draw(t, defaultsWith(func(s *Settings) {
		s.Traffic, s.NodesDown, s.NodeChurn, s.ChurnFor, s.Duration, s.Departure = ToSink, 0.2, 600, 100, 120, EitherDeparture
	}), 1)
	up, kinds := slices.Repeat([]bool{true}, 50), map[EventKind]float64{}
	for _, event := range s.Events {
		if up[event.Node] == (event.Kind == Start) || event.Node == 0 || event.At > 140*time.Second || event.At > 0 && event.At < s.TrafficStart {
			t.Fatalf("%+v cannot happen", event)
		}
		up[event.Node] = event.Kind == Start
		if event.At > 0 {
			kinds[event.Kind]++
		}
	}
	if count(up) != 40 || math.Abs(kinds[Start]-1000) > 100 || math.Abs(kinds[Leave]-kinds[Fail]) > 100 {
		t.Errorf("%d are up after %v", count(up), kinds)
	}
	nodes := s.liveNodes()
	for _, p := range s.Packets {
		if !nodes.at(p.At).up[p.From] {
			t.Fatalf("the source of %+v is down", p)
		}
	}
}

func TestAMassFailureIsSimultaneousAndPermanent(t *testing.T) {
	s := draw(t, defaultsWith(func(s *Settings) { s.FailShare, s.FailAt = 0.1, 10 }), 1)
	for at, want := range map[routing.Time]int{50*time.Second - 1: 50, 50 * time.Second: 45, s.End: 45} {
		if got := count(s.SnapshotAt(at).Up); got != want || s.LastFault() != 50*time.Second {
			t.Errorf("at %v, %d are up", at, got)
		}
	}
}

func TestLinkChurnSwapsLinks(t *testing.T) {
	whole := draw(t, defaults, 1).SnapshotAt(0).Links
	s := draw(t, defaultsWith(func(s *Settings) { s.MissingLinks, s.LinkChurn, s.Connectivity = 0.3, 600, AsDrawn }), 1)
	before, after := s.SnapshotAt(s.TrafficStart).Links, s.SnapshotAt(s.TrafficEnd).Links
	if math.Abs(float64(len(before))/float64(len(whole))-0.7) > 0.08 || len(after) != len(before) || slices.Equal(before, after) ||
		slices.ContainsFunc(after, func(link [2]int) bool { return !slices.Contains(whole, link) }) {
		t.Errorf("of %d links, %d are there at first and %d at last", len(whole), len(before), len(after))
	}
}

func TestAPartitionHalvesAndHeals(t *testing.T) {
	s := draw(t, defaultsWith(func(s *Settings) { s.PartitionAt, s.PartitionFor = 10, 5 }), 1)
	reached := 0
	for _, hops := range ideal.HopsFrom(s.World(), 0, 52*time.Second) {
		if hops >= 0 {
			reached++
		}
	}
	if reached != 25 || !slices.Equal(s.SnapshotAt(49*time.Second).Links, s.SnapshotAt(55*time.Second).Links) {
		t.Errorf("the first node reaches %d", reached)
	}
}

// The reference runs a new search for each packet, on the links of that moment.
func TestShortestHopsAgreeWithANaiveSearch(t *testing.T) {
	for _, speed := range []float64{0, 20} {
		s := draw(t, defaultsWith(func(s *Settings) {
			s.Nodes, s.Speed, s.WarmUp, s.Duration, s.NodesDown, s.NodeChurn = 20, speed, 1, 12, 0.2, 30
			s.MissingLinks, s.LinkChurn, s.PartitionAt, s.PartitionFor = 0.3, 100, 4, 3
		}), 2)
		for i, got := range s.ShortestHops() {
			p := s.Packets[i]
			snapshot := s.SnapshotAt(p.At)
			graph := ideal.NewGraph(snapshot.Positions)
			for _, link := range snapshot.Links {
				graph.Link(link[0], link[1])
			}
			if want := ideal.HopsFrom(graph, p.From, 0)[p.To]; got != want {
				t.Fatalf("%+v: got %d, want %d", p, got, want)
			}
		}
	}
}
