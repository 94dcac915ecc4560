package store

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// FuzzRead gives arbitrary bytes to the reader, with and without a valid envelope, and makes a report from the result.
func FuzzRead(f *testing.F) {
	record, _ := msgpack.Marshal(recordOf(0))
	whole, _ := runFormat.Encode(recordOf(0))
	f.Add(record)
	f.Add(whole)
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, data []byte) {
		var bare Record
		_ = runFormat.Decode(data, &bare)
		path := filepath.Join(folder, "runs", nameOf(0)[:2], nameOf(0)+".msgpack")
		check(t, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, runFormat.Wrap(data), 0o644))
		report := results.Gather(outlineOf(1), Reader(folder).Find)
		check(t, report.WriteTable(io.Discard), report.WriteCSV(io.Discard))
	})
}
