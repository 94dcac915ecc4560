package results

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"strings"
)

// WriteCSV writes a row for each protocol at each point.
func (r *Report) WriteCSV(w io.Writer) error { return writeCSV(w, r.resultRows) }

// WriteRunsCSV writes a row for each run.
func (r *Report) WriteRunsCSV(w io.Writer) error { return writeCSV(w, r.runRows) }

// WriteDifferencesCSV writes the paired differences between protocols.
func (r *Report) WriteDifferencesCSV(w io.Writer) error { return writeCSV(w, r.differenceRows) }

func writeCSV(w io.Writer, rows iter.Seq[row]) error {
	writer := csv.NewWriter(w)
	var cells []string
	for line := range rows {
		if cells == nil {
			for _, f := range line {
				cells = append(cells, csvCell(f.name))
			}
			_ = writer.Write(cells) // writer.Error returns any error
		}
		for i, f := range line {
			cells[i] = csvCell(f.value)
		}
		_ = writer.Write(cells) // writer.Error returns any error
	}
	writer.Flush()
	return writer.Error()
}

// formulaEscaper keeps a spreadsheet that splits cells at semicolons from reading text as a formula.
var formulaEscaper = strings.NewReplacer(";=", ";'=", ";+", ";'+", ";-", ";'-", ";@", ";'@")

func csvCell(value any) string {
	switch value := value.(type) {
	case *float64:
		if value == nil {
			return ""
		}
		return ValueText(*value)
	case string:
		text := formulaEscaper.Replace(OneLine(value))
		if strings.IndexAny(text, "=+-@") == 0 {
			return "'" + text
		}
		return text
	case nil, float64:
		return ValueText(value)
	}
	return fmt.Sprint(value)
}
