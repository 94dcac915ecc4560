package report

import (
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/chart"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

func (e *experiment) means(panels []*panel, omitted []string) *section {
	s := &section{Title: "Means", Text: e.intervals(), Omitted: slices.Clone(omitted)}
	if e.Seeds > 1 && len(e.Protocols) > 1 && len(e.Points) > 1 {
		s.Text += " Curves are shifted slightly sideways, so that every error bar is visible."
	}
	for _, metric := range e.Shown {
		y := chart.Axis{Label: metric.Label}
		if metric.Share {
			y.Kind = chart.Percent
		}
		var lines []line
		for i := range e.Protocols {
			lines = append(lines, line{e.series(i), func(p *results.Point) results.Estimate { return p.Results[i].Estimates[metric.Name] }})
		}
		for _, p := range panels {
			e.drawPanel(s, p, metric, y, lines, "")
		}
	}
	return s
}

func (e *experiment) drawPanel(s *section, p *panel, metric results.Metric, y chart.Axis, lines []line, suffix string) {
	plot, partial := p.plot(y, metric.Scale(), lines, e.Seeds)
	caption := captioned(y.Label, p.title)
	if plot.Empty() {
		s.omit("No values: %s", caption)
		return
	}
	if partial {
		caption += " Some values are missing, or come from fewer seeds: see the table."
	}
	e.r.draw(s, plot, caption, e.Name, metric.Name, suffix, p.title)
}

func (e *experiment) differences(panels []*panel, omitted []string) *section {
	if len(e.Protocols) < 2 || len(e.Points) == 0 {
		return nil
	}
	s := &section{Title: "Paired differences", Omitted: slices.Clone(omitted),
		Text: "All protocols run on the same scenario for each seed, so their results are subtracted seed by seed. " + e.intervals()}
	if e.Seeds > 1 {
		s.Text += " If an interval includes zero, these runs show no significant difference between the two protocols."
	}
	for _, metric := range e.Shown {
		y := chart.Axis{Label: metric.Label + ", difference", Kind: chart.Difference}
		if metric.Share {
			y = chart.Axis{Label: strings.TrimSuffix(metric.Label, " (%)") + ", difference (% points)", Kind: chart.PercentDifference}
		}
		for _, p := range panels {
			var lines []line
			pairs := e.Points[0].Differences
			for i, pair := range pairs {
				// A curve uses its protocol's style, so a protocol can appear in only one pair.
				if pair.Baseline > 0 && (!p.single() || len(pairs) > maxPairs) {
					s.omit("Only the differences from the first protocol are drawn. differences.csv has every pair.")
					break
				}
				series := e.series(pair.Protocol)
				series.Label += " − " + nameOf(e.Protocols[pair.Baseline])
				lines = append(lines, line{series, func(p *results.Point) results.Estimate { return p.Differences[i].Estimates[metric.Name] }})
			}
			e.drawPanel(s, p, metric, y, lines, "difference")
		}
	}
	return s
}
