// Package latex writes tables for a paper, which need only the package booktabs.
package latex

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// Table is a table whose strings are all plain text, not LaTeX.
type Table struct {
	Headings []string
	// Names is the number of columns on the left that hold names instead of numbers.
	Names int
	// Groups are groups of rows, separated by space. After its names, a row has two cells for each heading, so that
	// digits line up: the number, and the text after it. The rows of a group differ only in their last name.
	Groups [][][]string
	Notes  []string
}

// rowsPerPage is the number of rows that fit on a page below the headings.
const rowsPerPage = 36

// Bytes returns a file for \input. A long table is split into several, because TeX limits the size of a table.
func (t Table) Bytes() []byte {
	var body bytes.Buffer
	rows := 0
	end := func() { body.WriteString("\\bottomrule\n\\end{tabular}\\par\\smallskip\n") }
	begin := func() {
		fmt.Fprintf(&body, "\\noindent\\begin{tabular}{@{}%s%s@{}}\n\\toprule\n", strings.Repeat("l", t.Names), strings.Repeat("r@{}l", len(t.Headings)-t.Names))
		var headings []string
		for i, heading := range t.Headings {
			if i < t.Names {
				headings = append(headings, stacked(heading, "l"))
			} else {
				headings = append(headings, `\multicolumn{2}{c}{`+stacked(heading, "c")+`}`)
			}
		}
		fmt.Fprintf(&body, "%s \\\\\n\\midrule\n", strings.Join(headings, " & "))
		rows = 0
	}
	begin()
	for _, group := range t.Groups {
		for part := range slices.Chunk(group, rowsPerPage) {
			if rows+len(part) > rowsPerPage {
				end()
				begin()
			} else if rows > 0 && len(part) > 1 {
				body.WriteString("\\addlinespace\n")
			}
			for r, row := range part {
				cells := make([]string, len(row))
				for i, cell := range row {
					if r == 0 || i >= t.Names-1 {
						cells[i] = escape(cell)
					}
					// TeX skips a space at the start of a cell.
					if strings.HasPrefix(cells[i], " ") {
						cells[i] = `\,` + cells[i][1:]
					}
				}
				// The braces keep a bracket or a star from being taken for an argument.
				fmt.Fprintf(&body, "{}%s \\\\\n", strings.Join(cells, " & "))
			}
			rows += len(part)
		}
	}
	end()
	for _, note := range t.Notes {
		fmt.Fprintf(&body, "\\noindent{\\footnotesize %s\\par}\n", escape(note))
	}
	start := "% Needs \\usepackage{booktabs}.\n"
	if bytes.Contains(body.Bytes(), []byte(`\hopbridgeletter`)) {
		start += letterMacro
	}
	return append([]byte(start), body.Bytes()...)
}

// stacked sets a heading in short lines, so that a column is no wider than its numbers.
func stacked(heading, alignment string) string {
	var lines []string
	for _, word := range strings.Fields(heading) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < 11 {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i := range lines {
		lines[i] = escape(lines[i])
	}
	if len(lines) < 2 {
		return strings.Join(lines, "")
	}
	return `\begin{tabular}[b]{@{}` + alignment + `@{}}` + strings.Join(lines, `\\{}`) + `\end{tabular}`
}
