// Package sheet turns the drawings of gonum's plot package into SVG and PDF. It replaces gonum's own
// canvases, because their PDFs contain the date and garble non-ASCII text, and because they
// embed 400 kB of font in every figure.
package sheet

import (
	"image/color"
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
)

// Width is the width of one column in a two-column paper.
const Width = 3.4 * vg.Inch

// Figure is something to draw.
type Figure interface {
	// Draw draws downwards from y = 0, and returns the y at which it ended.
	Draw(s *Sheet) (bottom vg.Length)
}

// Sheet is a canvas that records lines, curves and fills. It is also the [text.Handler] for all text on it.
type Sheet struct {
	recorder.Canvas
	height vg.Length
	// forPDF makes the sheet measure a character that the font lacks as its code point.
	// missingGlyphs says that such a character was drawn.
	forPDF, missingGlyphs bool
}

// Drawing is a figure in each format.
type Drawing struct {
	// Inline is an SVG element for a web page. It does not embed the font.
	Inline   string
	SVG, PDF []byte
	// MissingGlyphs says that the font lacks some characters, and that the PDF shows their code points.
	MissingGlyphs bool
}

// Render draws a figure. The title is the alternative text for screen readers.
func Render(figure Figure, title string) (Drawing, error) {
	s := record(figure, false)
	face, err := subsetFor(s.letters())
	if err != nil {
		return Drawing{}, err
	}
	drawing := Drawing{MissingGlyphs: s.missingGlyphs}
	drawing.Inline, drawing.SVG = s.svg(title, face)
	if s.missingGlyphs {
		// Code points are wider, so lines break differently and a long name may keep other characters.
		s = record(figure, true)
		face, err = subsetFor(s.letters())
		if err != nil {
			return Drawing{}, err
		}
	}
	drawing.PDF = s.pdf(title, face)
	return drawing, nil
}

func record(figure Figure, forPDF bool) *Sheet {
	s := &Sheet{forPDF: forPDF}
	s.height = -figure.Draw(s)
	return s
}

// label is a line of text. Its point is on the baseline: at the start if anchor is 0, and at the end if anchor is 1.
type label struct {
	recorder.FillString
	anchor   float64
	sideways bool
	color    color.NRGBA
}

// pen is what a path is drawn with.
type pen struct {
	color  color.NRGBA
	width  vg.Length
	dashes []vg.Length
}

// replay calls paint for each recorded path and write for each label, in drawing order.
func (s *Sheet) replay(paint func(path vg.Path, p pen, filled bool), write func(*label)) {
	var p pen
	for _, action := range s.Actions {
		switch a := action.(type) {
		case *recorder.SetColor:
			p.color = toNRGBA(a.Color)
		case *recorder.SetLineWidth:
			p.width = a.Width
		case *recorder.SetLineDash:
			p.dashes = a.Dashes
		case *recorder.Stroke:
			if p.width > 0 && len(a.Path) > 0 {
				paint(a.Path, p, false)
			}
		case *recorder.Fill:
			if len(a.Path) > 0 {
				paint(a.Path, p, true)
			}
		case *label:
			write(a)
		}
	}
}

func toNRGBA(c color.Color) color.NRGBA {
	if c == nil {
		c = color.Black
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

func (s *Sheet) letters() string {
	var all strings.Builder
	s.replay(func(vg.Path, pen, bool) {}, func(l *label) { all.WriteString(l.String) })
	return all.String()
}

// appendLengths appends each length to a hundredth of a point, followed by a space.
func appendLengths(out []byte, lengths ...vg.Length) []byte {
	for _, length := range lengths {
		out = strconv.AppendFloat(out, float64(int64(length*100))/100, 'f', -1, 64)
		out = append(out, ' ')
	}
	return out
}

// Style returns the style for black text of the given size.
func (s *Sheet) Style(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.Font{Size: size}, Handler: s}
}

// Cache implements [text.Handler].
func (s *Sheet) Cache() *font.Cache { return font.DefaultCache }

// Extents implements [text.Handler].
func (s *Sheet) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: 0.9 * f.Size, Descent: 0.2 * f.Size, Height: 1.1 * f.Size}
}

// Lines implements [text.Handler].
func (s *Sheet) Lines(words string) []string { return strings.Split(words, "\n") }

// Box implements [text.Handler].
func (s *Sheet) Box(line string, f font.Font) (width, height, depth vg.Length) {
	if s.forPDF {
		line = escapeMissing(line)
	}
	extents := s.Extents(f)
	return vg.Length(widthInEms(line)) * f.Size, extents.Ascent, extents.Descent
}

// Draw implements [text.Handler], for text that is horizontal or reads upwards.
func (s *Sheet) Draw(_ vg.Canvas, words string, style text.Style, at vg.Point) {
	lines, leading := s.Lines(words), style.FontExtents().Height
	for i, line := range lines {
		l := &label{anchor: -float64(style.XAlign), sideways: style.Rotation != 0, color: toNRGBA(style.Color)}
		l.Font, l.Point, l.String = style.Font, at, line
		// As with plot's own handler, the last baseline is at the foot of the box.
		rise := leading * (vg.Length(style.YAlign)*vg.Length(len(lines)) + vg.Length(len(lines)-1-i))
		if l.sideways {
			l.Point.X -= rise
		} else {
			l.Point.Y += rise
		}
		s.missingGlyphs = s.missingGlyphs || escapeMissing(line) != line
		s.Actions = append(s.Actions, l)
	}
}
