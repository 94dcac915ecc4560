package results

import (
	"maps"
	"math"
	"slices"
	"strings"
)

// row is a list of named values in a fixed order. A value is nil, a bool, a number or a string.
// In JSON, a value may also be a list or an object.
type row []field

type field struct {
	name  string
	value any
}

func (r *row) add(name string, value any) { *r = append(*r, field{name, value}) }

func (r *row) addEstimate(prefix string, estimate Estimate) {
	r.add(prefix+"mean", estimate.Mean)
	r.add(prefix+"ci95", estimate.CI95)
}

// columns are the columns that all rows of a report share, so that every row of a table has the same length.
type columns struct {
	named          bool
	swept, reasons []string
	metrics        []Metric
}

func (r *Report) columns() columns {
	var c columns
	lost := map[string]int{}
	for _, e := range r.Experiments {
		c.named = c.named || e.Name != ""
		for _, axis := range e.Swept {
			c.swept = appendNew(c.swept, axis.Key)
		}
		for _, metric := range e.Metrics {
			c.metrics = appendNew(c.metrics, metric)
		}
		for _, point := range e.Points {
			for _, result := range point.Results {
				maps.Copy(lost, result.Losses)
			}
		}
	}
	c.reasons = slices.Sorted(maps.Keys(lost))
	return c
}

func appendNew[T comparable](list []T, element T) []T {
	if slices.Contains(list, element) {
		return list
	}
	return append(list, element)
}

// start returns a row's first fields, which identify its point.
func (c columns) start(e *Experiment, point *Point) (r row) {
	if c.named {
		r.add("experiment", e.Name)
	}
	for _, key := range c.swept {
		r.add(key, point.Values[key])
	}
	return r
}

func (c columns) addLosses(r *row, counts Counts) {
	r.add("duplicates", counts.Duplicates)
	r.add("no_path", counts.NoPath)
	r.add("under_way", counts.UnderWay)
	for _, reason := range c.reasons {
		r.add("lost_"+strings.ReplaceAll(reason, "-", "_"), counts.Losses[reason])
	}
}

func (r *Report) points(yield func(*Experiment, *Point) bool) {
	for _, e := range r.Experiments {
		for _, point := range e.Points {
			if !yield(e, point) {
				return
			}
		}
	}
}

// resultRows yields a row for each protocol at each point. The leading metrics come before the losses
// and all other metrics come last, because users' scripts may select columns by position.
func (r *Report) resultRows(yield func(row) bool) {
	c := r.columns()
	isLeading := func(m Metric) bool {
		return slices.Contains(alwaysReported, m) || m.Name == "duty_cycle" || m.Name == "energy_mj_per_delivery"
	}
	for e, point := range r.points {
		for _, result := range point.Results {
			line := append(c.start(e, point), row{{"protocol", result.Label}, {"oracle", result.Oracle}, {"sent", result.Sent}, {"delivered", result.Delivered}}...)
			var rest row
			for _, metric := range c.metrics {
				if isLeading(metric) {
					line.addEstimate(metric.Name+"_", result.Estimates[metric.Name])
				} else {
					rest.addEstimate(metric.Name+"_", result.Estimates[metric.Name])
				}
			}
			c.addLosses(&line, result.Counts)
			line = append(line, row{{"seeds", e.Seeds - result.Failed}, {"failed", result.Failed}}...)
			if result.Failed < e.Seeds && !yield(append(line, rest...)) {
				return
			}
		}
	}
}

// runRows yields a row for each run. The row of a failed run has no numbers.
func (r *Report) runRows(yield func(row) bool) {
	c := r.columns()
	for e, point := range r.points {
		for _, result := range point.Results {
			for seed, run := range result.Runs {
				line := append(c.start(e, point), row{{"protocol", result.Label}, {"oracle", result.Oracle}, {"seed", seed + 1}, {"failed", run == nil}}...)
				if !yield(append(line, c.numbersOf(run)...)) {
					return
				}
			}
		}
	}
}

func (c columns) numbersOf(run *Run) row {
	var counts Counts
	if run != nil {
		counts = run.Counts
	}
	numbers := append(make(row, 0, 5+len(c.metrics)+len(c.reasons)), row{{"sent", counts.Sent}, {"delivered", counts.Delivered}}...)
	for _, metric := range c.metrics {
		var value *float64
		if x := run.Value(metric.Name); !math.IsNaN(x) {
			value = rounded(x)
		}
		numbers.add(metric.Name, value)
	}
	c.addLosses(&numbers, counts)
	if run == nil {
		for i := range numbers {
			numbers[i].value = nil
		}
	}
	return numbers
}

// differenceRows yields a row for each pair of protocols and each shown metric, at each point.
func (r *Report) differenceRows(yield func(row) bool) {
	c := r.columns()
	for e, point := range r.points {
		for _, difference := range point.Differences {
			for _, metric := range e.Shown {
				estimate := difference.Estimates[metric.Name]
				line := append(c.start(e, point), row{
					{"protocol", e.Protocols[difference.Protocol].Label}, {"baseline", e.Protocols[difference.Baseline].Label}, {"measure", metric.Name},
				}...)
				line.addEstimate("", estimate)
				if !yield(append(line, field{"seeds", estimate.Seeds})) {
					return
				}
			}
		}
	}
}
