package latex

import (
	"slices"
	"strings"
	"testing"
)

func TestEscape(t *testing.T) {
	for words, want := range map[string]string{
		`5% of a_b & $x #1`: `5\% of a\_b \& $\$$x \#1`,
		`\input{x}^^5c~`:    `\textbackslash{}input\{x\}\textasciicircum{}\textasciicircum{}5c\textasciitilde{}`,
		"a\n\nb\x00\x7f":    "a  b  ",
		"no-route --out":    "no-route -{}-out",
		"Zu\u0308rich í":    `Z\"{u}rich \'{\i}`,
		"ðЖα東":              `\hopbridgeletter{T1}{ð}{[U+00F0]}\hopbridgeletter{T2A}{Ж}{[U+0416]}\hopbridgeletter{LGR}{α}{$\alpha$}\hopbridgeletter{T1}{東}{[U+6771]}`,
		"\xff\u202e":        "{}[U+FFFD]{}[U+202E]",
	} {
		if got := escape(words); got != want {
			t.Errorf("%q gives %s, want %s", words, got, want)
		}
	}
}

func TestLongTableIsCutBetweenGroups(t *testing.T) {
	group := slices.Repeat([][]string{{"[a]", "1", " ±2"}}, 5)
	got := string(Table{Headings: []string{"Name", "Ж"}, Names: 1, Groups: slices.Repeat([][][]string{group}, 8)}.Bytes())
	parts := strings.Split(got, `\begin{tabular}{@{}lr@{}l@{}}`)
	if len(parts) != 3 || strings.Count(parts[1], `{}[a] & 1 & \,$\pm$2 \\`) != 35 || strings.Count(parts[2], "[a]") != 5 || !strings.Contains(parts[0], letterMacro) {
		t.Errorf("got\n%s", got)
	}
}
