package chart

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/sheet"
)

// Curves is a plot of means with their confidence intervals. If the x axis has categories, no lines join the means.
type Curves struct {
	Title  string
	X, Y   Axis
	Series []Series
	// Bands draws the intervals as shaded bands instead of error bars. A plot with many values always has bands.
	Bands bool
}

// Series is one protocol's values, by rising X.
type Series struct {
	// Label is empty if each series is a category of its own, which the axis names.
	Label  string
	Style  Style
	Values []Value
}

// Value is a mean, with half the width of its interval. Either is NaN if there is none.
type Value struct {
	X, Y, Margin float64
	// Partial says that the mean comes from fewer seeds than were run. It is marked with a star.
	Partial bool
}

func finite(x float64) bool { return math.Abs(x) < 1e100 }

func (v Value) known() bool { return finite(v.Y) }

// Empty reports whether there is nothing but gaps.
func (p Curves) Empty() bool {
	return !slices.ContainsFunc(p.Series, func(s Series) bool { return slices.ContainsFunc(s.Values, Value.known) })
}

// Draw implements [sheet.Figure].
func (p Curves) Draw(s *sheet.Sheet) vg.Length {
	var places, means, ends []float64
	var entries, footnotes []legendEntry
	for _, series := range p.Series {
		for _, v := range series.Values {
			places = append(places, v.X)
			if v.known() {
				means = append(means, v.Y)
			}
			if v.known() && v.Partial {
				footnotes = []legendEntry{{"from fewer seeds", 4, star}}
			}
			if v.known() && finite(v.Margin) {
				ends = append(ends, v.Y-v.Margin, v.Y+v.Margin)
			}
		}
		if series.Label != "" {
			entries = append(entries, series.Style.legendEntry(series.Label, p.X.Names == nil, true))
		}
		p.Bands = p.Bands || len(series.Values) > 25
	}
	f, y := newFrame(s, p.Title), metricScale(p.Y, means, ends)
	f.legend(slices.Concat(entries, footnotes))
	if p.X.Names != nil {
		p.drawDots(f, y, len(entries))
		return f.y - margin
	}
	x := settingScale(p.X, places)
	x.fitLabels(s.Style(smallFont), fullWidth-50)
	c, at := f.plot(x, y, plotHeight)
	p.drawGrid(c, x, y, at)
	for _, series := range p.Series {
		if p.Bands {
			series.drawBand(c, len(p.Series), at)
		}
	}
	for i, series := range p.Series {
		at := at
		if !p.Bands && len(ends) > 0 {
			at = sideBySide(at, i, len(p.Series))
		}
		series.drawLine(c, at)
		// The markers of dense series are staggered, so that each series is visible where lines coincide.
		every := max(len(series.Values)/5, 1)
		for j, v := range series.Values {
			if !p.Bands {
				series.drawValue(c, y, v, at)
			} else if v.known() && (j%every == i*every/len(p.Series) || len(series.Values) <= maxDrawn && series.isAlone(j)) {
				series.Style.mark(c, at(v.X, v.Y))
			}
		}
	}
	return f.y - margin
}

// sideBySide shifts one of several series a little along the axis, so that its bars do not cover the others'.
func sideBySide(at func(x, y float64) vg.Point, index, among int) func(x, y float64) vg.Point {
	const gap, widest = 2, 6
	shift := (vg.Length(index) - vg.Length(among-1)/2) * min(gap, widest/vg.Length(max(among-1, 1)))
	return func(x, y float64) vg.Point { return at(x, y).Add(vg.Point{X: shift}) }
}

// drawDots draws a plot of categories. It puts the categories in rows if their names do not fit below the plot.
func (p Curves) drawDots(f *frame, y scale, together int) {
	style, names := f.Style(smallFont), slices.Clone(p.X.Names)
	room := (fullWidth-45)/vg.Length(len(names)) - 3
	upright := together > 0 && room >= 5*vg.Length(together) && !slices.ContainsFunc(names, func(name string) bool {
		return style.Width(name) > 1.5*room || slices.ContainsFunc(strings.Fields(name), func(word string) bool { return style.Width(word) > room })
	})
	row := max(13, 6.5*vg.Length(together)+4)
	if !upright {
		room = 95
	}
	for i := range names {
		names[i] = wrap(names[i], style, room, 3)
		row = max(row, style.Height(names[i])+4)
	}
	x := categories(p.X.Label, names)
	var c draw.Canvas
	var at func(x, y float64) vg.Point
	if upright {
		c, at = f.plot(x, y, plotHeight)
	} else {
		c, at = f.rows(x, y, row)
	}
	p.drawGrid(c, x, y, at)
	for i := 1; i < len(names) && together > 1; i++ {
		c.StrokeLines(gridLine, []vg.Point{at(float64(i)-0.5, y.low), at(float64(i)-0.5, y.high)})
	}
	for i, series := range p.Series {
		for _, v := range series.Values {
			if together > 1 {
				v.X += (float64(i) - float64(together-1)/2) / float64(together+1)
			}
			series.drawValue(c, y, v, at)
		}
	}
}

// rows is like plot, but has the categories from the top down, and the values across.
func (f *frame) rows(names, values scale, row vg.Length) (draw.Canvas, func(name, value float64) vg.Point) {
	names.low, names.high = names.high, names.low
	height := row*vg.Length(len(names.ticks)) + 12
	style, room := f.Style(smallFont), fullWidth-20
	if names.label != "" {
		height = max(height, min(f.Style(largeFont).Width(names.label)+12, 100))
		room -= 20
	}
	values.fitLabels(style, room-widest(style, names.ticks))
	c, at := f.plot(values, names, height)
	return c, func(name, value float64) vg.Point { return at(value, name) }
}

func (p Curves) drawGrid(c draw.Canvas, x, y scale, at func(x, y float64) vg.Point) {
	for _, tick := range y.ticks {
		if tick.Value == 0 && p.Y.Kind >= Difference {
			c.StrokeLines(thinLine, []vg.Point{at(x.low, 0), at(x.high, 0)})
		} else if !tick.IsMinor() {
			c.StrokeLines(gridLine, []vg.Point{at(x.low, tick.Value), at(x.high, tick.Value)})
		}
	}
}
