// Package report turns a study's results into a web page, and into figures and tables for a paper.
package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"maps"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/chart"
	"github.com/hopbridge/hopbridge/gocore/command/internal/report/sheet"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

var (
	//go:embed report.html.tmpl
	markup string
	//go:embed report.css
	styleSheet string
)

// document is what the template shows.
type document struct {
	Heading, Description, Versions string
	Style                          template.CSS
	Claims                         claims
	Failures                       failures
	Experiments                    []*experiment
}

// section groups the figures of one kind.
type section struct {
	Title, Text string
	// Omitted says what is not drawn.
	Omitted []string
	Figures []figure
}

type figure struct {
	// Path is the path of the figure's files, without the extension.
	Path, Caption string
	Drawing       template.HTML
}

// renderer has what all experiments of a report share.
type renderer struct {
	save func(name string, content []byte) error
	// err is the first error. Nothing is drawn or saved after it.
	err   error
	names fileNames
	// protocols has a style for each protocol label, and reasons has a style for each loss reason.
	protocols, reasons map[string]chart.Style
}

// Render calls save for each figure and table under "figures/", and then for
// "report.html". The same report always gives the same bytes.
func Render(report *results.Report, save func(name string, content []byte) error) error {
	r := &renderer{save: save, names: fileNames{}, protocols: map[string]chart.Style{}, reasons: map[string]chart.Style{}}
	r.chooseStyles(report)
	d := document{
		Heading: cmp.Or(report.Heading(), "Comparison of protocols"), Description: report.Description, Versions: versions(report),
		Style: template.CSS(styleSheet), Claims: claimsOf(report), Failures: failuresOf(report),
	}
	for i, e := range report.Experiments {
		d.Experiments = append(d.Experiments, r.experiment(i, e))
	}
	var page bytes.Buffer
	if err := template.Must(template.New("report").Parse(markup)).Execute(&page, d); err != nil {
		return fmt.Errorf("writing report.html: %w", err)
	}
	r.write("report.html", bytes.ToValidUTF8(page.Bytes(), []byte("\ufffd")))
	return r.err
}

func (r *renderer) chooseStyles(report *results.Report) {
	lost := map[string]int{}
	for _, e := range report.Experiments {
		for _, protocol := range e.Protocols {
			if _, chosen := r.protocols[protocol.Label]; !chosen {
				r.protocols[protocol.Label] = chart.Style(len(r.protocols))
			}
		}
		for _, point := range e.Points {
			for _, result := range point.Results {
				maps.Copy(lost, lossesOf(result))
			}
		}
	}
	for i, reason := range slices.Sorted(maps.Keys(lost)) {
		r.reasons[reason] = chart.Style(i)
	}
}

func versions(report *results.Report) string {
	text, seen := "hopbridge "+report.Version, map[string]bool{}
	for _, e := range report.Experiments {
		for _, point := range e.Points {
			name := cmp.Or(map[string]string{"ns3": "ns-", "cooja": "Cooja "}[point.Simulator], point.Simulator+" ") + point.SimulatorVersion
			if point.Simulator == "ideal" {
				name = "ideal links"
			}
			if !seen[name] && point.Simulator != "" {
				text += ", " + name
				seen[name] = true
			}
		}
	}
	return text
}

func (r *renderer) write(name string, content []byte) {
	if r.err == nil {
		r.err = r.save(name, content)
	}
}

// draw saves a figure, and adds it to a section.
func (r *renderer) draw(to *section, drawn sheet.Figure, caption string, name ...string) {
	if r.err != nil {
		return
	}
	path := r.names.reserve(name...)
	drawing, err := sheet.Render(drawn, results.OneLine(caption))
	if err != nil {
		r.err = fmt.Errorf("drawing %s: %w", path, err)
	}
	if drawing.MissingGlyphs {
		caption += " The PDF's font lacks some of these characters, so the PDF shows their Unicode code points."
	}
	r.write(path+".svg", drawing.SVG)
	r.write(path+".pdf", drawing.PDF)
	to.Figures = append(to.Figures, figure{path, caption, template.HTML(drawing.Inline)})
}
