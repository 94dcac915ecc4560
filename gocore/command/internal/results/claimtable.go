package results

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// WriteClaims writes a Markdown page with every claim of some reports. Those with one title are parts of one study.
// causes has, by what a claim says, the likeliest cause of its failure.
func WriteClaims(w io.Writer, reports []*Report, causes map[string]string) error {
	var titles []string
	rows, counts := map[string]string{}, map[Finding]int{}
	for _, report := range reports {
		for _, e := range report.Experiments {
			for _, v := range e.Verdicts {
				if !slices.Contains(titles, report.Title) {
					titles = append(titles, report.Title)
				}
				counts[v.Finding]++
				rows[report.Title] += markdownRow(claimWithSource(v), v.Paper, v.Ours, e.describeRuns(report.Size), verdictText(v, causes[v.Says]))
			}
		}
	}
	page := fmt.Sprintf("# The papers' claims\n\n<!-- hopbridge claims wrote this. -->\n"+
		"Reproduced: %d. Not reproduced: %d. Too close to call: %d. Not tested in full: %d.\n\n"+
		"Each figure is a mean with its 95%% interval, at the point that decided the verdict. "+
		"[Studies](studies.md#claims) says how claims are judged, and how to make this page.\n",
		counts[Reproduced], counts[NotReproduced], counts[TooClose], counts[Untested])
	for _, title := range titles {
		page += "\n## " + markdown.Replace(title) + "\n\n| Claim | The paper's | Ours | Run in | Verdict |\n|---|---|---|---|---|\n" + rows[title]
	}
	_, err := io.WriteString(w, page)
	return err
}

var markdown = strings.NewReplacer("|", `\|`, "\n", " ", "<", "&lt;", "*", `\*`, "[", `\[`)

func markdownRow(cells ...string) string {
	for i := range cells {
		cells[i] = markdown.Replace(cells[i])
	}
	return "| " + strings.Join(cells, " | ") + " |\n"
}

func claimWithSource(v Verdict) string {
	if v.Source == "" {
		return v.Says
	}
	return v.Says + " (" + v.Source + ")"
}

func verdictText(v Verdict, cause string) string {
	switch {
	case v.Finding == Untested && v.Missing != nil:
		return fmt.Sprintf("%s: no %s", v.Finding, strings.Join(v.Missing, ", "))
	case v.Finding != Reproduced && cause != "":
		return fmt.Sprintf("%s. %s", v.Finding, cause)
	}
	return string(v.Finding)
}

// ground says where an experiment ran, and how large it was.
func (e *Experiment) describeRuns(size string) string {
	var nodes []int
	for _, point := range e.Points {
		nodes = append(nodes, point.Setting.Nodes)
	}
	count := fmt.Sprint(slices.Min(nodes))
	if most := slices.Max(nodes); most > slices.Min(nodes) {
		count += fmt.Sprint(" to ", most)
	}
	simulator := map[string]string{"ns3": "ns-3", "cooja": "Cooja", "ideal": "ideal links"}[e.Points[0].Simulator]
	return strings.TrimSuffix(fmt.Sprintf("%s, %s nodes, %d seeds, %s", simulator, count, e.Seeds, size), ", ")
}
