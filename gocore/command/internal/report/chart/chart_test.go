package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/sheet"
)

func labels(s scale) string {
	var all []string
	for _, tick := range s.ticks {
		all = append(all, tick.Label)
	}
	return strings.Join(strings.Fields(strings.Join(all, " ")), " ")
}

func TestScalesOfMetrics(t *testing.T) {
	for _, c := range []struct {
		kind        Kind
		means, ends []float64
		want        string
	}{
		{Percent, []float64{50, 99}, []float64{-30, 130}, "0 20 40 60 80 100"},
		{Percent, []float64{99.9, 100}, nil, "95 96 97 98 99 100"},
		{Percent, []float64{0}, nil, "0 1 2 3 4 5"},
		{PercentDifference, []float64{10}, []float64{-400, 420}, "−100 −50 0 50 100"},
		{Difference, []float64{4, 5}, nil, "0 1 2 3 4 5"},
		{Difference, []float64{0}, nil, "−1.0 −0.5 0 0.5 1.0"},
		{Amount, []float64{2, 9}, []float64{-5, 10}, "0 2 4 6 8 10"},
		{Amount, []float64{1.01, 1.24}, nil, "1.00 1.05 1.10 1.15 1.20 1.25"},
		{Amount, []float64{57.32, 57.36}, nil, "55.5 56.0 56.5 57.0 57.5 58.0 58.5 59.0"},
		{Amount, []float64{2, 3000}, []float64{-100, 6100}, "1 10 100 1000"},
		{Amount, []float64{0, 3000}, nil, "0 500 1000 1500 2000 2500 3000"},
	} {
		if got := labels(metricScale(Axis{Kind: c.kind}, c.means, c.ends)); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestSettingIsOnALogScaleIfItGrowsByFactors(t *testing.T) {
	if s := settingScale(Axis{}, []float64{10, 100, 1000}); !s.log || labels(s) != "10 100 1000" {
		t.Errorf("got %+v", s)
	}
	if s := settingScale(Axis{}, []float64{1, 25, 50, 75, 100}); s.log || labels(s) != "1 25 50 75 100" {
		t.Errorf("got %+v", s)
	}
}

func TestPlacesAlongAScale(t *testing.T) {
	if log, down := logarithmic("", 1, 100), (scale{low: 4, high: 0}); log.along(10) != 0.5 || log.along(-3) != 0 || down.along(1) != 0.75 {
		t.Errorf("got %v, %v and %v", log.along(10), log.along(-3), down.along(1))
	}
}

func TestCrowdedLabelsKeepZero(t *testing.T) {
	s := linear("", -3000, 2000, 1000)
	s.fitLabels(new(sheet.Sheet).Style(smallFont), 90)
	if labels(s) != "−2000 0 2000" {
		t.Errorf("got %s", labels(s))
	}
}

// strokes returns the paths that a figure draws with the given line width.
func strokes(figure sheet.Figure, width vg.Length) (paths []vg.Path) {
	var s sheet.Sheet
	var current vg.Length
	figure.Draw(&s)
	for _, action := range s.Actions {
		if set, is := action.(*recorder.SetLineWidth); is {
			current = set.Width
		} else if drawn, is := action.(*recorder.Stroke); is && current == width {
			paths = append(paths, drawn.Path)
		}
	}
	return paths
}

func TestLineBreaksAtAGapAndBarsStopAtTheLimits(t *testing.T) {
	none := math.NaN()
	plot := Curves{Y: Axis{Kind: Percent}, Series: []Series{{Values: []Value{
		{X: 1, Margin: 30}, {X: 2, Y: 25, Margin: none}, {X: 3, Y: none}, {X: 4, Y: 75, Margin: none}, {X: 5, Y: 100, Margin: 30},
	}}}}
	line := strokes(plot, 1)[0]
	if len(line) != 4 || line[2].Type != vg.MoveComp {
		t.Fatalf("the line is %v", line)
	}
	bottom, top := line[0].Pos.Y, line[3].Pos.Y
	if share := (line[1].Pos.Y - bottom) / (top - bottom); math.Abs(float64(share)-0.25) > 1e-9 {
		t.Errorf("25 is at %v of the height", share)
	}
	bars := strokes(plot, 0.6)
	if len(bars) != 2 || slices.ContainsFunc(slices.Concat(bars...), func(step vg.PathComp) bool { return step.Pos.Y < bottom || step.Pos.Y > top }) {
		t.Errorf("the bars are %v, for a plot from %v to %v", bars, bottom, top)
	}
}

func TestEqualValuesKeepTheirOwnBars(t *testing.T) {
	same := Series{Values: []Value{{X: 1, Y: 5, Margin: 1}}}
	bars := strokes(Curves{Series: []Series{same, same, same}}, 0.6)
	if a, b, c := bars[0][0].Pos, bars[1][0].Pos, bars[2][0].Pos; b.X-a.X < 1 || c.X-b.X < 1 || c.X-a.X > 6 || a.Y != c.Y {
		t.Errorf("the bars are at %v, %v and %v", a, b, c)
	}
}

func TestThinningKeepsADip(t *testing.T) {
	var series Series
	for i := range 100_000 {
		series.Values = append(series.Values, Value{X: float64(i), Y: 1})
	}
	series.Values[54_321].Y = 0
	if kept := series.segments(Value.known)[0]; len(kept) > maxDrawn+4 || !slices.Contains(kept, series.Values[54_321]) {
		t.Errorf("%d values are kept, or not the dip", len(kept))
	}
}

func TestStylesDifferInGrey(t *testing.T) {
	seen := map[string]bool{}
	for style := range Style(24) {
		var s sheet.Sheet
		style.mark(*newFrame(&s, "").take(1), vg.Point{})
		seen[fmt.Sprint(style.line().Dashes, s.Actions[len(s.Actions)-1].(*recorder.Stroke).Path)] = true
	}
	if len(seen) != 24 {
		t.Errorf("24 styles have %d looks", len(seen))
	}
}

func TestWrap(t *testing.T) {
	style := new(sheet.Sheet).Style(10)
	for words, want := range map[string]string{
		"":                            "",
		"one\ttwo\n\x1b six":          "one two six",
		"gpsr:planar=rng":             "gpsr:\nplanar=rng",
		"vrr:aaaaaa:bbbbbbbb:hello=2": "vrr:aaaaaa:\n…b:hello=2",
	} {
		if got := wrap(words, style, 55, 2); got != want {
			t.Errorf("%q gives %q, want %q", words, got, want)
		}
	}
}

func TestViewZoomsInOnAShortRouteInALargeNetwork(t *testing.T) {
	for side, part := range map[int]bool{8: false, 100: true} {
		m := Map{From: side + 1, To: side + 2}
		for node := range side * side {
			m.Nodes = append(m.Nodes, Node{X: float64(node % side), Y: float64(node / side)})
		}
		if view := m.View(); view.Part != part || !view.has(m.Nodes[m.From]) || !view.has(m.Nodes[m.To]) {
			t.Errorf("a side of %d gives %+v", side, view)
		}
	}
}
