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

// widthInEms returns the width of a line. A character that the font lacks counts as one em, because
// the reader's own fonts supply it.
func widthInEms(line string) (width float64) {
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

// escapeMissing replaces each character that the font lacks by its code point, so that names stay distinct in a PDF.
func escapeMissing(line string) string {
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

// fontSubset is the font, reduced to some of its characters.
type fontSubset struct {
	letters []rune
	glyphs  map[rune]sfnt.GlyphIndex
	// size is the length of the font file in bytes. SVG embeds the file as base64, and PDF embeds it deflated.
	size     int
	base64   string
	deflated []byte
}

// fontSubsets caches the subsets by their characters, because making a subset takes longer than drawing a figure.
var fontSubsets sync.Map

// subsetFor returns a subset for a text. It always includes ASCII and the symbols on axes, so that most figures
// share one subset.
func subsetFor(words string) (*fontSubset, error) {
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
	if known, found := fontSubsets.Load(string(letters)); found {
		return known.(*fontSubset), nil
	}
	// UTF8CutFont writes into the font that it is given.
	file := fpdf.UTF8CutFont(slices.Clone(liberationsansregular.TTF), string(letters))
	face, err := sfnt.Parse(file)
	if err != nil {
		return nil, fmt.Errorf("subsetting the font: %w", err)
	}
	c := &fontSubset{letters, map[rune]sfnt.GlyphIndex{}, len(file), base64.StdEncoding.EncodeToString(file), deflate(file)}
	for _, letter := range letters {
		c.glyphs[letter], err = face.GlyphIndex(nil, letter)
		if err != nil {
			return nil, fmt.Errorf("subsetting the font: %w", err)
		}
	}
	fontSubsets.Store(string(letters), c)
	return c, nil
}

// deflaters are pooled, because each one allocates a megabyte.
var deflaters = sync.Pool{New: func() any { return zlib.NewWriter(nil) }}

func deflate(content []byte) []byte {
	var out bytes.Buffer
	w := deflaters.Get().(*zlib.Writer)
	defer deflaters.Put(w)
	w.Reset(&out)
	_, _ = w.Write(content) // writing to a buffer cannot fail
	_ = w.Close()
	return out.Bytes()
}
