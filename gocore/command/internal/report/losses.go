package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/chart"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// lossesOf includes the packets that were still under way, so that with those delivered it makes all.
func lossesOf(result *results.Result) map[string]int {
	losses := map[string]int{"still under way": result.UnderWay}
	maps.Copy(losses, result.Losses)
	maps.DeleteFunc(losses, func(_ string, packets int) bool { return packets == 0 })
	return losses
}

func (e *experiment) losses(panels []*panel, omitted []string) *section {
	s := &section{Title: "Losses by reason", Text: "Packets that did not arrive, as a share of all that were sent on all seeds.", Omitted: slices.Clone(omitted)}
	for _, p := range panels {
		// The worst point is never among those left out.
		worst, most := 0, 0.0
		for i, spot := range p.spots {
			for _, result := range spot.Results {
				if share := float64(result.Sent-result.Delivered) / float64(result.Sent); share > most {
					worst, most = i, share
				}
			}
		}
		if most == 0 {
			s.omit("%s", captioned("No finished run lost a packet", p.title))
			continue
		}
		spots := slices.Clone(spread(p.spots, max(2, mostBars/(1+len(e.Protocols)))))
		if len(spots) < len(p.spots) {
			s.omit("Points are evenly spread over a long sweep, and include the worst. results.csv has the losses at all.")
			if !slices.ContainsFunc(spots, func(s spot) bool { return s.Point == p.spots[worst].Point }) {
				spots = slices.Insert(spots, slices.IndexFunc(spots, func(s spot) bool { return s.x >= p.spots[worst].x }), p.spots[worst])
			}
		}
		e.r.draw(s, e.bars(p, spots), captioned("Losses by reason", p.title), e.Name, "losses", p.title)
	}
	return s
}

func (e *experiment) bars(p *panel, spots []spot) chart.Bars {
	bars, lost := chart.Bars{Title: p.heading, Label: "Packets not delivered (%)"}, map[string]int{}
	for _, spot := range spots {
		for _, result := range spot.Results {
			maps.Copy(lost, lossesOf(result))
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(lost)) {
		bars.Parts = append(bars.Parts, chart.Part{Label: reason, Style: e.r.reasons[reason]})
	}
	for _, spot := range spots {
		if !p.single() {
			bars.Rows = append(bars.Rows, chart.Row{Heading: strings.TrimPrefix(p.x.Label+": "+spot.name, ": ")})
		}
		for _, result := range spot.Results {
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
