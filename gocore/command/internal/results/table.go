package results

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"
)

// WriteTable writes the report for people to read.
func (r *Report) WriteTable(w io.Writer) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if title := r.Heading(); title != "" {
		fmt.Fprintf(columns, "%s\n\n", OneLine(title))
	}
	for i, e := range r.Experiments {
		if i > 0 {
			fmt.Fprintln(columns)
		}
		e.writeTable(columns)
	}
	return columns.Flush()
}

// Heading is the title, with the size that was run.
func (r *Report) Heading() string {
	if r.Size == "" {
		return r.Title
	}
	return fmt.Sprintf("%s (%s size)", cmp.Or(r.Title, "Study"), r.Size)
}

func (e *Experiment) writeTable(w io.Writer) {
	if e.Name != "" {
		fmt.Fprintf(w, "== %s\n", OneLine(strings.TrimSuffix(e.Name+": "+e.Description, ": ")))
	}
	for _, line := range strings.Split(e.Caption, "\n") {
		fmt.Fprintln(w, OneLine(line))
	}
	var header []string
	for _, axis := range e.Swept {
		header = append(header, axis.Key)
	}
	header = append(header, "protocol")
	for _, metric := range e.Shown {
		header = append(header, metric.Heading)
	}
	fmt.Fprintln(w)
	writeRow(w, append(header, "losses"))
	for _, point := range e.Points {
		for _, result := range point.Results {
			if result.Failed < e.Seeds {
				writeRow(w, e.row(point, result))
			}
		}
	}
	if len(e.Notes) > 0 {
		fmt.Fprintln(w)
	}
	for _, note := range e.Notes {
		fmt.Fprintln(w, OneLine(note))
	}
	for _, v := range e.Verdicts {
		fmt.Fprintf(w, "\n%s: %s\n", strings.ToUpper(string(v.Finding)), OneLine(v.Says))
		fmt.Fprintln(w, " ", OneLine(fmt.Sprintf("%s of %s. Claimed: %s. Measured: %s.", v.Metric, v.Protocol, v.Paper, v.Ours)))
		if v.Missing != nil {
			fmt.Fprintln(w, " ", OneLine("Not run: "+strings.Join(v.Missing, "; ")+"."))
		}
	}
}

func (e *Experiment) row(point *Point, result *Result) (cells []string) {
	for _, axis := range e.Swept {
		cells = append(cells, ValueText(point.Values[axis.Key]))
	}
	cells = append(cells, result.Label)
	for _, metric := range e.Shown {
		cells = append(cells, metric.Text(result.Estimates[metric.Name]))
	}
	return append(cells, result.LossesText())
}

func writeRow(w io.Writer, cells []string) {
	for i := range cells {
		cells[i] = OneLine(cells[i])
	}
	fmt.Fprintln(w, strings.Join(cells, "\t"))
}

// OneLine replaces control characters by spaces, so that a user's text cannot break a table or control a terminal.
func OneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(c rune) bool { return c == ' ' || unicode.IsControl(c) }), " ")
}

// LossesText lists the losses, the commonest reason first.
func (c Counts) LossesText() string {
	var parts []string
	for _, reason := range slices.SortedFunc(maps.Keys(c.Losses), func(a, b string) int {
		return cmp.Or(cmp.Compare(c.Losses[b], c.Losses[a]), cmp.Compare(a, b))
	}) {
		parts = append(parts, fmt.Sprintf("%d %s", c.Losses[reason], reason))
	}
	if c.UnderWay > 0 {
		parts = append(parts, fmt.Sprintf("%d still under way", c.UnderWay))
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}
