package textfile

import (
	"slices"
	"strings"
)

// ParseRows reads a table whose header, if it has one, is not known. The result's
// Header is the line above the rows if that is as wide as they are and names no number.
func ParseRows(text string, most int) (Table, error) {
	table := Table{separator: separatorOf(text)}
	if _, err := table.readRows(text, most); err != nil {
		return table, err
	}
	table.dropTitle()
	return table, nil
}

// separatorOf goes by the later half of the first lines, which is below any title.
func separatorOf(text string) rune {
	var sample []string
	for _, line := range Lines(text) {
		if strings.Trim(line, ",;| \t") == "" || len(line) > longestRow {
			continue
		}
		if sample = append(sample, line); len(sample) == 2*longestTitle {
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

// count returns how many cells are words, and how many have a number's digits.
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

// dropTitle removes the first rows for as long as they cannot be data: they are
// wordier than a row from the middle, and no row below has their names.
func (t *Table) dropTitle() {
	if len(t.Rows) == 0 {
		return
	}
	usual := t.Rows[len(t.Rows)-1-min(longestTitle, (len(t.Rows)-1)/4)]
	usualWords, usualNumbers := usual.count()
	for range longestTitle {
		first := t.Rows[0]
		words, numbers := first.count()
		// A name with a space in it is wordy too, but its row ends as the others do.
		_, lastNumbers := Row{Cells: first.Cells[max(0, len(first.Cells)-usualNumbers):]}.count()
		oddShape := len(first.Cells) != len(usual.Cells) && (usualNumbers == 0 || lastNumbers < usualNumbers)
		isTitle := words > usualWords && (numbers == 0 || oddShape) || numbers == 0 && len(first.Cells) == 1
		if !isTitle || first.Line == usual.Line || len(first.Cells) > 1 && t.FirstNamesRecur() {
			return
		}
		t.Header, t.Rows = Row{}, t.Rows[1:]
		if numbers == 0 && len(first.Cells) == len(usual.Cells) {
			t.Header = first
		}
	}
}

// FirstNamesRecur reports whether a word in the first row's first two cells is
// in those of another row. Then it names a node, and not a column.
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
