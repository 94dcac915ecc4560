package report

import (
	"bytes"
	"cmp"
	"io"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// Write calls save with a report's tables, web page and figures, keyed by their paths in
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
	drawErr := Render(report, func(name string, content []byte) error {
		files[name] = content
		return nil
	})
	return cmp.Or(save(files), drawErr)
}
