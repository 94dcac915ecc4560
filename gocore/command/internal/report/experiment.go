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

// What one experiment has on the page, at most. docs/report.md lists these.
const (
	mostPanels     = 12
	mostCategories = 30
	mostDetailed   = 6
	mostMapped     = 4
	mostRoutes     = 12
	mostPairs      = 28
	mostBars       = 40
	mostRows       = 400
	mostNotes      = 20
	mostListed     = 50
)

// experiment is one's part of the page.
type experiment struct {
	*results.Experiment
	r *renderer

	ID, Title string
	// Oracle is the note that says who has one. Remarks are the others.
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
	if more := len(e.Remarks) - mostNotes; more > 0 {
		e.Remarks = append(e.Remarks[:mostNotes:mostNotes], fmt.Sprintf("%s left out here. results.txt has them all.", count(more, "more note is", "more notes are")))
	}
	e.Table = e.table()
	panels, omitted := e.panels()
	sections := []*section{e.means(panels, omitted), e.differences(panels, omitted), e.losses(panels, omitted), e.load(), e.overTime(), e.maps()}
	e.Sections = slices.DeleteFunc(sections, func(s *section) bool { return s == nil })
	return e
}

// nameOf goes into figures, which are shown apart from the page and its notes.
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

// valueOf has NaN, which is a gap, for what is missing.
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

// spread picks evenly from a list that is too long, with its first and its last.
func spread[T any](list []T, most int) []T {
	if len(list) <= most {
		return list
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = list[i*(len(list)-1)/(most-1)]
	}
	return picked
}

// somePoints picks among the points that have something to show, and says so in the section.
func (e *experiment) somePoints(s *section, most int, has func(*results.Run) bool) []*results.Point {
	points := slices.DeleteFunc(slices.Clone(e.Points), func(p *results.Point) bool {
		return !slices.ContainsFunc(p.Results, func(r *results.Result) bool {
			return slices.ContainsFunc(r.Runs, func(run *results.Run) bool { return run != nil && has(run) })
		})
	})
	if len(points) > most {
		s.omit("%d of the %d points are drawn, evenly spread. To see another, narrow the study to it: its stored runs are used again.", most, len(points))
	}
	return spread(points, most)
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

// intervals says what bars or bands mean.
func (e *experiment) intervals() string {
	if e.Seeds < 2 {
		return "There is one seed, and so there are no intervals."
	}
	return fmt.Sprintf("Each value is the mean over %d seeds, with its 95%% interval.", e.Seeds)
}
