package results

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Claim is a result that a paper reports, in a form that can be checked against measurements.
type Claim struct {
	Says   string `msgpack:"says"`
	Source string `msgpack:"source"`
	Metric string `msgpack:"measure"`
	// Protocol and Baselines are labels of the experiment's protocols.
	Protocol string   `msgpack:"protocol"`
	Relation Relation `msgpack:"relation"`
	// Bound is the paper's value. It is not used if there are Baselines.
	// Within is the tolerance of the relation About.
	Bound  float64 `msgpack:"bound"`
	Within float64 `msgpack:"within"`
	// Each baseline's result, multiplied by Times, is a bound. The baseline is measured at the same
	// point as Protocol, except that the settings in Against replace the point's own.
	Baselines []string       `msgpack:"rivals"`
	Times     float64        `msgpack:"times"`
	Against   map[string]any `msgpack:"against"`
	// Where limits the claim to the points with one of these values for each key.
	Where map[string][]any `msgpack:"where"`
}

// Relation is the claimed comparison between a result and its bound.
type Relation string

// The relations, by their keys in a study.
const (
	Below   Relation = "below"
	Above   Relation = "above"
	AtMost  Relation = "at_most"
	AtLeast Relation = "at_least"
	About   Relation = "about"
)

// Finding is the conclusion about a claim.
type Finding string

// The findings, from best to worst. A claim gets the worst finding of its checks.
const (
	Reproduced Finding = "reproduced"
	// Untested means that some points or runs which the claim covers are missing, and that the others support it.
	Untested      Finding = "not tested in full"
	TooClose      Finding = "too close to call"
	NotReproduced Finding = "not reproduced"
)

