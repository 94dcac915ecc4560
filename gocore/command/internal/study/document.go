package study

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// These limits are far above what a real study needs.
const maxStudyBytes, maxNesting = 1 << 20, 20

// readDocument returns a TOML file's values, each with its line.
func readDocument(path string) (value, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return value{}, err
	}
	if len(text) > maxStudyBytes {
		return value{}, fmt.Errorf("%s is larger than %d MB, the limit for a study: give a file of nodes with --nodes", path, maxStudyBytes>>20)
	}
	text = withoutTitle(text)
	content, err := decodeTOML(text)
	if err != nil {
		// A word processor's punctuation is replaced only after a failure, since a title may contain it on purpose.
		repaired := plainPunctuation.Replace(text)
		content, err = decodeTOML(repaired)
		if err != nil {
			return value{}, fmt.Errorf("%s: %w", path, err)
		}
		text = repaired
	}
	return convert(content, value{file: path, line: 1}, "", linesOf(text))
}

var (
	plainPunctuation = strings.NewReplacer("\u201c", `"`, "\u201d", `"`, "\u201e", `"`, "\u00a0", " ", "\u202f", " ", "\u2212", "-")
	// startOfTOML matches a line that looks like a key or a table, even a malformed one.
	startOfTOML = regexp.MustCompile(`(?m)^[^#\n]*=|^\s*\[|^\s*(?i:protocols|simulator|sim|seeds|measures)\s*:`)
	codeFence   = regexp.MustCompile("(?m)^```\\w*[ \t]*$")
	commaNumber = regexp.MustCompile(`=\s*-?[0-9]+,\s*[0-9]`)
)

// withoutTitle blanks any text above the first key, and the Markdown fence around a pasted study.
func withoutTitle(text string) string {
	if strings.HasPrefix(strings.TrimSpace(text), "```") {
		text = codeFence.ReplaceAllString(text, "")
	}
	if start := startOfTOML.FindStringIndex(text); start != nil {
		return strings.Repeat("\n", strings.Count(text[:start[0]], "\n")) + text[start[0]:]
	}
	return text
}

func decodeTOML(text string) (map[string]any, error) {
	if strings.Contains(strings.Join(strings.Fields(text), ""), strings.Repeat("[", maxNesting)) {
		return nil, errors.New("its lists are nested too deeply for a study")
	}
	var content map[string]any
	err := toml.Unmarshal([]byte(text), &content)
	if err == nil {
		return content, nil
	}
	line, problem := 0, strings.TrimPrefix(err.Error(), "toml: ")
	if syntax := (*toml.DecodeError)(nil); errors.As(err, &syntax) {
		line, _ = syntax.Position()
	} else {
		line = firstLineWith(err, text)
	}
	lines := strings.Split(text, "\n")
	badLine := strings.TrimSpace(lines[min(max(line, 1), len(lines))-1])
	switch {
	case commaNumber.MatchString(badLine):
		problem = "write a fraction with a point, as 1.8, and a list in brackets, as [25, 50]"
	case strings.Contains(badLine, `\`):
		problem += ": write a path with / in it, or between 'single quotes'"
	case strings.Contains(problem, "already"):
		problem += ": keep one"
	default:
		problem += `: a study has lines such as seeds = 5 and protocols = ["vrr", "gpsr"], with text in quotes`
	}
	return nil, fmt.Errorf("line %d, %.60q, is not TOML: %s", line, badLine, problem)
}

// firstLineWith finds the line of an error that has no position, such as a duplicate key.
func firstLineWith(err error, text string) int {
	lines := strings.SplitAfter(text, "\n")
	return sort.Search(len(lines), func(count int) bool {
		var ignored map[string]any
		partial := toml.Unmarshal([]byte(strings.Join(lines[:count], "")), &ignored)
		return partial != nil && partial.Error() == err.Error()
	})
}

// linesOf returns the line of each key and table of a valid document, by paths such as "/experiment/0/name".
func linesOf(text string) map[string]int {
	lines, elements := map[string]int{}, map[string]int{}
	var parser unstable.Parser
	parser.Reset([]byte(text))
	section, line, counted := "", 1, 0
	for parser.NextExpression() {
		expression, path := parser.Expression(), ""
		if expression.Kind == unstable.KeyValue {
			path = section
		}
		for keys := expression.Key(); keys.Next(); {
			offset := int(keys.Node().Raw.Offset)
			line += strings.Count(text[counted:offset], "\n")
			counted = offset
			path += "/" + string(keys.Node().Data)
			if lines[path] == 0 {
				lines[path] = line
			}
			if keys.IsLast() && expression.Kind == unstable.ArrayTable {
				elements[path]++
				lines[path+"/"+strconv.Itoa(elements[path]-1)] = line
			}
			if elements[path] > 0 {
				path += "/" + strconv.Itoa(elements[path]-1)
			}
		}
		if expression.Kind != unstable.KeyValue {
			section = path
		}
	}
	return lines
}

// convert turns decoded TOML into values. A value inside brackets has no line of its own, and gets the line of the
// enclosing key.
func convert(content any, v value, path string, lines map[string]int) (value, error) {
	if line := lines[path]; line > 0 {
		v.line = line
	}
	switch content := content.(type) {
	case map[string]any:
		t := table{}
		for _, key := range slices.Sorted(maps.Keys(content)) {
			inner := v
			inner.key = normalizeKey(key)
			element, err := convert(content[key], inner, path+"/"+key, lines)
			if err != nil {
				return v, err
			}
			if earlier, found := t[inner.key]; found {
				return v, element.locate(fmt.Errorf("%s is also on line %d, in another spelling: keep one", key, earlier.line))
			}
			t[inner.key] = element
		}
		return v.with(t), nil
	case []any:
		list := make([]value, len(content))
		for i := range content {
			var err error
			list[i], err = convert(content[i], v, path+"/"+strconv.Itoa(i), lines)
			if err != nil {
				return v, err
			}
		}
		return v.with(list), nil
	case int64:
		return v.with(float64(content)), nil
	case float64, string, bool:
		return v.with(content), nil
	}
	return v, v.errorf("is a date or a time of day: give seconds, or text in quotes")
}
