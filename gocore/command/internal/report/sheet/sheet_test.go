package sheet

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

type words string

func (w words) Draw(s *Sheet) vg.Length {
	s.Draw(nil, string(w), s.Style(8), vg.Point{Y: -10})
	return -20
}

func pdfOf(t *testing.T, text string) (file []byte, streams string) {
	t.Helper()
	drawing, err := Render(words(text), text)
	if err != nil {
		t.Fatal(err)
	}
	for _, stream := range bytes.Split(drawing.PDF, []byte(">>\nstream\n"))[1:] {
		reader, err := zlib.NewReader(bytes.NewReader(stream))
		if err != nil {
			t.Fatal(err)
		}
		content, _ := io.ReadAll(reader)
		streams += string(content)
	}
	return drawing.PDF, streams
}

func TestPDFHasTheLettersOrTheirNumbers(t *testing.T) {
	for text, want := range map[string]string{`) Tj \ (é Ω Ж`: `) Tj \ (é Ω Ж`, "a東🙂": "a[U+6771][U+1F642]"} {
		_, streams := pdfOf(t, text)
		var got string
		for glyphs := regexp.MustCompile(`Tf<(\w*)>Tj`).FindStringSubmatch(streams)[1]; glyphs != ""; glyphs = glyphs[4:] {
			_, meaning, _ := strings.Cut(streams, "beginbfchar<"+glyphs[:4]+"><")
			letter, _ := strconv.ParseInt(meaning[:4], 16, 32)
			got += string(rune(letter))
		}
		if got != want || strings.Contains(streams, fmt.Sprintf("/ActualText<FEFF%s>", utf16Hex(text))) != (text != want) {
			t.Errorf("%q is drawn as %q, or cannot be searched for", text, got)
		}
	}
}

// PDF viewers silently repair a wrong cross-reference table, but publishers' checks reject it.
func TestPDFIndexFindsEachObject(t *testing.T) {
	file, _ := pdfOf(t, "a")
	at := func(offset []byte) []byte {
		number, _ := strconv.Atoi(string(offset))
		return file[number:]
	}
	entries := regexp.MustCompile(`(\d{10}) 00000 n \n`).FindAllSubmatch(at(regexp.MustCompile(`startxref\n(\d+)`).FindSubmatch(file)[1]), -1)
	if len(entries) != bytes.Count(file, []byte("\nendobj\n")) {
		t.Fatalf("the index has %d entries", len(entries))
	}
	for i, entry := range entries {
		if !bytes.HasPrefix(at(entry[1]), fmt.Appendf(nil, "%d 0 obj", i+1)) {
			t.Errorf("object %d is not at %s", i+1, entry[1])
		}
	}
}
