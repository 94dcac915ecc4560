package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// roundStep returns the least of 1, 2, 5, 10 and so on that is no smaller than a step.
func roundStep(step float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(step)))
	for _, digit := range []float64{1, 2, 5} {
		if digit*decade >= step*(1-1e-9) {
			return digit * decade
		}
	}
	return 10 * decade
}

func linear(label string, low, high, step float64) scale {
	s := scale{label: label, low: low, high: high, step: step}
	first := math.Ceil(low/step - 1e-9)
	for i := 0.0; i < 12 && first+i <= high/step+1e-9; i++ {
		value := (first + i) * step
		label := formatNumber(value)
		// Give every label as many decimals as the step has.
		if _, decimals, _ := strings.Cut(formatNumber(step), "."); decimals != "" && step >= 1e-5 && value != 0 {
			label = strings.Replace(strconv.FormatFloat(value, 'f', len(decimals), 64), "-", "−", 1)
		}
		s.ticks = append(s.ticks, plot.Tick{Value: s.clamp(value), Label: label})
	}
	return s
}

func logarithmic(label string, low, high float64) scale {
	s := scale{label: label, low: low, high: high, log: true}
	first, last := int(math.Floor(math.Log10(low))), int(math.Ceil(math.Log10(high)))
	for power := first; power <= last; power += 1 + (last-first)/8 {
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 || digit == 3 && high < 1000*low {
				tick.Label = formatNumber(tick.Value)
			}
			if tick.Value >= low && tick.Value <= high && (digit == 1 || last-first < 8) {
				s.ticks = append(s.ticks, tick)
			}
		}
	}
	return s
}

// formatNumber formats a tick's value without the rounding noise in its last digits.
func formatNumber(value float64) string {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64)
	format := byte('f')
	size := math.Abs(value)
	if size == 0 {
		return "0"
	}
	if size >= 1e7 || size < 1e-5 {
		format = 'g'
	}
	return strings.ReplaceAll(strconv.FormatFloat(value, format, -1, 64), "-", "−")
}

func widest(style text.Style, ticks []plot.Tick) (width vg.Length) {
	for _, tick := range ticks {
		width = max(width, style.Width(tick.Label))
	}
	return width
}

// fitLabels removes tick labels from a horizontal axis where they would overlap.
func (s scale) fitLabels(style text.Style, length vg.Length) {
	needed := float64((widest(style, s.ticks) + 4) / length)
	last := math.Inf(-1)
	for i, tick := range s.ticks {
		switch {
		case tick.IsMinor():
		case s.log && s.along(tick.Value)-last >= needed:
			last = s.along(tick.Value)
		case s.log, s.step > 0 && math.Mod(math.Round(tick.Value/s.step), math.Ceil(needed*(s.high-s.low)/s.step)) != 0:
			s.ticks[i].Label = ""
		}
	}
}
