package report

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
	"unicode"
)

// names counts how often each file's name was asked for.
type names map[string]int

var (
	decimalPoint = regexp.MustCompile(`(\d)\.(\d)`)
	unsafeRun    = regexp.MustCompile(`[^a-z0-9_]+`)
	// Windows takes these for devices, whatever their endings.
	device = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d)?$`)
)

// take returns a path, without its ending, that no other has. It suits any file
// system, a link, and LaTeX, which is confused by a second dot.
func (n names) take(parts ...string) string {
	const longest = 60
	var pieces []string
	lossy := false
	for _, part := range parts {
		piece := unsafeRun.ReplaceAllString(decimalPoint.ReplaceAllString(strings.ToLower(part), "${1}p$2"), "-")
		lossy = lossy || len(piece) > longest || strings.ContainsFunc(part, func(c rune) bool { return c > unicode.MaxASCII })
		if piece = strings.Trim(piece[:min(len(piece), longest)], "-"); piece != "" {
			pieces = append(pieces, piece)
		}
	}
	// A sum of what was dropped keeps the name apart, whichever other figures there are.
	if lossy || device.MatchString(strings.Join(pieces, "-")) {
		pieces = append(pieces, fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(strings.Join(parts, "\n")))))
	}
	name := strings.Join(pieces, "-")
	// No name has two hyphens in a row but for this.
	if n[name]++; n[name] > 1 {
		name = fmt.Sprintf("%s--%d", name, n[name])
	}
	return "figures/" + name
}
