package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/sheet"
)

// Kind says which values an axis may have.
type Kind int

// The kinds of axis.
const (
	// Amount is on a log scale if its values span decades.
	Amount Kind = iota
	// Linear is never on a log scale.
	Linear
	// Percent is from 0 to 100.
	Percent
	// Difference has a line at zero. PercentDifference is also from -100 to 100.
	Difference
	PercentDifference
)

// Axis is one side of a plot.
type Axis struct {
	Label string
	Kind  Kind
	// Names makes it an axis of categories, which have the values 0, 1 and so on.
	Names []string
}

// scale is an axis that is fitted to its values.
type scale struct {
	label     string
	low, high float64
	log       bool
	ticks     []plot.Tick
	// step is the distance between evenly spaced ticks, or 0 if the ticks are not evenly spaced.
	step float64
	// named says that the ticks are categories.
	named bool
}

func (s scale) clamp(value float64) float64 {
	return min(max(value, min(s.low, s.high)), max(s.low, s.high))
}

// along returns how far a value is along the axis, from 0 to 1. plot's own log scale
// is not used, since it takes the axis's label to be at the mean of its ends.
func (s scale) along(value float64) float64 {
	value = s.clamp(value)
	if s.log {
		return math.Log(value/s.low) / math.Log(s.high/s.low)
	}
	return (value - s.low) / (s.high - s.low)
}

func (s scale) apply(on *sheet.Sheet, axis *plot.Axis, length vg.Length) {
	axis.Min, axis.Max, axis.Padding = 0, 1, 4
	if s.log {
		s.label += ", log scale"
	}
	ticks := slices.Clone(s.ticks)
	for i := range ticks {
		ticks[i].Value = s.along(ticks[i].Value)
	}
	style := on.Style(largeFont)
	style.XAlign = axis.Label.TextStyle.XAlign
	axis.Label.Text, axis.Label.TextStyle, axis.Label.Padding = wrap(s.label, style, length, 3), style, 2
	axis.Tick.Marker, axis.Tick.Label, axis.Tick.Length = plot.ConstantTicks(ticks), on.Style(smallFont), 3
	if s.named {
		axis.Tick.Length, axis.Tick.Width, axis.Width = 0, 0, 0
	}
}

// categories returns a scale with a tick for each name, the first at the low end.
func categories(label string, names []string) scale {
	s := scale{label: label, low: -0.5, high: float64(max(len(names), 1)) - 0.5, named: true}
	for i, name := range names {
		s.ticks = append(s.ticks, plot.Tick{Value: float64(i), Label: name})
	}
	return s
}

// metricScale fits a scale to some means, and to the ends of their confidence intervals.
func metricScale(axis Axis, means, ends []float64) scale {
	if len(means) == 0 {
		means = []float64{0}
	}
	least, most := slices.Min(means), slices.Max(means)
	all := slices.Concat(means, ends)
	low, high := slices.Min(all), slices.Max(all)
	switch axis.Kind {
	case Percent:
		high = min(high, 100)
		if low < high/2 {
			low = 0
		}
		// Span at least 5 percentage points, so that a tiny difference does not look large.
		if short := 5 - (high - low); short > 0 {
			low = min(max(low-short/2, 0), 95)
			high = low + 5
		}
	case PercentDifference:
		low, high = max(min(low, 0), -100), min(max(high, 0), 100)
	case Difference:
		low, high = min(low, 0), max(high, 0)
	default:
		if axis.Kind == Amount && least > 0 && most >= 50*least {
			// An interval that reaches zero has no end on a log scale.
			return logarithmic(axis.Label, max(low, least/2), high)
		}
		if least >= 0 && low < high/2 {
			low = 0
		}
		// Span at least 5% of the largest value, so that a tiny difference does not look large.
		if short := high/20 - (high - low); short > 0 && low < high {
			low, high = low-short/2, high+short/2
		}
	}
	if high-low <= 1e-6*math.Abs(high) {
		low, high = min(low, 0), max(high, 0)
		if low == high && axis.Kind >= Difference {
			low, high = -1, 1
		} else if low == high {
			high = 1
		}
	}
	step := roundStep((high - low) / 6)
	return linear(axis.Label, step*math.Floor(low/step+1e-9), step*math.Ceil(high/step-1e-9), step)
}

// settingScale fits a scale to the values of a swept setting, with a tick at each value if there is room.
func settingScale(axis Axis, values []float64) scale {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	if len(values) < 2 {
		return metricScale(axis, values, nil)
	}
	low, high := values[0], values[len(values)-1]
	s, position := linear(axis.Label, low, high, roundStep((high-low)/6)), func(x float64) float64 { return x }
	if axis.Kind == Amount && low > 0 && high >= 30*low && values[(len(values)-1)/2] < high/4 {
		s, position = logarithmic(axis.Label, low, high), math.Log
	}
	var ticks []plot.Tick
	for i, value := range values {
		ticks = append(ticks, plot.Tick{Value: value, Label: formatNumber(value)})
		if i == 0 {
			continue
		}
		room := 190 * (position(value) - position(values[i-1])) / (position(high) - position(low))
		if i >= 12 || room < 4+2.1*float64(len(ticks[i].Label)+len(ticks[i-1].Label)) {
			return s
		}
	}
	s.low, s.high, s.ticks, s.step = low, high, ticks, 0
	return s
}
