package results

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Figure is a mean over seeds, with half the width of its 95% interval.
type Estimate struct {
	// Mean is nil without a seed, and CI95 without two.
	Mean *float64 `json:"mean"`
	CI95 *float64 `json:"ci95"`
	// Seeds counts those with a value: one that delivered nothing has no delay.
	Seeds int `json:"seeds"`
}

// EstimateOf returns the figure of the values that are numbers.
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

// estimateOver takes a value from each run that there is.
func estimateOver(runs []*Run, pick func(*Run) float64) Estimate {
	values := make([]float64, 0, len(runs))
	for _, run := range runs {
		if run != nil {
			values = append(values, pick(run))
		}
	}
	return EstimateOf(values)
}

// paired returns the figure of one side's values less a multiple of the other's, seed by seed.
// Both met the same scenarios, so what the seed adds to both drops out.
func paired(ours, theirs []*Run, metric string, times float64) Estimate {
	differences := make([]float64, len(ours))
	for seed := range ours {
		differences[seed] = ours[seed].Value(metric) - float64(times*theirs[seed].Value(metric))
	}
	return EstimateOf(differences)
}

// quantiles are kept because each takes far longer to find than a figure does.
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
	if x = math.Round(x*1e9) / 1e9; x == 0 {
		x = 0 // and not its negative
	}
	return &x
}

func ratio(total float64, count int) float64 {
	if count == 0 {
		return math.NaN()
	}
	return total / float64(count)
}
