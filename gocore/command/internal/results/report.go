package results

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Report is a study's results.
type Report struct {
	Version, Title, Description, Size string
	Experiments                       []*Experiment
}

// Experiment is one sweep's results.
type Experiment struct {
	*ExperimentOutline
	// Measures are those that some run has a value for. Shown are those of them for tables and plots.
	Metrics, Shown []Metric
	// Points hides the outline's. The last of the swept settings changes fastest.
	Points   []*Point
	Verdicts []Verdict
	// Failures are the runs that no figure includes.
	Failures []Failure
	// Notes are what a reader of the figures has to know, in whole sentences.
	Notes []string
}

// Point is one scenario's results.
type Point struct {
	*PointOutline
	// Label is as "nodes = 50, speed = 20", or empty if nothing is swept.
	Label string
	// Results has one for each of the experiment's protocols, in their order.
	Results []*Result
	// Differences has each pair of protocols once.
	Differences []Difference
}

// Result is one protocol's at one point. If all of its runs failed, it has no figures.
type Result struct {
	Protocol
	// Counts are totals over the seeds.
	Counts
	// Figures are by the names of measures. One that is absent has no Mean.
	Estimates map[string]Estimate
	// Runs has one for each seed, which is nil if it failed.
	Runs   []*Run
	Failed int
}

// Difference is one protocol's figures less another's, paired by seed.
type Difference struct {
	// Protocol comes after Baseline among the experiment's protocols, which both index.
	Protocol, Baseline int
	// Figures has the shown measures.
	Estimates map[string]Estimate
}

// Failure is a run that gave no result.
type Failure struct {
	Point    *Point
	Protocol string
	Seed     int
	Cause    string
}

// Gather makes the report of an outline. find returns a run by its name, or why there is none.
func Gather(outline *Outline, find func(name string) (*Run, error)) *Report {
	report := &Report{Version: outline.Version, Title: outline.Title, Description: outline.Description, Size: outline.Size}
	for i := range outline.Experiments {
		e := &Experiment{ExperimentOutline: &outline.Experiments[i]}
		for j := range e.ExperimentOutline.Points {
			e.gatherPoint(&e.ExperimentOutline.Points[j], find)
		}
		e.chooseMetrics()
		for _, point := range e.Points {
			e.compare(point)
		}
		for _, claim := range e.Claims {
			e.Verdicts = append(e.Verdicts, e.judge(claim))
		}
		e.takeNotes()
		report.Experiments = append(report.Experiments, e)
	}
	return report
}

func (e *Experiment) gatherPoint(outline *PointOutline, find func(string) (*Run, error)) {
	point := &Point{PointOutline: outline, Label: LabelOf(e.Swept, outline.Values)}
	for p, protocol := range e.Protocols {
		result := &Result{Protocol: protocol, Counts: Counts{Losses: map[string]int{}}, Estimates: map[string]Estimate{}}
		for seed, name := range outline.Runs[p] {
			run, err := find(name)
			if result.Runs = append(result.Runs, run); err != nil {
				result.Failed++
				e.Failures = append(e.Failures, Failure{point, protocol.Label, seed + 1, err.Error()})
			} else {
				result.add(run.Counts)
			}
		}
		for _, metric := range append(Metrics(), e.Gauges...) {
			if estimate := estimateOver(result.Runs, func(r *Run) float64 { return r.Value(metric.Name) }); estimate.Seeds > 0 {
				result.Estimates[metric.Name] = estimate
			}
		}
		point.Results = append(point.Results, result)
	}
	e.Points = append(e.Points, point)
}

// LabelOf names a point by the values of the swept settings.
func LabelOf(swept []Axis, values map[string]any) string {
	var parts []string
	for _, axis := range swept {
		if value, given := values[axis.Key]; given {
			parts = append(parts, axis.Key+" = "+ValueText(value))
		}
	}
	return strings.Join(parts, ", ")
}

// RunLabel names a run for people. The first two parts may be empty.
func RunLabel(experiment, point, protocol string, seed int) string {
	parts := slices.DeleteFunc([]string{experiment, point, protocol}, func(part string) bool { return part == "" })
	return OneLine(strings.Join(parts, ", ")) + ", seed " + strconv.Itoa(seed)
}

