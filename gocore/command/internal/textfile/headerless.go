package textfile

import (
	"slices"
	"strings"
)

// ParseRows reads a table that has no header, or a header with unknown names. The result's Header is the line above
// the rows, if that line has as many cells as they have and contains no number.
func ParseRows(text string, maxRows int) (Table, error) {
	table := Table{separator: separatorOf(text)}
	if _, err := table.readRows(text, maxRows); err != nil {
		return table, err
	}
	table.dropTitle()
	return table, nil
}

// separatorOf guesses the separator from the second half of the first lines, which lies below any title.
func separatorOf(text string) rune {
	var sample []string
	for _, line := range Lines(text) {
		if strings.Trim(line, ",;| \t") == "" || len(line) > maxRowBytes {
			continue
		}
		sample = append(sample, line)
		if len(sample) == 2*maxTitleLines {
			break
		}
	}
	sample = sample[len(sample)/2:]
	for _, separator := range ";\t|," {
		count := 0
		for _, line := range sample {
			if separates(line, separator) {
				count++
			}
		}
		if 2*count > len(sample) {
			return separator
		}
	}
	return ' '
}

func separates(line string, separator rune) bool {
	if cells, err := split(line, separator); err != nil || len(trim(cells)) < 2 {
		return false
	}
	// In "1,5 2,5" the commas are decimal marks.
	words := strings.Fields(line)
	return separator != ',' || len(words) < 2 || slices.ContainsFunc(words, func(word string) bool {
		return strings.Contains(word, ",") && (!IsNumber(word) || word[0] == ',' || word[len(word)-1] == ',')
	})
}

// count returns how many cells are words, and how many are numbers or angles.
func (r Row) count() (words, numbers int) {
	for _, cell := range r.Cells {
		switch {
		case IsNumber(cell), strings.Contains(cell, "°") && strings.ContainsAny(cell, "0123456789"):
			numbers++
		case cell != "":
			words++
		}
	}
	return words, numbers
}

// dropTitle removes the leading rows that cannot be data. Such a row has more words than a typical row, and no
// later row repeats its names.
func (t *Table) dropTitle() {
	if len(t.Rows) == 0 {
		return
	}
	typical := t.Rows[len(t.Rows)-1-min(maxTitleLines, (len(t.Rows)-1)/4)]
	typicalWords, typicalNumbers := typical.count()
	for range maxTitleLines {
		first := t.Rows[0]
		words, numbers := first.count()
		// A name that contains a space also adds words, but its row ends in numbers like the other rows.
		_, lastNumbers := Row{Cells: first.Cells[max(0, len(first.Cells)-typicalNumbers):]}.count()
		oddShape := len(first.Cells) != len(typical.Cells) && (typicalNumbers == 0 || lastNumbers < typicalNumbers)
		isTitle := words > typicalWords && (numbers == 0 || oddShape) || numbers == 0 && len(first.Cells) == 1
		if !isTitle || first.Line == typical.Line || len(first.Cells) > 1 && t.FirstNamesRecur() {
			return
		}
		t.Header, t.Rows = Row{}, t.Rows[1:]
		if numbers == 0 && len(first.Cells) == len(typical.Cells) {
			t.Header = first
		}
	}
}

// FirstNamesRecur reports whether a word in the first two cells of the first row also appears in the first two
// cells of another row. Such a word names a node, and not a column.
func (t *Table) FirstNamesRecur() bool {
	first := t.Rows[0]
	for column := range 2 {
		name := first.Cell(column)
		if name != "" && !IsNumber(name) && slices.ContainsFunc(t.Rows[1:], func(row Row) bool {
			return row.Cell(0) == name || row.Cell(1) == name
		}) {
			return true
		}
	}
	return false
}
