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
	largeType, smallType = 8, 7.5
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
		style := s.Style(largeType)
		title = wrap(title, style, fullWidth, 3)
		f.take(style.Height(title)+3).FillText(style, vg.Point{X: margin, Y: f.y + 5}, title)
	}
	return f
}

// take returns the next strip.
func (f *frame) take(height vg.Length) *draw.Canvas {
	f.y -= height
	return &draw.Canvas{Canvas: &f.Canvas, Rectangle: vg.Rectangle{
		Min: vg.Point{X: margin, Y: f.y}, Max: vg.Point{X: margin + fullWidth, Y: f.y + height},
	}}
}

// key is an entry of a legend.
type key struct {
	label  string
	width  vg.Length
	sample func(c draw.Canvas, middle vg.Point)
}

func (s Style) key(label string, line, mark bool) key {
	k := key{label, 7, func(c draw.Canvas, at vg.Point) {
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

// legend sets the keys in rows, like words.
func (f *frame) legend(keys []key) {
	style, x := f.Style(smallType), sheet.Width
	var row draw.Canvas
	for _, k := range keys {
		label := wrap(k.label, style, fullWidth-k.width-3, 3)
		width, height := k.width+3+style.Width(label), style.Height(label)+2
		if x+width > margin+fullWidth || strings.Contains(label, "\n") {
			row, x = *f.take(height), margin
		}
		k.sample(row, vg.Point{X: x + k.width/2, Y: row.Max.Y - 4.5})
		row.FillText(style, vg.Point{X: x + k.width + 3, Y: row.Max.Y - height + 3.2}, label)
		x += width + 9
	}
	f.y -= 3
}

// plot draws the axes, and returns a function that gives the place of a pair of values.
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
	// The x axis comes on top of the height, so that all plots are alike.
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

// wrap breaks text into lines of a width. If they are too many, it cuts from the
// middle, since protocols differ at the start and their options at the end.
func wrap(words string, style text.Style, width vg.Length, mostLines int) string {
	const longest = 400
	letters := []rune(strings.Join(strings.FieldsFunc(words, func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) }), " "))
	if len(letters) > longest {
		letters = append(letters[:longest/2], letters[len(letters)-longest/2:]...)
	}
	var lines []string
	for len(letters) > 0 {
		end, pause := 1, 0
		for ; end < len(letters); end++ {
			if letters[end] == ' ' || strings.ContainsRune(":-/", letters[end-1]) {
				pause = end
			}
			if style.Width(string(letters[:end+1])) > width {
				break
			}
		}
		if end < len(letters) && len(lines) == mostLines-1 {
			start := len(letters) - 1
			for start > 1 && style.Width("…"+string(letters[start-1:])) <= width {
				start--
			}
			letters, end = append([]rune("…"), letters[start:]...), len(letters)-start+1
		} else if end < len(letters) && pause > 0 {
			end = pause
		}
		lines = append(lines, string(letters[:end]))
		letters = []rune(strings.TrimLeft(string(letters[end:]), " "))
	}
	return strings.Join(lines, "\n")
}
