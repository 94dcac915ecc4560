//go:build ns3

package ns3

import (
	"math"
	"slices"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// A node is exactly at the range, and then moves just beyond it.
func TestEveryRadioReachesItsRangeAndNoFurther(t *testing.T) {
	models := []string{"log-distance", "two-ray", "range"}
	for name, offered := range standards() {
		for i, r := range offered.rates {
			for _, model := range models[:1+2*oneIf(i == len(offered.rates)-1)] {
				s := line(2, 0, 3, 5)
				s.Radio = scenario.Radio{Standard: name, Rate: r.megabits, Propagation: model}
				s.Range = []float64{250, 0.5, 14000}[i%3]
				s.Paths[1] = topology.Path{{From: routing.At(s.Range, 0)}, {Start: at(4), From: routing.At(0, 0, 1.001*s.Range)}}
				s.PacketBytes = 1
				send(s, 0, 1, 3, 0.05, 40)
				if got := run(t, "greedy", s).Fates; delivered(got[:20]) != 20 || delivered(got[20:]) != 0 {
					t.Errorf("%+v at %g m: %d of 20 arrived inside, and %d outside", s.Radio, s.Range, delivered(got[:20]), delivered(got[20:]))
				}
			}
		}
	}
}

// The extra delay of 1,000 more bytes matches the data rate.
func TestRates(t *testing.T) {
	for name, offered := range standards() {
		for _, r := range []rate{offered.rates[0], offered.rates[len(offered.rates)-1]} {
			if name == wpan {
				continue
			}
			var delays []routing.Time
			for _, size := range []int{100, 1100} {
				s := line(2, 100, 3, 4)
				s.Radio = scenario.Radio{Standard: name, Rate: r.megabits}
				s.PacketBytes = size
				send(s, 0, 1, 3.5, 0, 1)
				delays = append(delays, run(t, "greedy", s).Fates[0].Arrived)
			}
			if micros := (delays[1] - delays[0]).Seconds() * 1e6; math.Abs(micros-8000/r.megabits) > 4 {
				t.Errorf("%s at %g Mb/s: %g µs", name, r.megabits, micros)
			}
		}
	}
}

func TestEveryProtocolRunsOnEveryWiFi(t *testing.T) {
	for _, name := range []string{"802.11a", "802.11g", "802.11n"} {
		for _, protocol := range everyProtocol() {
			s := line(4, 200, 40, 41)
			s.Radio = scenario.Radio{Standard: name, Propagation: "two-ray"}
			send(s, 0, 3, 40, 0.1, 10)
			if got := run(t, protocol, s).Fates; delivered(got) != 10 || got[9].Hops != 3 {
				t.Errorf("%s on %s: %+v", protocol, name, got)
			}
		}
	}
}

func TestAGraphIgnoresPositionsAndPropagation(t *testing.T) {
	for _, protocol := range append(BuiltIn(), "vrr") {
		s := line(5, 0, 40, 41)
		s.Paths[0] = topology.Path{{}}
		s.Paths[3] = topology.Path{{From: routing.At(1e6, 0)}}
		s.Links = [][2]int{{0, 3}, {1, 3}, {1, 2}}
		s.Radio.Propagation = "nakagami"
		send(s, 0, 2, 40, 0.1, 5)
		send(s, 0, 4, 40.9, 0, 1)
		if got := run(t, protocol, s).Fates; delivered(got[:5]) != 5 || got[5].Delivered || !slices.Equal(got[4].Route, []int{0, 3, 1, 2}) {
			t.Errorf("%s: %+v", protocol, got)
		}
	}
	s := line(2, 1, 5, 6)
	s.Links = [][2]int{}
	send(s, 0, 1, 5, 0, 1)
	if got := run(t, "gpsr", s).Fates; got[0].Delivered {
		t.Errorf("without links: %+v", got)
	}
}

func TestABlockageStopsOnePairForItsTime(t *testing.T) {
	for _, radio := range []scenario.Radio{{}, {Propagation: "two-ray"}, {Standard: wpan}} {
		s := line(3, 100, 5, 30)
		s.Radio = radio
		s.Blockages = []scenario.Blockage{{A: 0, B: 2, Blocked: true}, {At: at(10), A: 0, B: 2}, {At: at(20), A: 0, B: 2, Blocked: true}}
		send(s, 2, 0, 5, 10, 3)
		if got := run(t, "gpsr", s).Fates; got[0].Hops != 2 || got[1].Hops != 1 || got[2].Hops != 2 {
			t.Errorf("%+v: %+v", radio, got)
		}
	}
}

func TestCoresSeeTheErrorAndRadiosDoNot(t *testing.T) {
	s := line(3, 200, 5, 6)
	send(s, 0, 2, 5, 0, 1)
	for _, c := range []struct {
		errors  [][3]float64
		arrives bool
	}{
		{[][3]float64{{-1000}, {}, {1000}}, true}, // the nodes seem out of range, but the radios use the true positions
		{[][3]float64{{}, {-300}, {}}, false},     // the relay seems to be behind the source
		{[][3]float64{{}, {}, {-500}}, false},     // the oracle points the wrong way
	} {
		s.LocationErrors = c.errors
		if got := run(t, "greedy", s).Fates[0]; got.Delivered != c.arrives {
			t.Errorf("%v: %+v", c.errors, got)
		}
	}
}
