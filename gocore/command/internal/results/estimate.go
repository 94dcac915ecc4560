package results

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean over seeds, with half the width of its 95% confidence interval.
type Estimate struct {
	// Mean is nil if no seed has a value. CI95 is nil if fewer than two seeds have one.
	Mean *float64 `json:"mean"`
	CI95 *float64 `json:"ci95"`
	// Seeds counts the seeds that have a value. For example, a run that delivered nothing has no delay.
	Seeds int `json:"seeds"`
}

// EstimateOf returns the estimate from a sample. It ignores values that are NaN.
func EstimateOf(values []float64) Estimate {
	numbers := make([]float64, 0, len(values))
	for _, value := range values {
		if !math.IsNaN(value) {
			numbers = append(numbers, value)
		}
	}
	estimate := Estimate{Seeds: len(numbers)}
	if len(numbers) >= 1 {
		estimate.Mean = rounded(stat.Mean(numbers, nil))
	}
	if len(numbers) >= 2 {
		estimate.CI95 = rounded(studentsT(len(numbers)-1) * stat.StdErr(stat.StdDev(numbers, nil), float64(len(numbers))))
	}
	return estimate
}

// estimateOver returns the estimate from one value of each run. It skips failed runs, which are nil.
func estimateOver(runs []*Run, pick func(*Run) float64) Estimate {
	values := make([]float64, 0, len(runs))
	for _, run := range runs {
		if run != nil {
			values = append(values, pick(run))
		}
	}
	return EstimateOf(values)
}

// paired estimates the difference ours - times*theirs, seed by seed. Both protocols ran on the same
// scenarios, so the variation between scenarios cancels out.
func paired(ours, theirs []*Run, metric string, times float64) Estimate {
	differences := make([]float64, len(ours))
	for seed := range ours {
		differences[seed] = ours[seed].Value(metric) - float64(times*theirs[seed].Value(metric))
	}
	return EstimateOf(differences)
}

// quantiles caches Student's t by degrees of freedom, because a quantile is far slower to compute than an estimate.
var quantiles sync.Map

func studentsT(degreesOfFreedom int) float64 {
	t, known := quantiles.Load(degreesOfFreedom)
	if !known {
		t = distuv.StudentsT{Sigma: 1, Nu: float64(degreesOfFreedom)}.Quantile(0.975)
		quantiles.Store(degreesOfFreedom, t)
	}
	return t.(float64)
}

// rounded drops the last digits, which depend on the order of a sum.
func rounded(x float64) *float64 {
	x = math.Round(x*1e9) / 1e9
	if x == 0 {
		x = 0 // turns -0 into +0
	}
	return &x
}

// ratio returns total / count, or NaN if count is 0.
func ratio(total float64, count int) float64 {
	if count == 0 {
		return math.NaN()
	}
	return total / float64(count)
}
