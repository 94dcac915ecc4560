package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/latex"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// table is an experiment's table of results.
type table struct {
	// Path is the path of the table's LaTeX file.
	Path           string
	Names, Metrics []string
	// Groups has the rows of each point.
	Groups  [][]row
	Notes   []string
	Omitted string
}

type row struct {
	Names  []string
	Cells  []cell
	Losses string
}

// cell is a formatted estimate. Mark is a star if some seeds have no value.
type cell struct{ Mean, Margin, Mark string }

func (e *experiment) table() table {
	t := table{Path: e.r.names.reserve(e.Name, "table") + ".tex", Notes: []string{e.intervals()}}
	for _, axis := range e.Swept {
		t.Names = append(t.Names, cmp.Or(axis.Label, axis.Key))
	}
	t.Names = append(t.Names, "Protocol")
	for _, metric := range e.Shown {
		t.Metrics = append(t.Metrics, metric.Label)
	}
	var partial, missing bool
	for _, point := range e.Points {
		var rows []row
		for _, result := range point.Results {
			r := e.row(point, result)
			for _, c := range r.Cells {
				partial = partial || c.Mark != ""
				missing = missing || c.Mean == dash
			}
			rows = append(rows, r)
		}
		t.Groups = append(t.Groups, rows)
	}
	if partial {
		t.Notes = append(t.Notes, "* From fewer seeds, because some runs failed or had no value. The mean may be biased.")
	}
	if missing {
		t.Notes = append(t.Notes, "A dash means that no run has a value.")
	}
	if e.Oracle != "" {
		t.Notes = append(t.Notes, "† "+e.Oracle)
	}
	e.r.write(t.Path, t.inLaTeX().Bytes())
	if limit := max(2, maxRows/max(1, len(e.Protocols))); len(t.Groups) > limit {
		t.Omitted = fmt.Sprintf("The table has %d of the %d points, evenly spaced. results.csv and the LaTeX table have them all.", limit, len(t.Groups))
		t.Groups = subsample(t.Groups, limit)
	}
	return t
}

const dash = "–"

func (e *experiment) row(point *results.Point, result *results.Result) row {
	r := row{Losses: result.LossesText()}
	if result.Failed == len(result.Runs) {
		r.Losses = "every run failed"
	}
	for _, axis := range e.Swept {
		r.Names = append(r.Names, results.ValueText(point.Values[axis.Key]))
	}
	r.Names = append(r.Names, result.Label)
	if result.Oracle {
		r.Names[len(e.Swept)] += "†"
	}
	for _, metric := range e.Shown {
		estimate := result.Estimates[metric.Name]
		mean, margin := metric.Format(estimate)
		c := cell{Mean: cmp.Or(strings.Replace(mean, "-", "−", 1), dash)}
		if margin != "" {
			c.Margin = " ±" + margin
		}
		if estimate.Mean != nil && estimate.Seeds < e.Seeds {
			c.Mark = "*"
		}
		r.Cells = append(r.Cells, c)
	}
	return r
}

// inLaTeX leaves out the losses, which are too wide for a paper.
func (t table) inLaTeX() latex.Table {
	out := latex.Table{Headings: append(t.Names[:len(t.Names):len(t.Names)], t.Metrics...), Names: len(t.Names), Notes: t.Notes}
	for _, group := range t.Groups {
		var rows [][]string
		for _, r := range group {
			cells := append([]string{}, r.Names...)
			for _, c := range r.Cells {
				cells = append(cells, c.Mean, c.Margin+c.Mark)
			}
			rows = append(rows, cells)
		}
		out.Groups = append(out.Groups, rows)
	}
	return out
}
