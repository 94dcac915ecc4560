package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

func TestPanels(t *testing.T) {
	for want, points := range map[string][]values{
		"y = 1: 2 10; y = 2: 2 3": {{"x": 10.0, "y": 1.0}, {"x": 2.0, "y": 1.0}, {"x": 2.0, "y": 2.0}, {"x": 3.0, "y": 2.0}},
		": [b 7 a]":               sweep("x", "b", 7.0, "a"),
		": 1 2; y = a: alone":     {{"x": 1.0}, {"y": "a"}, {"x": 2.0}},
		": 10 20":                 {{"x": 20.0, "y": "large"}, {"x": 10.0, "y": "small"}},
		": [x = 1, y = 5 y = 6]":  {{"x": 1.0, "y": 5.0}, {"y": 6.0}},
	} {
		panels, _ := (&experiment{Experiment: gather(outline(1, "x", "y"), points, syntheticRun).Experiments[0]}).panels()
		var got []string
		for _, p := range panels {
			var along []string
			for _, s := range p.points {
				along = append(along, fmt.Sprint(s.x))
			}
			if p.single() {
				along = []string{"alone"}
			} else if p.x.Names != nil {
				along = []string{fmt.Sprint(p.x.Names)}
			}
			got = append(got, p.title+": "+strings.Join(along, " "))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMissingEstimateIsAGap(t *testing.T) {
	if v := valueOf(1, results.EstimateOf(nil), 100); !math.IsNaN(v.Y) {
		t.Errorf("no seed gives %v", v)
	}
	if v := valueOf(1, results.EstimateOf([]float64{0.5}), 100); v.Y != 50 || !math.IsNaN(v.Margin) {
		t.Errorf("one seed gives %v", v)
	}
}

// gpsr delivers 5 points less than vrr on each seed, and is 1 ms slower.
func TestDifferenceHasTheSignOfItsLabel(t *testing.T) {
	files := rendered(t, gather(outline(3), []values{{}}, syntheticRun))
	wantIn(t, files, "figures/delivery-difference.svg", "gpsr (oracle) − vrr", ">−5<")
	if strings.Contains(files["figures/delay_ms-difference.svg"], ">−") {
		t.Error("the slower protocol has a negative difference")
	}
}

func TestLossesAreSharesOfThoseSent(t *testing.T) {
	e := &experiment{r: &renderer{}, Experiment: gather(outline(1), []values{{}}, func(values, string, int) (*results.Run, error) {
		return &results.Run{Counts: results.Counts{Sent: 200, Delivered: 140, UnderWay: 10, Losses: map[string]int{"loop": 50, "never": 0}}}, nil
	}).Experiments[0]}
	panels, _ := e.panels()
	if bars := e.bars(panels[0], panels[0].points); !slices.Equal(bars.Rows[0].Percents, []float64{25, 5}) || bars.Parts[1].Label != "still under way" {
		t.Errorf("got %+v", bars)
	}
}

func TestProtocolKeepsItsStyleBetweenExperiments(t *testing.T) {
	report, second := gather(outline(1), []values{{}}, syntheticRun), outline(1)
	second.Name, second.Protocols = "b", second.Protocols[1:]
	report.Experiments = append(report.Experiments, gather(second, []values{{}}, syntheticRun).Experiments...)
	if drawn := rendered(t, report)["figures/b-delivery.svg"]; !strings.Contains(drawn, "#d55e00") || strings.Contains(drawn, "#0072b2") {
		t.Error("gpsr has lost the second colour")
	}
}

func TestReadinessIsNamedAfterItsGauge(t *testing.T) {
	e := outline(1)
	e.Gauges = []results.Metric{{Name: "size", Label: "Size"}, {Name: "vrr", Label: "Ring (%)", Share: true}, {Name: "gpsr", Label: "Faces (%)", Share: true}}
	gauged := func(point values, protocol string, seed int) (*results.Run, error) {
		run, _ := syntheticRun(point, protocol, seed)
		run.Values[protocol] = 1
		return run, nil
	}
	wantIn(t, rendered(t, gather(e, []values{{}}, gauged)), "figures/readiness-over-time.svg", "Convergence (%)", "vrr: Ring (%)", "gpsr (oracle): Faces (%)")
	e.Gauges = e.Gauges[:2]
	wantIn(t, rendered(t, gather(e, []values{{}}, gauged)), "figures/readiness-over-time.svg", ">Ring (%)<")
}

func TestNames(t *testing.T) {
	taken := fileNames{}
	for _, c := range [][]string{
		{"delivery", "", "delivery", ""}, {"size-delay_ms-loss-0p05", "Size", "delay_ms", "loss = 0.05"},
		{"x-1", "x = 1"}, {"x-1--2", "x = -1"}, {"x-1-2", "x = 1-2"}, {"a-b", "../a/b"},
	} {
		if got := taken.reserve(c[1:]...); got != "figures/"+c[0] {
			t.Errorf("%q gives %s, want %s", c[1:], got, c[0])
		}
	}
	if a, b := (fileNames{}).reserve("load", "東京"), (fileNames{}).reserve("load", "大阪"); a == b || taken.reserve("nul") == "figures/nul" {
		t.Errorf("got %s and %s, or a device's name", a, b)
	}
}

// city returns a report with the map of a square grid, in which a share of the nodes have no position.
func city(side int, unplaced float64) *results.Report {
	random := rand.New(rand.NewPCG(1, 1))
	network := results.Map{Routes: []results.Route{{To: side - 1, FromName: "a", ToName: "b", Fate: "delivered", Shortest: side - 1}}}
	for node := range side * side {
		x, y := float32(node%side)+random.Float32()/2, float32(node/side)+random.Float32()/2
		if random.Float64() < unplaced {
			x = float32(math.NaN())
		}
		network.X, network.Y = append(network.X, x), append(network.Y, y)
		if node%side > 0 {
			network.Links = append(network.Links, node-1, node)
		}
		if node >= side {
			network.Links = append(network.Links, node-side, node)
		} else {
			network.Routes[0].Nodes = append(network.Routes[0].Nodes, node)
		}
	}
	return gather(outline(1), []values{{}}, func(values, string, int) (*results.Run, error) {
		return &results.Run{Maps: []results.Map{network}}, nil
	})
}

func TestMapsSayWhatIsNotReal(t *testing.T) {
	for _, c := range []struct {
		side            int
		unplaced        float64
		caption, legend string
	}{
		{5, 0, "The shortest path has 4 hops.", "vrr: 4 hops"},
		{5, 0.3, "The layout is generated for the", "no position"},
		{5, 1, "The nodes have no positions", "source: a"},
		{135, 0, "There are too many links to draw.", "vrr: 134 hops"},
	} {
		files := rendered(t, city(c.side, c.unplaced))
		wantValid(t, files)
		wantIn(t, files, "report.html", c.caption)
		wantIn(t, files, "figures/map-1.svg", c.legend)
		if drawn := files["figures/map-1.svg"]; strings.Contains(drawn, " m</text>") != (c.unplaced < 1) || len(drawn) > 1<<20 {
			t.Errorf("%+v: the map has a wrong scale, or too many bytes: %d", c, len(drawn))
		}
	}
	wantIn(t, rendered(t, gather(outline(1), []values{{}}, syntheticRun)), "figures/map-1.svg", "lost after 1 hop (no-route)", "lost here", ">down<", "obstacle")
}

func BenchmarkMap(b *testing.B) {
	for _, unplaced := range []float64{0, 1} {
		b.Run(fmt.Sprint("18225 nodes, unplaced ", unplaced), func(b *testing.B) {
			report := city(135, unplaced)
			b.ResetTimer()
			for range b.N {
				rendered(b, report)
			}
		})
	}
}
