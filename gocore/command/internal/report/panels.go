package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/chart"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// panel is the points that share a plot: those that differ in the first swept setting alone.
type panel struct {
	// title has the other settings by their keys, and heading by their labels.
	title, heading string
	x              chart.Axis
	spots          []spot
}

// spot is a point's place along a panel's axis.
type spot struct {
	*results.Point
	x    float64
	name string
}

// panels also returns what they leave out.
func (e *experiment) panels() (panels []*panel, omitted []string) {
	var along results.Axis
	others := e.Swept
	if len(e.Swept) > 0 {
		along, others = e.Swept[0], e.Swept[1:]
	}
	byTitle := map[string]*panel{}
	for _, point := range e.Points {
		value, title := point.Values[along.Key], results.LabelOf(others, point.Values)
		p := byTitle[title]
		// A point without the setting has no place on its axis, and so stands alone.
		if p == nil || value == nil {
			p = &panel{title: title, heading: headingOf(others, point), x: chart.Axis{Label: cmp.Or(along.Label, along.Key)}}
			if panels = append(panels, p); value != nil {
				byTitle[title] = p
			}
		}
		p.spots = append(p.spots, spot{point, numberOf(value), results.ValueText(value)})
	}
	if len(panels) > 1 && len(panels) == len(e.Points) {
		if panels = []*panel{joined(panels)}; panels[0].x.Label != "" {
			omitted = append(omitted, "Other settings change along the axis too. The table has them.")
		}
	}
	if len(panels) > mostPanels {
		omitted = append(omitted, fmt.Sprintf("%d of the %d combinations of the other settings are drawn, evenly spread. The CSV files have them all.", mostPanels, len(panels)))
		panels = spread(panels, mostPanels)
	}
	thinned := false
	for _, p := range panels {
		if p.single() {
			p.title, p.heading = p.spots[0].Label, headingOf(e.Swept, p.spots[0].Point)
		}
		thinned = p.arrange() || thinned
	}
	if thinned {
		omitted = append(omitted, fmt.Sprintf("A plot has at most %d named cases, evenly spread. The CSV files have them all.", mostCategories))
	}
	return panels, omitted
}

// headingOf names a point inside a figure, whose readers have not seen the study's keys.
func headingOf(swept []results.Axis, point *results.Point) string {
	var parts []string
	for _, axis := range swept {
		if value := point.Values[axis.Key]; value != nil {
			parts = append(parts, cmp.Or(axis.Label, axis.Key)+": "+results.ValueText(value))
		}
	}
	return strings.Join(parts, "; ")
}

func numberOf(value any) float64 {
	if number, isNumber := value.(float64); isNumber && math.Abs(number) < 1e100 {
		return number
	}
	return math.NaN()
}

// joined is for settings that change together, so that each point is a panel. Their
// axis stays if it tells them all apart, and otherwise each is named in full.
func joined(panels []*panel) *panel {
	all, names := &panel{x: panels[0].x}, map[string]bool{"": true}
	for _, p := range panels {
		all.spots, names[p.spots[0].name] = append(all.spots, p.spots[0]), true
	}
	if len(names) <= len(panels) {
		all.x = chart.Axis{}
		for i, s := range all.spots {
			all.spots[i] = spot{s.Point, math.NaN(), cmp.Or(s.Label, "defaults")}
		}
	}
	return all
}

// arrange sorts numbers, and leaves names in the study's order. It reports whether it dropped any.
func (p *panel) arrange() (thinned bool) {
	switch {
	case p.single():
	case slices.ContainsFunc(p.spots, func(s spot) bool { return math.IsNaN(s.x) }):
		thinned, p.spots = len(p.spots) > mostCategories, spread(p.spots, mostCategories)
		for i := range p.spots {
			p.spots[i].x, p.x.Names = float64(i), append(p.x.Names, p.spots[i].name)
		}
	default:
		slices.SortStableFunc(p.spots, func(a, b spot) int { return cmp.Compare(a.x, b.x) })
	}
	return thinned
}

func (p *panel) single() bool { return len(p.spots) == 1 }

// line is a series, and how to find its figure at a point.
type line struct {
	chart.Series
	at func(*results.Point) results.Estimate
}

// plot has a curve for each line or, at a single point, a row. It also reports
// whether some value is of fewer than so many seeds.
func (p *panel) plot(y chart.Axis, scale float64, lines []line, seeds int) (plot chart.Curves, partial bool) {
	plot = chart.Curves{Title: p.heading, X: p.x, Y: y}
	if p.single() {
		plot.X = chart.Axis{}
	}
	for row, l := range lines {
		for _, s := range p.spots {
			if p.single() {
				s.x, plot.X.Names, l.Label = float64(row), append(plot.X.Names, l.Label), ""
			}
			estimate := l.at(s.Point)
			value := valueOf(s.x, estimate, scale)
			value.Partial = estimate.Seeds < seeds
			l.Values, partial = append(l.Values, value), partial || value.Partial
		}
		plot.Series = append(plot.Series, l.Series)
	}
	return plot, partial
}
