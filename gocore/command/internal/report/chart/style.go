// Package chart draws figures that are one column wide: curves, stacked bars and maps.
package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style distinguishes a series from the others. Styles from 0 upwards differ in colour, in
// dash pattern and in marker, so that a reader needs only one of the three.
type Style int

// Reference is the style of a curve that depends on the scenario only, not on a protocol.
const Reference Style = -1

// colors are from Okabe and Ito's set for colour-blind readers, without its yellow, which is faint on white.
var colors = []color.NRGBA{
	{0x00, 0x72, 0xb2, 255}, {0xd5, 0x5e, 0x00, 255}, {0x00, 0x9e, 0x73, 255}, {0x00, 0x00, 0x00, 255},
	{0xcc, 0x79, 0xa7, 255}, {0xe6, 0x9f, 0x00, 255}, {0x56, 0xb4, 0xe9, 255},
}

var dashes = [][]vg.Length{nil, {4, 2.5}, {0.3, 2}, {5, 2, 0.3, 2}, {8, 3}, {2, 2.5}}

var (
	gridLine = draw.LineStyle{Color: color.Gray{0xe4}, Width: 0.4}
	thinLine = draw.LineStyle{Color: color.Black, Width: 0.5}
)

func (s Style) color() color.NRGBA {
	if s == Reference {
		return color.NRGBA{0xb0, 0xb0, 0xb0, 255}
	}
	return colors[int(s)%len(colors)]
}

func (s Style) line() draw.LineStyle {
	if s == Reference {
		return draw.LineStyle{Color: s.color(), Width: 3}
	}
	return draw.LineStyle{Color: s.color(), Width: 1, Dashes: dashes[int(s)%len(dashes)]}
}

func (s Style) solid(width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: s.color(), Width: width}
}

// mark draws the style's marker. Markers are hollow, so that series with equal values do not hide each other.
func (s Style) mark(c draw.Canvas, at vg.Point) {
	if s == Reference {
		return
	}
	shapes := []func() vg.Path{
		func() vg.Path { return circle(at, 2.2) },
		func() vg.Path { return polygon(at, 2.8, 4, 45) },
		func() vg.Path { return polygon(at, 3, 3, 90) },
		func() vg.Path { return polygon(at, 2.9, 4, 0) },
		func() vg.Path { return polygon(at, 3, 3, 270) },
		func() vg.Path { return spokes(at, 3, 4, 45) },
		func() vg.Path { return polygon(at, 3, 3, 0) },
		func() vg.Path { return spokes(at, 3, 6, 0) },
	}
	stroke(c, s.solid(0.8), shapes[int(s)%len(shapes)]())
}

func stroke(c draw.Canvas, style draw.LineStyle, path vg.Path) {
	c.SetLineStyle(style)
	c.Stroke(path)
}

func fill(c draw.Canvas, with color.Color, path vg.Path) {
	c.SetColor(with)
	c.Fill(path)
}

func around(at vg.Point, radius vg.Length, degrees int) vg.Point {
	sin, cos := math.Sincos(float64(degrees) * math.Pi / 180)
	return at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
}

// extend moves to a point if start is set, and otherwise draws a line to the point.
func extend(path *vg.Path, to vg.Point, start bool) {
	if start {
		path.Move(to)
	} else {
		path.Line(to)
	}
}

func polygon(at vg.Point, radius vg.Length, corners, turn int) (path vg.Path) {
	for corner := range corners {
		extend(&path, around(at, radius, turn+360*corner/corners), corner == 0)
	}
	path.Close()
	return path
}

func spokes(at vg.Point, radius vg.Length, count, turn int) (path vg.Path) {
	for spoke := range count {
		path.Move(at)
		path.Line(around(at, radius, turn+360*spoke/count))
	}
	return path
}

func circle(at vg.Point, radius vg.Length) (path vg.Path) {
	handle := 0.5523 * radius // makes a cubic curve approximate a quarter circle
	path.Move(around(at, radius, 0))
	for from := 0; from < 360; from += 90 {
		to := around(at, radius, from+90)
		path.CubeTo(around(around(at, radius, from), handle, from+90), around(to, handle, from), to)
	}
	path.Close()
	return path
}
