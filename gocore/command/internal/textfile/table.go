package textfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// ErrNoHeader means that no line of the text matches the wanted header.
var ErrNoHeader = errors.New("no header")

const (
	// The most lines above a header, and in one cell.
	maxTitleLines, maxCellLines = 200, 20
	// maxRowBytes is far more than a spreadsheet's row needs.
	maxRowBytes = 1 << 20
)

// Table is a header and the rows below it. Cells have no space around them.
type Table struct {
	Header    Row
	Rows      []Row
	separator rune
}

// Row is a line that is neither blank nor a comment.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns a column's cell, or "" if the row ends before it.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// HasHeader reports whether ParseTable would find a header.
func HasHeader(text string, isHeader func(cells []string) bool) bool {
	return findHeader(text, isHeader).Header.Line > 0
}

// ParseTable finds the line that isHeader accepts, with any common separator, and reads up to maxRows rows below
// it. Lines above the header are skipped as a title.
func ParseTable(text string, maxRows int, isHeader func(cells []string) bool) (Table, error) {
	table := findHeader(text, isHeader)
	if table.Header.Line == 0 {
		return table, ErrNoHeader
	}
	for range table.Header.Line {
		_, text, _ = strings.Cut(text, "\n")
	}
	widest, err := table.readRows(text, maxRows)
	if err == nil {
		err = table.fitHeader(widest)
	}
	return table, err
}

func findHeader(text string, isHeader func([]string) bool) Table {
	lines := strings.SplitN(text, "\n", maxTitleLines)
	var table Table
	for i, line := range lines[:min(len(lines), maxTitleLines-1)] {
		// numpy and gnuplot write the header as a comment, so comments are candidates too. A title may also look
		// like a header, so the last match before the data wins.
		if cells, separator := splitHeader(line, isHeader); cells != nil {
			table = Table{Header: Row{i + 1, cells}, separator: separator}
		} else if table.Header.Line > 0 && strings.ContainsAny(line, "0123456789") && !isComment(line) {
			break
		}
	}
	return table
}

func isComment(line string) bool { return strings.HasPrefix(strings.TrimLeft(line, " \t"), "#") }

var (
	// unitAfterSpace matches the gap in "x (m)", which does not end a cell between spaces.
	unitAfterSpace = regexp.MustCompile(`[ \t]+([(\[])`)
	metres         = regexp.MustCompile(`(?i)^[(\[]\s*(m|metres|meters)\s*[)\]]$`)
)

// hasWords is a quick test that avoids searching long lines of numbers for column names.
func hasWords(line string) bool {
	return strings.ContainsFunc(line, func(c rune) bool { return unicode.IsLetter(c) && c != 'e' && c != 'E' })
}

func splitHeader(line string, isHeader func([]string) bool) ([]string, rune) {
	if len(line) > maxRowBytes || !hasWords(line) {
		return nil, 0
	}
	line = strings.TrimLeft(line, " ")
	for _, separator := range ",;\t| " {
		if separator == ' ' {
			line = unitAfterSpace.ReplaceAllString(line, "$1")
		}
		// Right before a separator, # may name a column of row numbers: see fitHeader.
		names := line
		if !strings.HasPrefix(line, "#"+string(separator)) {
			names = strings.TrimPrefix(line, "#")
		}
		if cells, err := split(names, separator); err == nil && isHeader(trim(cells)) {
			return trim(cells), separator
		}
	}
	return nil, 0
}

// fitHeader decides whether a leading # starts a comment or names a column, and checks that the cells of each row
// line up with the header.
func (t *Table) fitHeader(widest int) error {
	// A tab may stand between a name and its unit, which then has no cells below it.
	if names := slices.DeleteFunc(slices.Clone(t.Header.Cells), metres.MatchString); t.separator == '\t' && widest <= len(names) {
		t.Header.Cells = names
	}
	if t.Header.Cells[0] == "#" && widest < len(t.Header.Cells) {
		t.Header.Cells = t.Header.Cells[1:]
	}
	for _, row := range t.Rows {
		// With spaces as separators, there is no way to know which cell is missing.
		if t.separator == ' ' && len(row.Cells) != len(t.Header.Cells) {
			return fmt.Errorf("line %d has %d cells, and the header %d: separate them with commas", row.Line, len(row.Cells), len(t.Header.Cells))
		}
	}
	return nil
}
