package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/chart"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// lossesOf counts the packets still in transit as lost, so that losses and deliveries add up to the packets sent.
func lossesOf(result *results.Result) map[string]int {
	losses := map[string]int{"still under way": result.UnderWay}
	maps.Copy(losses, result.Losses)
	maps.DeleteFunc(losses, func(_ string, packets int) bool { return packets == 0 })
	return losses
}

func (e *experiment) losses(panels []*panel, omitted []string) *section {
	s := &section{Title: "Losses by reason", Text: "Packets that did not arrive, as a percentage of all packets sent, over all seeds.", Omitted: slices.Clone(omitted)}
	for _, p := range panels {
		// Find the point with the highest loss, which is always drawn.
		worst, highest := 0, 0.0
		for i, point := range p.points {
			for _, result := range point.Results {
				if share := float64(result.Sent-result.Delivered) / float64(result.Sent); share > highest {
					worst, highest = i, share
				}
			}
		}
		if highest == 0 {
			s.omit("%s", captioned("No finished run lost a packet", p.title))
			continue
		}
		points := slices.Clone(subsample(p.points, max(2, maxBars/(1+len(e.Protocols)))))
		if len(points) < len(p.points) {
			s.omit("The points drawn are evenly spaced over the sweep, and include the worst. results.csv has the losses at every point.")
			if !slices.ContainsFunc(points, func(s panelPoint) bool { return s.Point == p.points[worst].Point }) {
				points = slices.Insert(points, slices.IndexFunc(points, func(s panelPoint) bool { return s.x >= p.points[worst].x }), p.points[worst])
			}
		}
		e.r.draw(s, e.bars(p, points), captioned("Losses by reason", p.title), e.Name, "losses", p.title)
	}
	return s
}

func (e *experiment) bars(p *panel, points []panelPoint) chart.Bars {
	bars, lost := chart.Bars{Title: p.heading, Label: "Packets not delivered (%)"}, map[string]int{}
	for _, point := range points {
		for _, result := range point.Results {
			maps.Copy(lost, lossesOf(result))
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(lost)) {
		bars.Parts = append(bars.Parts, chart.Part{Label: reason, Style: e.r.reasons[reason]})
	}
	for _, point := range points {
		if !p.single() {
			bars.Rows = append(bars.Rows, chart.Row{Heading: strings.TrimPrefix(p.x.Label+": "+point.name, ": ")})
		}
		for _, result := range point.Results {
			row, losses := chart.Row{Label: nameWithSeeds(result)}, lossesOf(result)
			switch {
			case result.Failed == len(result.Runs):
				row.Note = "every run failed"
			case result.Sent == 0:
				row.Note = "none sent"
			case len(losses) == 0:
				row.Note = "none lost"
			default:
				for _, part := range bars.Parts {
					row.Percents = append(row.Percents, 100*float64(losses[part.Label])/float64(result.Sent))
				}
			}
			bars.Rows = append(bars.Rows, row)
		}
	}
	return bars
}