func (e *Experiment) chooseMetrics() {
	found := map[string]bool{}
	for _, point := range e.Points {
		for _, result := range point.Results {
			for name := range result.Estimates {
				found[name] = true
			}
		}
	}
	for _, metric := range append(Metrics(), e.Gauges...) {
		// Energy goes with the duty cycle, even where nothing arrived.
		if found[metric.Name] || metric.Name == "energy_mj_per_delivery" && found["duty_cycle"] || slices.Contains(alwaysReported, metric) {
			e.Metrics = append(e.Metrics, metric)
			if e.ChosenMetrics == nil && slices.Contains(shownByDefault, metric.Name) {
				e.Shown = append(e.Shown, metric)
			}
		}
	}
	for _, name := range e.ChosenMetrics {
		e.Shown = append(e.Shown, e.Metric(name))
	}
}

// Measure returns the one with a name.
func (e *ExperimentOutline) Metric(name string) Metric {
	for _, metric := range append(Metrics(), e.Gauges...) {
		if metric.Name == name {
			return metric
		}
	}
	return Metric{Name: name, Label: name, Heading: name, Decimals: 2}
}

func (e *Experiment) compare(point *Point) {
	for baseline, theirs := range point.Results {
		for protocol := baseline + 1; protocol < len(point.Results); protocol++ {
			difference := Difference{protocol, baseline, map[string]Estimate{}}
			for _, metric := range e.Shown {
				difference.Estimates[metric.Name] = paired(point.Results[protocol].Runs, theirs.Runs, metric.Name, 1)
			}
			point.Differences = append(point.Differences, difference)
		}
	}
}

// Sample is a figure at one place along a curve.
type Sample struct {
	X float64
	Estimate
}

// curve takes a figure over the runs at each place. All runs of a result have the same places.
func (r *Result) curve(length func(*Run) int, at func(run *Run, i int) (x, y float64)) []Sample {
	first := slices.IndexFunc(r.Runs, func(run *Run) bool { return run != nil && length(run) > 0 })
	if first < 0 {
		return nil
	}
	samples := make([]Sample, length(r.Runs[first]))
	for i := range samples {
		samples[i].X, _ = at(r.Runs[first], i)
		samples[i].Estimate = estimateOver(r.Runs, func(run *Run) (y float64) {
			if y = math.NaN(); i < length(run) {
				_, y = at(run, i)
			}
			return y
		})
	}
	return samples
}

func (r *Result) overTime(pick func(Bin) float64) []Sample {
	return r.curve(func(run *Run) int { return len(run.Timeline) },
		func(run *Run, i int) (x, y float64) { return run.Timeline[i].Middle, pick(run.Timeline[i]) })
}

// DeliveryOverTime is the share that arrived, by the second at which they were sent.
func (r *Result) DeliveryOverTime() []Sample {
	return r.overTime(func(bin Bin) float64 { return ratio(float64(bin.Delivered), bin.Sent) })
}

// PathsOverTime is the share of packets that had a path. It is the same for all protocols.
func (r *Result) PathsOverTime() []Sample {
	return r.overTime(func(bin Bin) float64 { return ratio(float64(bin.WithPath), bin.Sent) })
}

// StretchOverTime shows a protocol learn.
func (r *Result) StretchOverTime() []Sample {
	return r.overTime(func(bin Bin) float64 { return bin.Stretch })
}

// ReadinessOverTime is how far the protocol had converged, from 0 to 1. It is nil if that was not read.
func (r *Result) ReadinessOverTime() []Sample {
	return r.curve(func(run *Run) int { return len(run.Readiness) },
		func(run *Run, i int) (x, y float64) { return run.Readiness[i].At, run.Readiness[i].Value })
}

// LoadByRank is the frames that a node sent, by its rank from 0, the idlest, to 1.
func (r *Result) LoadByRank() []Sample {
	return r.curve(func(run *Run) int { return len(run.Load) },
		func(run *Run, i int) (x, y float64) { return float64(i) / LoadSteps, run.Load[i] })
}
