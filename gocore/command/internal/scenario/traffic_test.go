package scenario

import (
	"slices"
	"testing"
	"time"
)

func TestTrafficPatterns(t *testing.T) {
	type counts struct{ packets, sources, destinations, pairs int }
	for name, c := range map[string]struct {
		change func(*Settings)
		want   counts
	}{
		"to a sink":     {func(s *Settings) { s.Traffic, s.Sink = ToSink, "4" }, counts{270, 9, 1, 9}},
		"named sources": {func(s *Settings) { s.Traffic, s.Sources = ToSink, []string{"2", "10"} }, counts{60, 2, 1, 2}},
		"one flow":      {func(s *Settings) { s.Flows = 1 }, counts{30, 1, 1, 1}},
		"all pairs":     {func(s *Settings) { s.Traffic = AllPairs }, counts{90, 10, 10, 90}},
		"random":        {func(s *Settings) { s.Traffic, s.Interval = RandomPairs, 0.1 }, counts{3000, 10, 10, 90}},
		"a set number":  {func(s *Settings) { s.Traffic, s.Packets = RandomPairs, 2345 }, counts{2345, 10, 10, 90}},
	} {
		s := draw(t, defaultsWith(func(s *Settings) { s.Nodes = 10; c.change(s) }), 1)
		sources, destinations, pairs := map[int]bool{}, map[int]bool{}, map[pair]bool{}
		for i, p := range s.Packets {
			if p.From == p.To || p.At < s.TrafficStart || p.At >= s.TrafficEnd || p.At < s.Packets[max(i-1, 0)].At {
				t.Fatalf("%s: packet %d is %+v", name, i, p)
			}
			sources[p.From], destinations[p.To], pairs[pair{p.From, p.To}] = true, true, true
		}
		if got := (counts{len(s.Packets), len(sources), len(destinations), len(pairs)}); got != c.want || name == "to a sink" && !destinations[3] {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestNoNodeGetsASecondFlowBeforeEachHasOne(t *testing.T) {
	for flows, want := range map[int][2]int{30: {0, 1}, 50: {1, 1}, 75: {1, 2}, 100: {2, 2}} {
		sent := make([]int, 50)
		for _, p := range draw(t, defaultsWith(func(s *Settings) { s.Flows, s.Duration = flows, 1 }), 1).Packets {
			sent[p.From]++
		}
		if got := [2]int{slices.Min(sent), slices.Max(sent)}; got != want {
			t.Errorf("%d flows: nodes have %v, want %v", flows, got, want)
		}
	}
}

func TestLearningComesFirstAndRecordsNoRoutes(t *testing.T) {
	s := draw(t, defaultsWith(func(s *Settings) { s.Traffic, s.Packets, s.Learning, s.Routes.Random = RandomPairs, 300, 60, 2 }), 1)
	first := s.FirstMeasured()
	if first != 600 || len(s.Packets) != 900 || s.Packets[0].At != 40*time.Second || s.Packets[first].At != 100*time.Second ||
		slices.ContainsFunc(s.Packets[:first], func(p Packet) bool { return p.RecordRoute }) || len(s.MapPackets) != 2 {
		t.Errorf("%d of %d packets are for learning, and %v are shown", first, len(s.Packets), s.MapPackets)
	}
}
