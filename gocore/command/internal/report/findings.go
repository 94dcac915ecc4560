package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// claims holds the claims of all experiments.
type claims struct {
	// Summary is a text such as "3 reproduced, 1 too close to call".
	Summary string
	List    []claim
}

type claim struct {
	results.Verdict
	// Subject is the metric and the protocol.
	Subject, Experiment, ExperimentID string
	// Oracle lists the claim's protocols that have an oracle.
	Oracle, NotRun, Omitted string
	Listed                  []results.Check
}

// findings lists the findings from worst to best.
var findings = []results.Finding{results.NotReproduced, results.TooClose, results.Untested, results.Reproduced}

func claimsOf(report *results.Report) (all claims) {
	tally := map[results.Finding]int{}
	for i, e := range report.Experiments {
		for _, verdict := range e.Verdicts {
			c := claimOf(e, verdict)
			c.ExperimentID = idOf(i)
			all.List = append(all.List, c)
			tally[verdict.Finding]++
		}
	}
	var parts []string
	for _, finding := range slices.Backward(findings) {
		if tally[finding] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", tally[finding], finding))
		}
	}
	all.Summary = strings.Join(parts, ", ")
	return all
}

func claimOf(e *results.Experiment, v results.Verdict) claim {
	c := claim{Verdict: v, Subject: e.Metric(v.Metric).Label + " of " + v.Protocol, Experiment: e.Name, Listed: v.Checks}
	var oracles []string
	for _, protocol := range e.Protocols {
		if protocol.Oracle && (protocol.Label == v.Protocol || slices.Contains(v.Baselines, protocol.Label)) {
			oracles = append(oracles, protocol.Label)
		}
	}
	c.Oracle = strings.Join(oracles, ", ")
	c.NotRun = strings.Join(v.Missing[:min(len(v.Missing), maxListed)], "; ")
	if more := len(v.Missing) - maxListed; more > 0 {
		c.NotRun += fmt.Sprintf("; and %d more", more)
	}
	if len(v.Checks) > maxListed {
		c.Listed = slices.SortedStableFunc(slices.Values(v.Checks), func(a, b results.Check) int {
			return cmp.Compare(slices.Index(findings, a.Finding), slices.Index(findings, b.Finding))
		})[:maxListed]
		c.Omitted = fmt.Sprintf("These are %d of the %d checks, with the worst findings first. The CSV files have all the results.", maxListed, len(v.Checks))
	}
	return c
}

// failures are the runs without a result, grouped by cause.
type failures struct {
	Summary, Omitted string
	Causes           []*cause
}

type cause struct {
	Text string
	// Runs names the first few, and More counts the others.
	Runs []string
	More int
}

func failuresOf(report *results.Report) (f failures) {
	const maxNamed, longest = 5, 4000
	byText, failed, runs, unlisted := map[string]*cause{}, 0, 0, 0
	for _, e := range report.Experiments {
		failed += len(e.Failures)
		runs += len(e.Points) * len(e.Protocols) * e.Seeds
		for _, failure := range e.Failures {
			c := byText[failure.Cause]
			if c == nil && len(f.Causes) < maxListed {
				c = &cause{Text: failure.Cause}
				if len(c.Text) > longest {
					c.Text = strings.ToValidUTF8(c.Text[:longest/2], "") + "\n[…]\n" + strings.ToValidUTF8(c.Text[len(c.Text)-longest/2:], "")
				}
				byText[failure.Cause] = c
				f.Causes = append(f.Causes, c)
			}
			switch {
			case c == nil:
				unlisted++
			case len(c.Runs) == maxNamed:
				c.More++
			default:
				parts := []string{e.Name, failure.Point.Label, failure.Protocol, fmt.Sprintf("seed %d", failure.Seed)}
				c.Runs = append(c.Runs, strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", "))
			}
		}
	}
	f.Summary = fmt.Sprintf("%d of %s gave no result. The means leave them out, and may therefore be biased.", failed, count(runs, "run", "runs"))
	if unlisted > 0 {
		f.Omitted = fmt.Sprintf("%d more had other causes. runs.csv marks every failed run.", unlisted)
	}
	return f
}
