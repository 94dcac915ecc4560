package sheet

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// advances has the width, in ems, of each letter that the font can show. Hebrew
// is left out, since nothing here writes from right to left.
var advances = sync.OnceValue(func() map[rune]float64 {
	face, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	var buffer sfnt.Buffer
	em, widths := fixed.Int26_6(face.UnitsPerEm()), map[rune]float64{}
	for letter := ' '; letter < 0x2700; letter++ {
		if glyph, _ := face.GlyphIndex(&buffer, letter); glyph != 0 && !unicode.Is(unicode.Hebrew, letter) {
			advance, _ := face.GlyphAdvance(&buffer, glyph, em, font.HintingNone)
			widths[letter] = float64(advance) / float64(em)
		}
	}
	return widths
})

// ems allows a whole one for a letter that the reader's own fonts have to supply.
func ems(line string) (width float64) {
	widths := advances()
	for _, letter := range line {
		advance, found := widths[letter]
		if !found {
			advance = 1
		}
		width += advance
	}
	return width
}

func inFont(letter rune) bool {
	_, found := advances()[letter]
	return found
}

// spell gives the number of each letter that a PDF cannot show, so that names still differ.
func spell(line string) string {
	var out strings.Builder
	for _, letter := range line {
		if !inFont(letter) {
			fmt.Fprintf(&out, "[U+%04X]", letter)
		} else {
			out.WriteRune(letter)
		}
	}
	return out.String()
}

// cut is the font with only some of its letters.
type cut struct {
	letters []rune
	glyphs  map[rune]sfnt.GlyphIndex
	// size is that of the file, which is in base64 for SVG and deflated for PDF.
	size     int
	base64   string
	deflated []byte
}

// cuts are kept by their letters, since making one takes longer than a figure does.
var cuts sync.Map

// cutFor always includes ASCII and the signs of axes, so that most figures share one cut.
func cutFor(words string) (*cut, error) {
	letters := []rune("−…")
	for letter := ' '; letter <= '~'; letter++ {
		letters = append(letters, letter)
	}
	for _, letter := range words {
		if inFont(letter) {
			letters = append(letters, letter)
		}
	}
	slices.Sort(letters)
	letters = slices.Compact(letters)
	if known, found := cuts.Load(string(letters)); found {
		return known.(*cut), nil
	}
	// UTF8CutFont writes into the font that it is given.
	file := fpdf.UTF8CutFont(slices.Clone(liberationsansregular.TTF), string(letters))
	face, err := sfnt.Parse(file)
	if err != nil {
		return nil, fmt.Errorf("cutting the font: %w", err)
	}
	c := &cut{letters, map[rune]sfnt.GlyphIndex{}, len(file), base64.StdEncoding.EncodeToString(file), deflate(file)}
	for _, letter := range letters {
		if c.glyphs[letter], err = face.GlyphIndex(nil, letter); err != nil {
			return nil, fmt.Errorf("cutting the font: %w", err)
		}
	}
	cuts.Store(string(letters), c)
	return c, nil
}

// deflaters take a megabyte each to set up.
var deflaters = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

func deflate(content []byte) []byte {
	var out bytes.Buffer
	w := deflaters.Get().(*zlib.Writer)
	defer deflaters.Put(w)
	w.Reset(&out)
	_, _ = w.Write(content) // a buffer takes all
	_ = w.Close()
	return out.Bytes()
}
