package report

import (
	"bytes"
	"cmp"
	"io"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// Write gives save the tables, the web page and the figures of a report, by their paths in
// the results folder. The tables are saved even if a figure cannot be drawn.
func Write(report *results.Report, save func(files map[string][]byte) error) error {
	files := map[string][]byte{}
	for name, write := range map[string]func(io.Writer) error{
		"results.txt": report.WriteTable, "results.csv": report.WriteCSV, "results.json": report.WriteJSON,
		"runs.csv": report.WriteRunsCSV, "runs.json": report.WriteRunsJSON, "differences.csv": report.WriteDifferencesCSV,
	} {
		var content bytes.Buffer
		if err := write(&content); err != nil {
			return err
		}
		if content.Len() > 0 {
			files[name] = content.Bytes()
		}
	}
	undrawn := Render(report, func(name string, content []byte) error {
		files[name] = content
		return nil
	})
	return cmp.Or(save(files), undrawn)
}
