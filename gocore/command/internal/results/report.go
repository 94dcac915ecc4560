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
	// Metrics are the metrics in the JSON and CSV output. Shown are the metrics in tables and plots.
	Metrics, Shown []Metric
	// Points shadows the outline's field of the same name. The last swept setting changes fastest.
	Points   []*Point
	Verdicts []Verdict
	// Failures are the runs that gave no result. No estimate includes them.
	Failures []Failure
	// Notes are whole sentences that a reader needs in order to interpret the results.
	Notes []string
}

// Point is one scenario's results.
type Point struct {
	*PointOutline
	// Label is a text such as "nodes = 50, speed = 20". It is empty if nothing is swept.
	Label string
	// Results has an entry for each of the experiment's protocols, in the same order.
	Results []*Result
	// Differences has each pair of protocols once.
	Differences []Difference
}

// Result is one protocol's results at one point. It has no estimates if all its runs failed.
type Result struct {
	Protocol
	// Counts are totals over the seeds.
	Counts
	// Estimates are keyed by metric name. The zero Estimate of an absent metric has no Mean.
	Estimates map[string]Estimate
	// Runs has an entry for each seed. The entry is nil if the run failed.
	Runs   []*Run
	Failed int
}

// Difference is one protocol's results minus a baseline's, paired by seed.
type Difference struct {
	// Protocol and Baseline are indices into the experiment's protocols. Baseline is the smaller index.
	Protocol, Baseline int
	// Estimates has an entry for each shown metric.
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
			result.Runs = append(result.Runs, run)
			if err != nil {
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

// RunLabel names a run in messages. experiment and point may be empty.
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
		// Energy is reported whenever the duty cycle is, even if no packet arrived.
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

// Metric returns the metric or gauge with the given name. An unknown name gets a default description.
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

// Sample is an estimate at one x value of a curve.
type Sample struct {
	X float64
	Estimate
}

// curve returns an estimate over the runs at each x value. All runs of a result have the same x values.
func (r *Result) curve(length func(*Run) int, at func(run *Run, i int) (x, y float64)) []Sample {
	first := slices.IndexFunc(r.Runs, func(run *Run) bool { return run != nil && length(run) > 0 })
	if first < 0 {
		return nil
	}
	samples := make([]Sample, length(r.Runs[first]))
	for i := range samples {
		samples[i].X, _ = at(r.Runs[first], i)
		samples[i].Estimate = estimateOver(r.Runs, func(run *Run) float64 {
			if i >= length(run) {
				return math.NaN()
			}
			_, y := at(run, i)
			return y
		})
	}
	return samples
}

func (r *Result) overTime(pick func(Bin) float64) []Sample {
	return r.curve(func(run *Run) int { return len(run.Timeline) },
		func(run *Run, i int) (x, y float64) { return run.Timeline[i].Middle, pick(run.Timeline[i]) })
}

// DeliveryOverTime is the packet delivery ratio by send time, in seconds.
func (r *Result) DeliveryOverTime() []Sample {
	return r.overTime(func(bin Bin) float64 { return ratio(float64(bin.Delivered), bin.Sent) })
}

// PathsOverTime is the share of packets that had a path. It is the same for all protocols.
func (r *Result) PathsOverTime() []Sample {
	return r.overTime(func(bin Bin) float64 { return ratio(float64(bin.WithPath), bin.Sent) })
}

// StretchOverTime is the path stretch by send time. It shows how a protocol's routes improve as it learns.
func (r *Result) StretchOverTime() []Sample {
	return r.overTime(func(bin Bin) float64 { return bin.Stretch })
}

// ReadinessOverTime is how far the protocol had converged, from 0 to 1. It is nil if that was not read.
func (r *Result) ReadinessOverTime() []Sample {
	return r.curve(func(run *Run) int { return len(run.Readiness) },
		func(run *Run, i int) (x, y float64) { return run.Readiness[i].At, run.Readiness[i].Value })
}

// LoadByRank is the number of frames that a node sent, by its rank from 0 (least loaded) to 1 (most loaded).
func (r *Result) LoadByRank() []Sample {
	return r.curve(func(run *Run) int { return len(run.Load) },
		func(run *Run, i int) (x, y float64) { return float64(i) / LoadSteps, run.Load[i] })
}
