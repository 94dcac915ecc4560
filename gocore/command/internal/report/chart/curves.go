package chart

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/sheet"
)

// Curves is a plot of means with their intervals. Those of categories are not joined by lines.
type Curves struct {
	Title  string
	X, Y   Axis
	Series []Series
	// Bands has intervals shaded, as they are anyway where values are too dense for bars.
	Bands bool
}

// Series is one protocol's values, by rising X.
type Series struct {
	// Label is empty if each category has one series, and names it.
	Label  string
	Style  Style
	Values []Value
}

// Value is a mean, with half the width of its interval. Either is NaN if there is none.
type Value struct {
	X, Y, Margin float64
	// Partial says that it is of fewer seeds than the others. It gets a star.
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
	var keys, footnotes []key
	for _, series := range p.Series {
		for _, v := range series.Values {
			if places = append(places, v.X); v.known() {
				means = append(means, v.Y)
			}
			if v.known() && v.Partial {
				footnotes = []key{{"from fewer seeds", 4, star}}
			}
			if v.known() && finite(v.Margin) {
				ends = append(ends, v.Y-v.Margin, v.Y+v.Margin)
			}
		}
		if series.Label != "" {
			keys = append(keys, series.Style.key(series.Label, p.X.Names == nil, true))
		}
		p.Bands = p.Bands || len(series.Values) > 25
	}
	f, y := newFrame(s, p.Title), measured(p.Y, means, ends)
	f.legend(slices.Concat(keys, footnotes))
	if p.X.Names != nil {
		p.drawDots(f, y, len(keys))
		return f.y - margin
	}
	x := spanning(p.X, places)
	x.fitLabels(s.Style(smallType), fullWidth-50)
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
		// Marks along a dense line take turns, so that each series shows where lines coincide.
		every := max(len(series.Values)/5, 1)
		for j, v := range series.Values {
			if !p.Bands {
				series.drawValue(c, y, v, at)
			} else if v.known() && (j%every == i*every/len(p.Series) || len(series.Values) <= mostDrawn && series.isAlone(j)) {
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

// drawDots turns the plot on its side if the names would not fit below it.
func (p Curves) drawDots(f *frame, y scale, together int) {
	style, names := f.Style(smallType), slices.Clone(p.X.Names)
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
	style, room := f.Style(smallType), fullWidth-20
	if names.label != "" {
		height, room = max(height, min(f.Style(largeType).Width(names.label)+12, 100)), room-20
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
