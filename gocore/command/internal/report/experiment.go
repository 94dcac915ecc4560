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

// The limits on what the page shows for one experiment. docs/report.md lists them.
const (
	maxPanels         = 12
	maxCategories     = 30
	maxDetailedPoints = 6
	maxMappedPoints   = 4
	maxRoutes         = 12
	maxPairs          = 28
	maxBars           = 40
	maxRows           = 400
	maxNotes          = 20
	maxListed         = 50
)

// experiment is the part of the page that shows one experiment.
type experiment struct {
	*results.Experiment
	r *renderer

	ID, Title string
	// Oracle is the note that lists the protocols with an oracle. Remarks are all other notes.
	Oracle   string
	Remarks  []string
	Table    table
	Sections []*section
}

func idOf(index int) string { return fmt.Sprintf("experiment-%d", index+1) }

func (r *renderer) experiment(index int, of *results.Experiment) *experiment {
	e := &experiment{Experiment: of, r: r, ID: idOf(index), Title: cmp.Or(of.Name, "Results"), Remarks: of.Notes}
	if slices.ContainsFunc(e.Protocols, func(p results.Protocol) bool { return p.Oracle }) && len(e.Notes) > 0 {
		e.Oracle, e.Remarks = e.Notes[0], e.Notes[1:]
	}
	if more := len(e.Remarks) - maxNotes; more > 0 {
		e.Remarks = append(e.Remarks[:maxNotes:maxNotes], fmt.Sprintf("%s left out here. results.txt has them all.", count(more, "more note is", "more notes are")))
	}
	e.Table = e.table()
	panels, omitted := e.panels()
	sections := []*section{e.means(panels, omitted), e.differences(panels, omitted), e.losses(panels, omitted), e.load(), e.overTime(), e.maps()}
	e.Sections = slices.DeleteFunc(sections, func(s *section) bool { return s == nil })
	return e
}

// nameOf returns a protocol's name for a figure. It mentions an oracle, because a figure may be shown without the page.
func nameOf(protocol results.Protocol) string {
	if protocol.Oracle {
		return protocol.Label + " (oracle)"
	}
	return protocol.Label
}

// nameWithSeeds also says if some of a protocol's runs failed.
func nameWithSeeds(result *results.Result) string {
	if seeds := len(result.Runs); result.Failed > 0 && result.Failed < seeds {
		return fmt.Sprintf("%s, %d of %d seeds", nameOf(result.Protocol), seeds-result.Failed, seeds)
	}
	return nameOf(result.Protocol)
}

func (e *experiment) series(protocol int) chart.Series {
	return chart.Series{Label: nameOf(e.Protocols[protocol]), Style: e.r.protocols[e.Protocols[protocol].Label]}
}

// valueOf converts an estimate for plotting. A missing mean or interval becomes NaN, which is drawn as a gap.
func valueOf(x float64, estimate results.Estimate, scale float64) chart.Value {
	value := chart.Value{X: x, Y: math.NaN(), Margin: math.NaN()}
	if estimate.Mean != nil {
		value.Y = scale * *estimate.Mean
	}
	if estimate.CI95 != nil {
		value.Margin = scale * *estimate.CI95
	}
	return value
}

// subsample returns at most limit evenly spaced elements of a list, including the first and the last.
func subsample[T any](list []T, limit int) []T {
	if len(list) <= limit {
		return list
	}
	picked := make([]T, limit)
	for i := range picked {
		picked[i] = list[i*(len(list)-1)/(limit-1)]
	}
	return picked
}

// somePoints subsamples the points that have data to show. If it leaves any out, it adds a note to the section.
func (e *experiment) somePoints(s *section, limit int, has func(*results.Run) bool) []*results.Point {
	points := slices.DeleteFunc(slices.Clone(e.Points), func(p *results.Point) bool {
		return !slices.ContainsFunc(p.Results, func(r *results.Result) bool {
			return slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run != nil && has(run) })
		})
	})
	if len(points) > limit {
		s.omit("%d of the %d points are drawn, evenly spaced. To see another point, narrow the study to that point. Its stored runs are reused.", limit, len(points))
	}
	return subsample(points, limit)
}

func (s *section) omit(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.Omitted, text) {
		s.Omitted = append(s.Omitted, text)
	}
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// captioned returns a sentence such as "Hop count, at speed = 20."
func captioned(what, where string) string {
	if where == "" {
		return what + "."
	}
	return what + ", at " + strings.TrimSuffix(where, ".") + "."
}

// intervals returns the sentence that explains the error bars or bands.
func (e *experiment) intervals() string {
	if e.Seeds < 2 {
		return "There is only one seed, so there are no confidence intervals."
	}
	return fmt.Sprintf("Each value is the mean over %d seeds, with its 95%% confidence interval.", e.Seeds)
}
