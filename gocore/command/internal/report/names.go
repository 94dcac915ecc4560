package report

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
	"unicode"
)

// fileNames counts how often each file name has been requested.
type fileNames map[string]int

var (
	decimalPoint = regexp.MustCompile(`(\d)\.(\d)`)
	unsafeRun    = regexp.MustCompile(`[^a-z0-9_]+`)
	// Windows reserves these names for devices, whatever the extension.
	device = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d)?$`)
)

// reserve returns a unique path without an extension. The path is valid on any file system, in a link,
// and in LaTeX, which is confused by a second dot.
func (n fileNames) reserve(parts ...string) string {
	const longest = 60
	var pieces []string
	lossy := false
	for _, part := range parts {
		piece := unsafeRun.ReplaceAllString(decimalPoint.ReplaceAllString(strings.ToLower(part), "${1}p$2"), "-")
		lossy = lossy || len(piece) > longest || strings.ContainsFunc(part, func(c rune) bool { return c > unicode.MaxASCII })
		piece = strings.Trim(piece[:min(len(piece), longest)], "-")
		if piece != "" {
			pieces = append(pieces, piece)
		}
	}
	// A checksum of the original text makes the name distinct, without depending on which other figures exist.
	if lossy || device.MatchString(strings.Join(pieces, "-")) {
		pieces = append(pieces, fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(strings.Join(parts, "\n")))))
	}
	name := strings.Join(pieces, "-")
	n[name]++
	if n[name] > 1 {
		// No other name has two hyphens in a row, so the suffix cannot cause a collision.
		name = fmt.Sprintf("%s--%d", name, n[name])
	}
	return "figures/" + name
}