func worse(a, b Finding) Finding {
	order := []Finding{Reproduced, Untested, TooClose, NotReproduced}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

// Verdict is a claim with the evidence.
type Verdict struct {
	Claim
	Finding Finding
	// Paper is a summary of the claim, such as "below 1.4". Ours is the result of the check that
	// decided the finding, such as "1.39 ±0.02 at nodes = 200".
	Paper, Ours string
	Checks      []Check
	// Missing lists what the claim covers but was not run, such as "nodes = 200".
	Missing []string
}

// Check is the test of a claim at one point, against one baseline if the claim has baselines.
type Check struct {
	Point    *Point
	Baseline string
	// Ours is the estimate for the claim's protocol, and Theirs is the estimate for the baseline.
	Ours, Theirs Estimate
	Finding      Finding
	// Text shows the estimates to a reader.
	Text string
	// margin is the distance from the mean to the bound. It is positive if the mean supports the claim.
	margin float64
}

func (e *Experiment) judge(claim Claim) Verdict {
	metric := e.Metric(claim.Metric)
	v := Verdict{Claim: claim, Finding: Reproduced, Paper: claim.summary(metric), Ours: "-"}
	points := slices.DeleteFunc(slices.Clone(e.Points), func(p *Point) bool { return !claim.covers(p) })
	for _, key := range slices.Sorted(maps.Keys(claim.Where)) {
		for _, value := range claim.Where[key] {
			if !slices.ContainsFunc(points, func(p *Point) bool { return p.Values[key] == value }) {
				v.Missing = append(v.Missing, key+" = "+ValueText(value))
			}
		}
	}
	for _, point := range points {
		if claim.Baselines == nil {
			v.check(e, point, "")
		}
		for _, baseline := range claim.Baselines {
			v.check(e, point, baseline)
		}
	}
	v.Missing = slices.Compact(v.Missing)
	if v.Missing != nil || v.Checks == nil {
		v.Finding = Untested
	}
	// The check with the worst finding decides. Among equal findings, the smallest margin decides.
	var decisive *Check
	for i := range v.Checks {
		c := &v.Checks[i]
		v.Finding = worse(v.Finding, c.Finding)
		if decisive == nil || c.Finding == decisive.Finding && c.margin < decisive.margin ||
			worse(c.Finding, decisive.Finding) != decisive.Finding {
			decisive = c
		}
	}
	if decisive != nil {
		v.Ours = decisive.Text
		if decisive.Point.Label != "" {
			v.Ours += " at " + decisive.Point.Label
		}
	}
	return v
}

func (c Claim) covers(point *Point) bool {
	for key, values := range c.Where {
		if !slices.Contains(values, point.Values[key]) {
			return false
		}
	}
	return true
}

func (v *Verdict) check(e *Experiment, point *Point, baseline string) {
	metric, ours := e.Metric(v.Metric), e.resultAt(point, nil, v.Protocol)
	if ours == nil {
		v.Missing = append(v.Missing, v.Protocol)
		return
	}
	c := Check{Point: point, Baseline: baseline, Ours: ours.Estimates[v.Metric]}
	c.Text = metric.withUnit(metric.Text(c.Ours))
	tested, bound := c.Ours, v.Bound
	if baseline != "" {
		theirs := e.resultAt(point, v.Against, baseline)
		switch theirs {
		case ours:
			return
		case nil:
			v.Missing = append(v.Missing, v.baselineText(baseline))
			return
		}
		c.Theirs = theirs.Estimates[v.Metric]
		tested, bound = paired(ours.Runs, theirs.Runs, v.Metric, v.Times), 0
		c.Text += " against " + baseline + "'s " + metric.withUnit(metric.Text(c.Theirs))
	}
	c.Finding, c.margin = v.compareWithBound(tested, bound)
	if metric.Share && baseline == "" && v.Relation == AtLeast && bound == 1 && c.margin < 0 {
		c.Finding = NotReproduced // one lost packet refutes a claim that all packets arrive
	}
	// The seeds without a value could be exactly the seeds that contradict the claim.
	if tested.Seeds < e.Seeds {
		c.Finding = worse(c.Finding, Untested)
		c.Text += fmt.Sprintf(" (%d of %d seeds)", tested.Seeds, e.Seeds)
	}
	v.Checks = append(v.Checks, c)
}

// compareWithBound returns a finding and its margin. The finding is TooClose unless the whole 95% confidence
// interval lies on one side of the bound.
func (c Claim) compareWithBound(estimate Estimate, bound float64) (Finding, float64) {
	if estimate.Mean == nil {
		return Untested, math.Inf(-1)
	}
	margin := *estimate.Mean - bound
	switch c.Relation {
	case Below, AtMost:
		margin = -margin
	case About:
		margin = c.Within - math.Abs(margin)
	}
	if estimate.CI95 == nil {
		return TooClose, margin
	}
	holds := func(x float64) bool {
		x = *rounded(x)
		return x > 0 || x == 0 && c.Relation != Below && c.Relation != Above
	}
	switch {
	case holds(margin - *estimate.CI95):
		return Reproduced, margin
	case !holds(margin + *estimate.CI95):
		return NotReproduced, margin
	}
	return TooClose, margin
}

// resultAt returns a protocol's result at the point that has the settings of reference, with the overrides
// applied. It returns nil if the experiment has no such protocol or point.
func (e *Experiment) resultAt(reference *Point, overrides map[string]any, label string) *Result {
	protocol := slices.IndexFunc(e.Protocols, func(p Protocol) bool { return p.Label == label })
	if protocol < 0 {
		return nil
	}
	if len(overrides) == 0 {
		return reference.Results[protocol]
	}
	wanted := map[string][]any{}
	for _, axis := range e.Swept {
		wanted[axis.Key] = []any{reference.Values[axis.Key]}
	}
	for key, value := range overrides {
		wanted[key] = []any{value}
	}
	if at := slices.IndexFunc(e.Points, Claim{Where: wanted}.covers); at >= 0 {
		return e.Points[at].Results[protocol]
	}
	return nil
}

func (m Metric) withUnit(text string) string {
	if m.Share && text != "-" {
		return text + "%"
	}
	return text
}

func (c Claim) summary(metric Metric) string {
	number := func(x float64) string { return metric.withUnit(ValueText(*rounded(x * metric.Scale()))) }
	text := strings.ReplaceAll(string(c.Relation), "_", " ") + " "
	if c.Baselines == nil {
		text += number(c.Bound)
	} else if c.Times != 1 {
		text += ValueText(c.Times) + " times "
	}
	if c.Baselines != nil {
		text += c.baselineText(strings.Join(c.Baselines, ", "))
	}
	if c.Relation == About {
		text += ", within " + number(c.Within)
	}
	return text
}

func (c Claim) baselineText(baseline string) string {
	var axes []Axis
	for _, key := range slices.Sorted(maps.Keys(c.Against)) {
		axes = append(axes, Axis{Key: key})
	}
	if axes == nil {
		return baseline
	}
	return baseline + " at " + LabelOf(axes, c.Against)
}
