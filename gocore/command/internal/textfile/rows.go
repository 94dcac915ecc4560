package textfile

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// split returns the cells of one record.
func split(text string, separator rune) ([]string, error) {
	if separator != ' ' && !strings.Contains(text, `"`) {
		return strings.Split(text, string(separator)), nil
	}
	// strings.Fields is only used for plain ASCII, because it also splits at rare kinds of space that belong to a
	// cell.
	if !strings.ContainsAny(text, "\"\v\f") && !strings.ContainsFunc(text, func(c rune) bool { return c > unicode.MaxASCII }) {
		return strings.Fields(text), nil
	}
	if separator == ' ' {
		text = strings.ReplaceAll(text, "\t", " ")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	reader.LazyQuotes, reader.TrimLeadingSpace = true, separator != '\t'
	return reader.Read()
}

// trim removes the space around each cell, and the empty cells at the end.
func trim(cells []string) []string {
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// readRows reads the text below the header, and returns the width of its widest row.
func (t *Table) readRows(text string, maxRows int) (widest int, err error) {
	for line := t.Header.Line + 1; text != ""; line++ {
		row, record := Row{Line: line}, ""
		record, text, _ = strings.Cut(text, "\n")
		if isBlank(record) || t.isComment(record) {
			continue
		}
		for len(record) <= maxRowBytes && t.endsInsideQuotes(record) {
			line++
			if text == "" || line-row.Line > maxCellLines+1 {
				return 0, fmt.Errorf("line %d opens a quote that is never closed: close it, or remove it", row.Line)
			}
			var more string
			more, text, _ = strings.Cut(text, "\n")
			record += "\n" + more
		}
		if len(record) > maxRowBytes {
			return 0, fmt.Errorf("line %d is longer than %d MB: give each row a line of its own", row.Line, maxRowBytes>>20)
		}
		cells, err := split(record, t.separator)
		if err != nil {
			return 0, fmt.Errorf("line %d: %w", row.Line, err)
		}
		row.Cells = trim(cells)
		switch {
		case len(row.Cells) == 0:
		case slices.Equal(row.Cells, t.Header.Cells): // a repeated header, where two files were joined
		case t.Header.Line > 0 && len(row.Cells) > len(t.Header.Cells):
			return 0, fmt.Errorf("line %d has %d cells, and the header %d: put quotes around a cell that holds %q",
				row.Line, len(row.Cells), len(t.Header.Cells), t.separator)
		case len(t.Rows) == maxRows:
			return 0, fmt.Errorf("line %d is past the limit of %d rows: use a part of the network", row.Line, maxRows)
		default:
			t.Rows = append(t.Rows, row)
			widest = max(widest, t.width(cells))
		}
	}
	return widest, nil
}

// width counts the cells of a row. Empty cells at the end count too, unless the separator is a space.
func (t *Table) width(cells []string) int {
	if t.separator == ' ' {
		return len(trim(cells))
	}
	return len(cells)
}

// isComment distinguishes a comment from a row whose first cell is a name such as #12.
func (t *Table) isComment(line string) bool {
	if !isComment(line) {
		return false
	}
	first, _, isRow := strings.Cut(strings.TrimSpace(line), string(t.separator))
	return !isRow || !numberedName.MatchString(first)
}

var numberedName = regexp.MustCompile(`^#[0-9]+$`)

// endsInsideQuotes reports whether a quoted cell continues on the next line. The check is made here because
// encoding/csv would read the rest of the file into a cell whose quote is never closed.
func (t *Table) endsInsideQuotes(record string) bool {
	if !strings.Contains(record, `"`) {
		return false
	}
	quoted, inside, atStart := false, false, true
	for _, c := range record {
		switch {
		case c == '"' && (atStart || quoted):
			quoted, inside, atStart = true, !inside, false
		case c == t.separator && !inside:
			quoted, atStart = false, true
		case c != ' ':
			atStart = false
		}
	}
	return inside
}
