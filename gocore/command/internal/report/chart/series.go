package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// maxDrawn is more values than a reader can tell apart across one column.
const maxDrawn = 600

// drawValue draws a marker and its error bar. An end of the bar that lies outside the scale has no cap.
func (s Series) drawValue(c draw.Canvas, y scale, v Value, at func(x, y float64) vg.Point) {
	if !v.known() {
		return
	}
	if finite(v.Margin) && v.Margin > 0 {
		across := vg.Point{X: 1.5}
		if at(v.X, y.low).X != at(v.X, y.high).X {
			across = vg.Point{Y: 1.5}
		}
		var bar vg.Path
		for _, end := range []float64{v.Y - v.Margin, v.Y + v.Margin} {
			bar.Move(at(v.X, v.Y))
			bar.Line(at(v.X, end))
			if y.clamp(end) == end {
				bar.Move(at(v.X, end).Sub(across))
				bar.Line(at(v.X, end).Add(across))
			}
		}
		stroke(c, s.Style.solid(0.6), bar)
	}
	s.Style.mark(c, at(v.X, v.Y))
	if v.Partial {
		star(c, at(v.X, v.Y).Add(vg.Point{X: 4, Y: 3.5}))
	}
}

func star(c draw.Canvas, at vg.Point) { stroke(c, thinLine, spokes(at, 1.8, 5, 90)) }

// isAlone reports whether no line reaches a value.
func (s Series) isAlone(i int) bool {
	return (i == 0 || !s.Values[i-1].known()) && (i == len(s.Values)-1 || !s.Values[i+1].known())
}

// segments returns the unbroken sequences of values that pass a test.
func (s Series) segments(passes func(Value) bool) (runs [][]Value) {
	start := 0
	for end := range len(s.Values) + 1 {
		if end == len(s.Values) || !passes(s.Values[end]) {
			if end > start {
				runs = append(runs, thinned(s.Values[start:end], 1+2*len(s.Values)/maxDrawn))
			}
			start = end + 1
		}
	}
	return runs
}

// thinned splits the values into chunks of the given size, and keeps the minimum and maximum of each chunk, so that
// no dip is lost. It also keeps the first and last values.
func thinned(values []Value, size int) []Value {
	if size <= 2 {
		return values
	}
	byY := func(a, b Value) int { return cmp.Compare(a.Y, b.Y) }
	kept := []Value{values[0]}
	for chunk := range slices.Chunk(values, size) {
		first, second := slices.MinFunc(chunk, byY), slices.MaxFunc(chunk, byY)
		if second.X < first.X {
			first, second = second, first
		}
		kept = append(kept, first, second)
	}
	return append(kept, values[len(values)-1])
}

func (s Series) drawLine(c draw.Canvas, at func(x, y float64) vg.Point) {
	var line vg.Path
	for _, run := range s.segments(Value.known) {
		for i, v := range run {
			extend(&line, at(v.X, v.Y), i == 0)
		}
		if len(run) == 1 {
			line.Line(at(run[0].X, run[0].Y))
		}
	}
	stroke(c, s.Style.line(), line)
}

// drawBand draws the confidence band. With more series the band is fainter, so that lines show through all bands.
func (s Series) drawBand(c draw.Canvas, among int, at func(x, y float64) vg.Point) {
	if s.Style == Reference {
		return
	}
	var band vg.Path
	for _, run := range s.segments(func(v Value) bool { return v.known() && finite(v.Margin) }) {
		if len(run) == 1 {
			c.StrokeLines(s.Style.solid(0.4), []vg.Point{at(run[0].X, run[0].Y-run[0].Margin), at(run[0].X, run[0].Y+run[0].Margin)})
			continue
		}
		for i, v := range run {
			extend(&band, at(v.X, v.Y+v.Margin), i == 0)
		}
		for _, v := range slices.Backward(run) {
			band.Line(at(v.X, v.Y-v.Margin))
		}
		band.Close()
	}
	faint := s.Style.color()
	faint.A = uint8(min(40, max(14, 110/among)))
	fill(c, faint, band)
}
