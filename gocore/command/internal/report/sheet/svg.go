package sheet

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/color"
	"strings"

	"gonum.org/v1/plot/vg"
)

// svg returns an element for a web page, and a standalone file that embeds the font.
func (s *Sheet) svg(title string, face *fontSubset) (inline string, file []byte) {
	start := fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.2fpt" height="%.2fpt" viewBox="0 0 %.2[1]f %.2[2]f" role="img" aria-label="%s"`+
		` font-family="'Hopbridge Figure','Liberation Sans',Arial,Helvetica,sans-serif" style="font-kerning:none"`+
		` fill="none" stroke-linecap="round" stroke-linejoin="round">`+"\n", Width, s.height, escaped(title))
	var body []byte
	s.replay(func(path vg.Path, p pen, filled bool) { body = appendSVGPath(body, path, p, filled) },
		func(l *label) { body = appendSVGText(body, l) })
	body = append(body, "</svg>\n"...)
	return start + string(body), fmt.Appendf(nil, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n%s"+
		"<style>@font-face{font-family:'Hopbridge Figure';src:url(data:font/ttf;base64,%s)}</style>\n%s", start, face.base64, body)
}

// escaped also replaces what XML cannot hold.
func escaped(words string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(words)) // writing to a builder cannot fail
	return out.String()
}

func appendSVGPath(out []byte, path vg.Path, p pen, filled bool) []byte {
	out = append(out, `<path d="`...)
	for _, step := range path {
		out = append(out, [...]byte{vg.MoveComp: 'M', vg.LineComp: 'L', vg.CurveComp: 'C', vg.CloseComp: 'Z'}[step.Type])
		for _, control := range step.Control {
			out = appendLengths(out, control.X, -control.Y)
		}
		if step.Type != vg.CloseComp {
			out = bytes.TrimSuffix(appendLengths(out, step.Pos.X, -step.Pos.Y), []byte(" "))
		}
	}
	if filled {
		out = fmt.Appendf(out, `" fill="%s"`, hex(p.color))
	} else {
		out = fmt.Appendf(out, `" stroke="%s" stroke-width="%.2f"`, hex(p.color), p.width)
	}
	if !filled && len(p.dashes) > 0 {
		out = fmt.Appendf(out, ` stroke-dasharray="%s"`, bytes.TrimSpace(appendLengths(nil, p.dashes...)))
	}
	if p.color.A < 255 {
		out = fmt.Appendf(out, ` opacity="%.2f"`, float64(p.color.A)/255)
	}
	return append(out, "/>\n"...)
}

func appendSVGText(out []byte, l *label) []byte {
	out = fmt.Appendf(out, `<text x="%.2f" y="%.2f" font-size="%g" fill="%s" text-anchor="%s"`,
		l.Point.X, -l.Point.Y, l.Font.Size, hex(l.color), [...]string{"start", "middle", "end"}[int(2*l.anchor)])
	// Fix the text's length, because the web page embeds no font and the reader's font may be wider than ours.
	out = fmt.Appendf(out, ` textLength="%.2f" lengthAdjust="spacingAndGlyphs"`, widthInEms(l.String)*float64(l.Font.Size))
	if l.sideways {
		out = fmt.Appendf(out, ` transform="rotate(-90 %.2f %.2f)"`, l.Point.X, -l.Point.Y)
	}
	return fmt.Appendf(out, ">%s</text>\n", escaped(l.String))
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
