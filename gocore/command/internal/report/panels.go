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

// panel is the set of points that share a plot. They differ only in the first swept setting.
type panel struct {
	// title lists the other swept settings by key, and heading lists them by label.
	title, heading string
	x              chart.Axis
	points         []panelPoint
}

// panelPoint is a point with its position on a panel's x axis.
type panelPoint struct {
	*results.Point
	x    float64
	name string
}

// panels groups the points into panels. It also returns notes about what the panels leave out.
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
		// A point without the setting has no position on the axis, so it gets its own panel.
		if p == nil || value == nil {
			p = &panel{title: title, heading: headingOf(others, point), x: chart.Axis{Label: cmp.Or(along.Label, along.Key)}}
			panels = append(panels, p)
			if value != nil {
				byTitle[title] = p
			}
		}
		p.points = append(p.points, panelPoint{point, numberOf(value), results.ValueText(value)})
	}
	if len(panels) > 1 && len(panels) == len(e.Points) {
		panels = []*panel{joined(panels)}
		if panels[0].x.Label != "" {
			omitted = append(omitted, "Other settings change along the axis too. The table has them.")
		}
	}
	if len(panels) > maxPanels {
		omitted = append(omitted, fmt.Sprintf("%d of the %d combinations of the other settings are drawn, evenly spaced. The CSV files have them all.", maxPanels, len(panels)))
		panels = subsample(panels, maxPanels)
	}
	thinned := false
	for _, p := range panels {
		if p.single() {
			p.title = p.points[0].Label
			p.heading = headingOf(e.Swept, p.points[0].Point)
		}
		dropped := p.arrange()
		thinned = thinned || dropped
	}
	if thinned {
		omitted = append(omitted, fmt.Sprintf("A plot has at most %d named cases, evenly spaced. The CSV files have them all.", maxCategories))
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

// joined merges panels that have one point each, which happens when settings change together. It keeps
// their x axis if its values identify the points. Otherwise it labels each point with all its swept settings.
func joined(panels []*panel) *panel {
	all, names := &panel{x: panels[0].x}, map[string]bool{"": true}
	for _, p := range panels {
		all.points = append(all.points, p.points[0])
		names[p.points[0].name] = true
	}
	if len(names) <= len(panels) {
		all.x = chart.Axis{}
		for i, s := range all.points {
			all.points[i] = panelPoint{s.Point, math.NaN(), cmp.Or(s.Label, "defaults")}
		}
	}
	return all
}

// arrange sorts the points of a numeric axis, and leaves named points in the study's order.
// It reports whether it dropped any points.
func (p *panel) arrange() (thinned bool) {
	switch {
	case p.single():
	case slices.ContainsFunc(p.points, func(s panelPoint) bool { return math.IsNaN(s.x) }):
		thinned = len(p.points) > maxCategories
		p.points = subsample(p.points, maxCategories)
		for i := range p.points {
			p.points[i].x = float64(i)
			p.x.Names = append(p.x.Names, p.points[i].name)
		}
	default:
		slices.SortStableFunc(p.points, func(a, b panelPoint) int { return cmp.Compare(a.x, b.x) })
	}
	return thinned
}

func (p *panel) single() bool { return len(p.points) == 1 }

// line is a series, with a function that returns its estimate at a point.
type line struct {
	chart.Series
	at func(*results.Point) results.Estimate
}

// plot returns a plot with a curve for each line, or with a row for each line if the panel has one point.
// It also reports whether any value comes from fewer than the given number of seeds.
func (p *panel) plot(y chart.Axis, scale float64, lines []line, seeds int) (plot chart.Curves, partial bool) {
	plot = chart.Curves{Title: p.heading, X: p.x, Y: y}
	if p.single() {
		plot.X = chart.Axis{}
	}
	for row, l := range lines {
		for _, s := range p.points {
			if p.single() {
				s.x = float64(row)
				plot.X.Names = append(plot.X.Names, l.Label)
				l.Label = ""
			}
			estimate := l.at(s.Point)
			value := valueOf(s.x, estimate, scale)
			value.Partial = estimate.Seeds < seeds
			l.Values = append(l.Values, value)
			partial = partial || value.Partial
		}
		plot.Series = append(plot.Series, l.Series)
	}
	return plot, partial
}
