package textfile

import (
	"fmt"
	"iter"
	"regexp"
	"strings"
)

// isBlank also accepts the fence around a block that was pasted from Markdown.
func isBlank(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || strings.HasPrefix(line, "```") && strings.Trim(line[3:], "abcdefghijklmnopqrstuvwxyz") == ""
}

// Lines yields the number and the trimmed text of each line that is neither blank
// nor a comment.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, rest := 1, text; rest != ""; number++ {
			var line string
			line, rest, _ = strings.Cut(rest, "\n")
			line = strings.TrimSpace(line)
			if isBlank(line) || isComment(line) {
				continue
			}
			if !yield(number, line) {
				return
			}
		}
	}
}

// MapLines returns the text with each line changed. Lines keep their numbers.
func MapLines(text string, change func(line string) string) string {
	var changed strings.Builder
	changed.Grow(len(text))
	for more := true; more; {
		var line string
		line, text, more = strings.Cut(text, "\n")
		changed.WriteString(change(line))
		if more {
			changed.WriteByte('\n')
		}
	}
	return changed.String()
}

// PlainComments reduces all comments to one kind: a whole line that starts with #. It rewrites lines that start
// with % or //, and removes comments at the end of a line.
func PlainComments(text string) string {
	return MapLines(text, func(line string) string {
		start := strings.TrimLeft(line, " \t")
		if strings.HasPrefix(start, "%") || strings.HasPrefix(start, "//") {
			return "#" + strings.TrimLeft(start, "%/")
		}
		// With no space after it, # is part of a name such as "room #4".
		for _, mark := range []string{" # ", "\t# ", " // "} {
			if before, _, found := strings.Cut(line, mark); found && strings.TrimSpace(before) != "" && strings.Count(before, `"`)%2 == 0 {
				line = before
			}
		}
		return line
	})
}

// CheckErrorCells returns an error for a row that starts with a spreadsheet's error value, such as #N/A. Such a row
// would otherwise be skipped as a comment.
func CheckErrorCells(text string) error {
	for number := 1; text != ""; number++ {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		if !isComment(line) {
			continue
		}
		if match := errorCell.FindStringSubmatch(line); match != nil {
			return fmt.Errorf("line %d starts with %s, a spreadsheet's error: correct the cell, or remove the row", number, match[1])
		}
	}
	return nil
}

var errorCell = regexp.MustCompile(`^\s*(#(?:N/A|NV|DIV/0!|[A-Z]+[!?]))\s*[,;|\t ]\s*\S`)
