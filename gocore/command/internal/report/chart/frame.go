package chart

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/sheet"
)

// Sizes are in points, at the width of one column.
const (
	largeFont, smallFont = 8, 7.5
	margin               = 3
	fullWidth            = sheet.Width - 2*margin
	plotHeight           = 135
)

// frame stacks a figure's parts from the top down, so that none covers another.
type frame struct {
	*sheet.Sheet
	y vg.Length
}

func newFrame(s *sheet.Sheet, title string) *frame {
	f := &frame{s, -margin}
	if title != "" {
		style := s.Style(largeFont)
		title = wrap(title, style, fullWidth, 3)
		strip := f.take(style.Height(title) + 3)
		strip.FillText(style, vg.Point{X: margin, Y: f.y + 5}, title)
	}
	return f
}

// take reserves the next horizontal strip of the figure, and returns its canvas.
func (f *frame) take(height vg.Length) *draw.Canvas {
	f.y -= height
	return &draw.Canvas{Canvas: &f.Canvas, Rectangle: vg.Rectangle{
		Min: vg.Point{X: margin, Y: f.y}, Max: vg.Point{X: margin + fullWidth, Y: f.y + height},
	}}
}

// legendEntry is a label with a sample of its line or marker.
type legendEntry struct {
	label  string
	width  vg.Length
	sample func(c draw.Canvas, middle vg.Point)
}

func (s Style) legendEntry(label string, line, mark bool) legendEntry {
	k := legendEntry{label, 7, func(c draw.Canvas, at vg.Point) {
		if line {
			c.StrokeLine2(s.line(), at.X-9, at.Y, at.X+9, at.Y)
		}
		if mark {
			s.mark(c, at)
		}
	}}
	if line {
		k.width = 20
	}
	return k
}

// legend draws the entries from left to right, and starts a new row when a row is full.
func (f *frame) legend(entries []legendEntry) {
	style, x := f.Style(smallFont), sheet.Width
	var row draw.Canvas
	for _, k := range entries {
		label := wrap(k.label, style, fullWidth-k.width-3, 3)
		width, height := k.width+3+style.Width(label), style.Height(label)+2
		if x+width > margin+fullWidth || strings.Contains(label, "\n") {
			row = *f.take(height)
			x = margin
		}
		k.sample(row, vg.Point{X: x + k.width/2, Y: row.Max.Y - 4.5})
		row.FillText(style, vg.Point{X: x + k.width + 3, Y: row.Max.Y - height + 3.2}, label)
		x += width + 9
	}
	f.y -= 3
}

// plot draws the axes, and returns a function that maps data coordinates to the canvas.
func (f *frame) plot(x, y scale, height vg.Length) (c draw.Canvas, at func(x, y float64) vg.Point) {
	p := plot.New()
	p.BackgroundColor = nil
	x.apply(f.Sheet, &p.X, fullWidth-60)
	y.apply(f.Sheet, &p.Y, height-10)
	p.X.Tick.Label.YAlign, p.X.Tick.Label.XAlign = text.YTop, text.XCenter
	p.Y.Tick.Label.YAlign, p.Y.Tick.Label.XAlign = text.YCenter, text.XRight
	if p.Y.Label.Text != "" {
		p.Y.Label.Padding = 3
	}
	// The x axis labels are added to the height, so that all plots have a data area of the same height.
	var tallest vg.Length
	for _, tick := range x.ticks {
		tallest = max(tallest, p.X.Tick.Label.Height(tick.Label))
	}
	strip := draw.Crop(*f.take(height + tallest + p.X.Label.TextStyle.Height(p.X.Label.Text)), 0, -2, 0, 0)
	p.Draw(strip)
	c = p.DataCanvas(strip)
	toX, toY := p.Transforms(&c)
	at = func(across, up float64) vg.Point { return vg.Point{X: toX(x.along(across)), Y: toY(y.along(up))} }
	return c, at
}

// wrap breaks text into lines of the given width. If there are too many lines, it cuts out the
// middle, because protocol names differ at the start and their options differ at the end.
func wrap(words string, style text.Style, width vg.Length, maxLines int) string {
	const longest = 400
	letters := []rune(strings.Join(strings.FieldsFunc(words, func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) }), " "))
	if len(letters) > longest {
		letters = append(letters[:longest/2], letters[len(letters)-longest/2:]...)
	}
	var lines []string
	for len(letters) > 0 {
		end, breakAt := 1, 0
		for ; end < len(letters); end++ {
			if letters[end] == ' ' || strings.ContainsRune(":-/", letters[end-1]) {
				breakAt = end
			}
			if style.Width(string(letters[:end+1])) > width {
				break
			}
		}
		if end < len(letters) && len(lines) == maxLines-1 {
			start := len(letters) - 1
			for start > 1 && style.Width("…"+string(letters[start-1:])) <= width {
				start--
			}
			letters = append([]rune("…"), letters[start:]...)
			end = len(letters)
		} else if end < len(letters) && breakAt > 0 {
			end = breakAt
		}
		lines = append(lines, string(letters[:end]))
		letters = []rune(strings.TrimLeft(string(letters[end:]), " "))
	}
	return strings.Join(lines, "\n")
}
