package store

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/hopbridge/hopbridge/gocore/command/internal/envelope"
	"github.com/hopbridge/hopbridge/gocore/command/internal/report"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// Each sample folder was written by the release that introduced its format. Never regenerate a sample.
func sampleOf(version int) string { return filepath.Join("testdata", fmt.Sprint("format-", version)) }

func TestEveryFormatStillGivesItsReport(t *testing.T) {
	for version := 1; version <= formatVersion; version++ {
		outline, stored, err := Open(sampleOf(version))
		check(t, err)
		gathered := results.Gather(outline, stored.Find)
		var table strings.Builder
		check(t, gathered.WriteTable(&table), report.Write(gathered, lockedStore(t).SaveReport))
		text := strings.Join(strings.Fields(table.String()), " ")
		for _, want := range []string{"0 greedy 93.8 ±79.4 1.00 ±0.00 4 no-route", "0.6 vrr 7.8 ±59.6 1.12 ±1.59 50 no-route, 9 link-failed", "REPRODUCED: VRR delivers all."} {
			if !strings.Contains(text, want) {
				t.Errorf("format %d lacks %q:\n%s", version, want, &table)
			}
		}
	}
}

// The decoder silently ignores a stored field whose tag has been renamed.
func TestNoStoredFieldIsIgnored(t *testing.T) {
	runs, _ := filepath.Glob(filepath.Join(sampleOf(formatVersion), "runs", "*", "*.msgpack"))
	for _, path := range runs {
		checkAllFieldsRead(t, path, runFormat, new(Record))
	}
	checkAllFieldsRead(t, filepath.Join(sampleOf(formatVersion), outlineFile), studyFormat, new(results.Outline))
	if len(runs) != 8 {
		t.Errorf("found %d runs", len(runs))
	}
}

func checkAllFieldsRead(t *testing.T, path string, format envelope.Format, typed any) {
	t.Helper()
	var stored, kept any
	check(t, format.Read(path, &stored), format.Read(path, typed))
	again, err := msgpack.Marshal(typed)
	check(t, err, msgpack.Unmarshal(again, &kept))
	checkKept(t, path, stored, kept)
}

func checkKept(t *testing.T, where string, stored, kept any) {
	t.Helper()
	switch stored := stored.(type) {
	case map[string]any:
		fields, _ := kept.(map[string]any)
		for name, value := range stored {
			checkKept(t, where+"."+name, value, fields[name])
		}
	case []any:
		list, _ := kept.([]any)
		if len(list) != len(stored) {
			t.Fatalf("%s has %d elements of %d", where, len(list), len(stored))
		}
		for i, value := range stored {
			checkKept(t, fmt.Sprint(where, ".", i), value, list[i])
		}
	default:
		if fmt.Sprint(stored) != fmt.Sprint(kept) {
			t.Errorf("%s is %v, and was read as %v", where, stored, kept)
		}
	}
}
