package sheet

import (
	"fmt"
	"hash/crc32"
	"image/color"
	"maps"
	"slices"
	"unicode/utf16"

	"gonum.org/v1/plot/vg"
)

// pdfPage is a page's content stream, with the font and the opacities that the stream uses.
type pdfPage struct {
	content []byte
	face    *fontSubset
	alphas  map[uint8]bool
}

// pdfFile numbers objects from 1, in the order that they are added.
type pdfFile struct {
	content []byte
	offsets []int
}

func (f *pdfFile) add(format string, args ...any) (reference string) {
	f.offsets = append(f.offsets, len(f.content))
	f.content = fmt.Appendf(f.content, "%d 0 obj\n%s\nendobj\n", len(f.offsets), fmt.Sprintf(format, args...))
	return fmt.Sprintf("%d 0 R", len(f.offsets))
}

func (f *pdfFile) addStream(deflated []byte, entries string) (reference string) {
	return f.add("<</Filter/FlateDecode/Length %d%s>>\nstream\n%s\nendstream", len(deflated), entries, deflated)
}

func (s *Sheet) pdf(title string, face *fontSubset) []byte {
	page := pdfPage{fmt.Appendf(nil, "1 J 1 j 1 0 0 1 0 %.2f cm\n", s.height), face, map[uint8]bool{}}
	s.replay(page.paint, page.write)

	f := &pdfFile{content: []byte("%PDF-1.5\n%\xe2\xe3\xcf\xd3\n")}
	var states string
	for _, alpha := range slices.Sorted(maps.Keys(page.alphas)) {
		states += fmt.Sprintf("/A%d<</ca %.2f/CA %.2[2]f>>", alpha, float64(alpha)/255)
	}
	font, content := f.addFont(face), f.addStream(deflate(page.content), "")
	only := f.add("<</Type/Page/Parent %d 0 R/MediaBox[0 0 %.2f %.2f]/Contents %s/Resources<</Font<</F %s>>/ExtGState<<%s>>>>>>",
		len(f.offsets)+2, Width, s.height, content, font, states)
	root := f.add("<</Type/Catalog/Pages %s>>", f.add("<</Type/Pages/Kids[%s]/Count 1>>", only))
	info := f.add("<</Title<FEFF%s>>>", utf16Hex(title))

	out := fmt.Appendf(f.content, "xref\n0 %d\n0000000000 65535 f \n", len(f.offsets)+1)
	for _, offset := range f.offsets {
		out = fmt.Appendf(out, "%010d 00000 n \n", offset)
	}
	return fmt.Appendf(out, "trailer\n<</Size %d/Root %s/Info %s>>\nstartxref\n%d\n%%%%EOF\n", len(f.offsets)+1, root, info, len(f.content))
}

// utf16Hex returns text as UTF-16 in hexadecimal, which needs no escaping.
func utf16Hex(words string) (digits []byte) {
	for _, unit := range utf16.Encode([]rune(words)) {
		digits = fmt.Appendf(digits, "%04X", unit)
	}
	return digits
}

func (f *pdfFile) addFont(face *fontSubset) (reference string) {
	toUnicode := []byte("/CIDInit/ProcSet findresource begin 12 dict begin begincmap/CMapName/Letters def/CMapType 2 def\n" +
		"1 begincodespacerange<0000><FFFF>endcodespacerange\n")
	var widths []byte
	seen := map[uint16]bool{}
	for _, letter := range face.letters {
		if glyph := uint16(face.glyphs[letter]); !seen[glyph] {
			seen[glyph] = true
			widths = fmt.Appendf(widths, "%d[%.0f]", glyph, 1000*advances()[letter])
			toUnicode = fmt.Appendf(toUnicode, "1 beginbfchar<%04X><%04X>endbfchar\n", glyph, letter)
		}
	}
	toUnicode = append(toUnicode, "endcmap CMapName currentdict/CMap defineresource pop end end\n"...)
	// A tag of six capital letters distinguishes this subset from other subsets in the same paper.
	var tag [6]byte
	for i, sum := 0, crc32.ChecksumIEEE([]byte(string(face.letters))); i < len(tag); i, sum = i+1, sum/26 {
		tag[i] = 'A' + byte(sum%26)
	}
	name := string(tag[:]) + "+LiberationSans"
	descriptor := f.add("<</Type/FontDescriptor/FontName/%s/Flags 4/FontBBox[-544 -303 1302 980]/ItalicAngle 0"+
		"/Ascent 905/Descent -212/CapHeight 688/StemV 80/FontFile2 %s>>", name, f.addStream(face.deflated, fmt.Sprintf("/Length1 %d", face.size)))
	glyphs := f.add("<</Type/Font/Subtype/CIDFontType2/BaseFont/%s/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"+
		"/FontDescriptor %s/CIDToGIDMap/Identity/W[%s]>>", name, descriptor, widths)
	return f.add("<</Type/Font/Subtype/Type0/BaseFont/%s/Encoding/Identity-H/DescendantFonts[%s]/ToUnicode %s>>",
		name, glyphs, f.addStream(deflate(toUnicode), ""))
}

// begin saves the state of the graphics, and sets the colour.
func (p *pdfPage) begin(c color.NRGBA, operator string) {
	p.content = fmt.Appendf(p.content, "q %.3f %.3f %.3f %s ", float64(c.R)/255, float64(c.G)/255, float64(c.B)/255, operator)
	if c.A < 255 {
		p.alphas[c.A] = true
		p.content = fmt.Appendf(p.content, "/A%d gs ", c.A)
	}
}

func (p *pdfPage) paint(path vg.Path, with pen, filled bool) {
	end := "f Q\n"
	if filled {
		p.begin(with.color, "rg")
	} else {
		p.begin(with.color, "RG")
		p.content = fmt.Appendf(p.content, "%.2f w[%s]0 d ", with.width, appendLengths(nil, with.dashes...))
		end = "S Q\n"
	}
	for _, step := range path {
		for _, control := range step.Control {
			p.content = appendLengths(p.content, control.X, control.Y)
		}
		if step.Type != vg.CloseComp {
			p.content = appendLengths(p.content, step.Pos.X, step.Pos.Y)
		}
		p.content = append(p.content, [...]byte{vg.MoveComp: 'm', vg.LineComp: 'l', vg.CurveComp: 'c', vg.CloseComp: 'h'}[step.Type], '\n')
	}
	p.content = append(p.content, end...)
}

func (p *pdfPage) write(l *label) {
	shown := escapeMissing(l.String)
	back := vg.Length(l.anchor*widthInEms(shown)) * l.Font.Size
	p.begin(l.color, "rg")
	if shown != l.String {
		// Searching and copying get the real letters.
		p.content = fmt.Appendf(p.content, "/Span<</ActualText<FEFF%s>>>BDC ", utf16Hex(l.String))
	}
	if l.sideways {
		p.content = fmt.Appendf(p.content, "BT 0 1 -1 0 %.2f %.2f Tm ", l.Point.X, l.Point.Y-back)
	} else {
		p.content = fmt.Appendf(p.content, "BT %.2f %.2f Td ", l.Point.X-back, l.Point.Y)
	}
	p.content = fmt.Appendf(p.content, "/F %g Tf<", l.Font.Size)
	for _, letter := range shown {
		p.content = fmt.Appendf(p.content, "%04X", uint16(p.face.glyphs[letter]))
	}
	p.content = append(p.content, ">Tj ET "...)
	if shown != l.String {
		p.content = append(p.content, "EMC "...)
	}
	p.content = append(p.content, "Q\n"...)
}
