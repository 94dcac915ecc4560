package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/sheet"
)

// Bars is a plot of percentages, stacked in rows.
type Bars struct {
	Title, Label string
	Parts        []Part
	Rows         []Row
}

// Part is one category within the stacked bars.
type Part struct {
	Label string
	Style Style
}

// Row is one bar.
type Row struct {
	Label string
	// Percents has a value for each part. If it is nil, the row has no bar, and Note says why.
	Percents []float64
	Note     string
	// If Heading is set, the row is a heading for the rows below it, and has no bar.
	Heading string
}

// Draw implements [sheet.Figure].
func (b Bars) Draw(s *sheet.Sheet) vg.Length {
	f, style := newFrame(s, b.Title), s.Style(smallFont)
	var entries []legendEntry
	for _, part := range b.Parts {
		entries = append(entries, legendEntry{part.Label, 11, func(c draw.Canvas, at vg.Point) {
			part.Style.box(c, at.Sub(vg.Point{X: 5.5, Y: 3.5}), at.Add(vg.Point{X: 5.5, Y: 3.5}))
		}})
	}
	f.legend(entries)
	var names []string
	height, longest := vg.Length(11), 0.0
	for _, row := range b.Rows {
		names = append(names, wrap(row.Label, style, 115, 3))
		height = max(height, style.Height(names[len(names)-1])+2.5)
		var sum float64
		for _, percent := range row.Percents {
			sum += percent
		}
		longest = max(longest, min(sum, 100))
	}
	x, y := categories("", names), metricScale(Axis{Label: b.Label, Kind: Linear}, []float64{0, longest}, nil)
	c, at := f.rows(x, y, height)
	Curves{}.drawGrid(c, x, y, at)
	for i, row := range b.Rows {
		place, sum, half := float64(i), 0.0, vg.Point{Y: 3.8}
		if y := at(place, 0).Y; row.Heading != "" {
			fill(c, color.Gray{0xec}, vg.Rectangle{Min: vg.Point{X: margin, Y: y - 5}, Max: vg.Point{X: margin + fullWidth, Y: y + 5}}.Path())
			c.FillText(style, vg.Point{X: margin + 2, Y: y - 2.5}, wrap(row.Heading, style, fullWidth-4, 1))
		}
		for j, percent := range row.Percents {
			if percent > 0 {
				b.Parts[j].Style.box(c, at(place, sum).Sub(half), at(place, sum+percent).Add(half))
			}
			sum += percent
		}
		if row.Note != "" {
			c.FillText(style, at(place, 0).Add(vg.Point{X: 2, Y: -2.5}), row.Note)
		}
	}
	return f.y - margin
}

// box draws a tinted and hatched rectangle, so that styles also differ in greyscale.
func (s Style) box(c draw.Canvas, from, to vg.Point) {
	c.Rectangle = vg.Rectangle{Min: from, Max: to}
	tint := s.color()
	for _, channel := range []*uint8{&tint.R, &tint.G, &tint.B} {
		*channel += uint8(0.45 * float64(255-*channel))
	}
	fill(c, tint, c.Path())
	var hatching vg.Path
	height := to.Y - from.Y
	// Each slant is how far a line leans over the box's height.
	for _, slant := range [][]vg.Length{nil, {height}, {0}, {-height}, {height, -height}, {3 * height}, {-3 * height}, {0, 3 * height}}[s%8] {
		gap := max(3, max(slant, -slant)/2.2)
		for x := from.X - 3*height; x < to.X+3*height; x += gap {
			for _, line := range c.ClipLinesX([]vg.Point{{X: x, Y: from.Y}, {X: x + slant, Y: to.Y}}) {
				for i, point := range line {
					extend(&hatching, point, i == 0)
				}
			}
		}
	}
	outline := draw.LineStyle{Color: color.Black, Width: 0.35}
	stroke(c, outline, append(hatching, c.Path()...))
}
