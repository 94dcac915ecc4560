package report

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/chart"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// curves returns a plot with a curve for each protocol that has samples at the point.
func (e *experiment) curves(point *results.Point, x, y chart.Axis, samplesOf func(*results.Result) []results.Sample) chart.Curves {
	plot := chart.Curves{Title: headingOf(e.Swept, point), X: x, Y: y, Bands: true}
	for i, result := range point.Results {
		if series := sampled(e.series(i), plot, samplesOf(result)); series.Values != nil {
			series.Label = nameWithSeeds(result)
			plot.Series = append(plot.Series, series)
		}
	}
	return plot
}

func sampled(series chart.Series, in chart.Curves, samples []results.Sample) chart.Series {
	scale := func(axis chart.Axis) float64 { return results.Metric{Share: axis.Kind == chart.Percent}.Scale() }
	for _, sample := range samples {
		series.Values = append(series.Values, valueOf(scale(in.X)*sample.X, sample.Estimate, scale(in.Y)))
	}
	return series
}

func (e *experiment) drawDetail(s *section, point *results.Point, plot chart.Curves, what, name string) {
	if plot.Empty() {
		return
	}
	caption := captioned(what, point.Label)
	if slices.ContainsFunc(point.Results, func(r *results.Result) bool { return r.Failed > 0 }) {
		caption += " Failed runs are left out."
	}
	e.r.draw(s, plot, caption, e.Name, name, point.Label)
}

func (s *section) unlessEmpty() *section {
	if s.Figures == nil {
		return nil
	}
	return s
}

func (e *experiment) load() *section {
	s := &section{Title: "Load per node", Text: "The number of frames that each node sent, from the least loaded node to the most loaded. " +
		"A flat curve means that the load is balanced. " + e.intervals()}
	x, y := chart.Axis{Label: "Percentile of nodes, by load (%)", Kind: chart.Percent}, chart.Axis{Label: "Frames sent"}
	for _, point := range e.somePoints(s, maxDetailedPoints, func(run *results.Run) bool { return run.Load != nil }) {
		e.drawDetail(s, point, e.curves(point, x, y, (*results.Result).LoadByRank), "Load per node", "load")
	}
	return s.unlessEmpty()
}

func (e *experiment) overTime() *section {
	s := &section{Title: "Over time", Text: "Packets are grouped by send time, including the packets of a learning phase. " +
		"A gap means that there were no packets. " + e.intervals()}
	sent := chart.Axis{Label: "Send time (s)", Kind: chart.Linear}
	for _, point := range e.somePoints(s, maxDetailedPoints, func(run *results.Run) bool { return run.Timeline != nil || run.Readiness != nil }) {
		delivery := e.curves(point, sent, chart.Axis{Label: "Packet delivery ratio (%)", Kind: chart.Percent}, (*results.Result).DeliveryOverTime)
		fullest := slices.MinFunc(point.Results, func(a, b *results.Result) int { return cmp.Compare(a.Failed, b.Failed) })
		delivery.Series = slices.Insert(delivery.Series, 0,
			sampled(chart.Series{Label: "packets with a path", Style: chart.Reference}, delivery, fullest.PathsOverTime()))
		e.drawDetail(s, point, delivery, "Packet delivery ratio over time", "delivery over time")
		if slices.ContainsFunc(point.Results, func(r *results.Result) bool { return r.Estimates["learning_delivery"].Mean != nil }) {
			stretch := e.curves(point, sent, chart.Axis{Label: "Path stretch"}, (*results.Result).StretchOverTime)
			e.drawDetail(s, point, stretch, "Path stretch over time", "stretch over time")
		}
		e.drawDetail(s, point, e.readiness(point), "Convergence over time, by each protocol's own gauge", "readiness over time")
	}
	return s.unlessEmpty()
}

// readiness plots convergence. The axis names the gauge. If the protocols have different gauges, the legend names them.
func (e *experiment) readiness(point *results.Point) chart.Curves {
	plot := e.curves(point, chart.Axis{Label: "Time (s)", Kind: chart.Linear}, chart.Axis{Label: "Convergence (%)", Kind: chart.Percent},
		(*results.Result).ReadinessOverTime)
	// Among gauges, only a readiness gauge has Share set.
	gauges := slices.DeleteFunc(slices.Clone(e.Gauges), func(m results.Metric) bool { return !m.Share })
	if len(gauges) == 1 {
		plot.Y.Label = gauges[0].Label
		return plot
	}
	for _, result := range point.Results {
		series := slices.IndexFunc(plot.Series, func(s chart.Series) bool { return s.Style == e.r.protocols[result.Label] })
		if own := slices.IndexFunc(gauges, func(m results.Metric) bool { return result.Estimates[m.Name].Seeds > 0 }); own >= 0 && series >= 0 {
			plot.Series[series].Label += ": " + gauges[own].Label
		}
	}
	return plot
}
