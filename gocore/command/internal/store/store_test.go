package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/envelope"
	"github.com/hopbridge/hopbridge/gocore/command/internal/report"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

func lockedStore(t testing.TB) *Store {
	t.Helper()
	s, err := Lock(t.TempDir())
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func check(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func nameOf(number int) string { return fmt.Sprintf("%02x%030x", number%256, number) }

// recordOf returns a record that is as large as the record of a real run.
func recordOf(number int) Record {
	run := &results.Run{
		Counts: results.Counts{Sent: 100, Delivered: 97, Losses: map[string]int{"no-route": 1, "loop": 1, "queue-full": 1}}, Values: map[string]float64{},
	}
	for i, metric := range results.Metrics() {
		run.Values[metric.Name] = float64((number*(i+3))%97) / 97
	}
	for i := range 30 {
		run.Timeline = append(run.Timeline, results.Bin{Middle: float64(i), Sent: 9, WithPath: 9, Delivered: number % 10, Stretch: 1.5})
	}
	for i := range results.LoadSteps + 1 {
		run.Load = append(run.Load, float64(i+number%7))
	}
	return Record{Name: nameOf(number), Scenario: map[string]any{"nodes": 50.0, "traffic": "flows"}, Run: run}
}

// outlineOf has four protocols at each of 25 points.
func outlineOf(runs int) *results.Outline {
	e := results.ExperimentOutline{Seeds: runs / 100, Swept: []results.Axis{{Key: "nodes", Label: "Nodes"}}}
	e.Protocols = []results.Protocol{{Label: "a"}, {Label: "b"}, {Label: "c"}, {Label: "d"}}
	for i := range 25 {
		point := results.PointOutline{Values: map[string]any{"nodes": float64(10 + i)}, Runs: make([][]string, 4)}
		for run := range 4 * e.Seeds {
			point.Runs[run%4] = append(point.Runs[run%4], nameOf(i*4*e.Seeds+run))
		}
		e.Points = append(e.Points, point)
	}
	return &results.Outline{Experiments: []results.ExperimentOutline{e}}
}

func TestTheSameRunHasTheSameBytes(t *testing.T) {
	first, err := runFormat.Encode(recordOf(1))
	for range 20 {
		if again, _ := runFormat.Encode(recordOf(1)); err != nil || !bytes.Equal(first, again) {
			t.Fatalf("the bytes differ (%v)", err)
		}
	}
}

func TestNoDamageGoesUnnoticed(t *testing.T) {
	whole, err := runFormat.Encode(recordOf(1))
	check(t, err)
	want := fmt.Sprint(*recordOf(1).Run)
	for i := range whole {
		flipped := bytes.Clone(whole)
		flipped[i] ^= 1 << (i % 8)
		// A flip in the name of one of the envelope's fields changes no result.
		var record Record
		if runFormat.Decode(whole[:i], &record) == nil || runFormat.Decode(flipped, &record) == nil && fmt.Sprint(*record.Run) != want {
			t.Fatalf("damage at byte %d was not noticed", i)
		}
	}
}

func TestFindSaysWhyThereIsNoRun(t *testing.T) {
	s := lockedStore(t)
	newer, err := envelope.Format{Name: runFormat.Name, Version: formatVersion + 1}.Encode(nil)
	misplaced, _ := runFormat.Encode(recordOf(9))
	check(t, err, s.SaveFailure(nameOf(1), errors.New("it hung")), s.Write(runFile(nameOf(2), ".msgpack"), newer),
		s.Write(runFile(nameOf(3), ".msgpack"), []byte("x,y\n")), s.Write(runFile(nameOf(4), ".msgpack"), misplaced))
	for number, want := range []string{"has not been run", "it hung", "use a newer one", "is damaged", "is damaged"} {
		if run, err := s.Find(nameOf(number)); run != nil || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestANewReportRemovesOnlyItsOwnStaleFiles(t *testing.T) {
	s, outline := lockedStore(t), outlineOf(100)
	mine, stale := filepath.Join(s.Folder, "figures", "mine.svg"), filepath.Join(s.Folder, "figures", "*stretch*")
	save := func() int {
		check(t, report.Write(results.Gather(outline, func(string) (*results.Run, error) { return recordOf(1).Run, nil }), s.SaveReport))
		found, _ := filepath.Glob(stale)
		return len(found)
	}
	outline.Experiments[0].ChosenMetrics = []string{"stretch"}
	before := save()
	check(t, os.WriteFile(mine, nil, 0o666))
	outline.Experiments[0].ChosenMetrics = []string{"hops"}
	after := save()
	if _, err := os.Stat(mine); err != nil || after >= before {
		t.Errorf("%d figures became %d (%v)", before, after, err)
	}
}

// BenchmarkGather reads stored runs, and writes every table and figure of their report.
func BenchmarkGather(b *testing.B) {
	var smaller float64
	for _, runs := range []int{10_000, 100_000} {
		s := lockedStore(b)
		check(b, s.SaveOutline(outlineOf(runs)))
		for number := range runs {
			data, err := runFormat.Encode(recordOf(number))
			path := filepath.Join(s.Folder, runFile(nameOf(number), ".msgpack"))
			check(b, err, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666))
		}
		b.Run(fmt.Sprint(runs, "_runs"), func(b *testing.B) {
			for range b.N {
				outline, stored, err := Open(s.Folder)
				check(b, err)
				gathered := results.Gather(outline, stored.Find)
				check(b, report.Write(gathered, s.SaveReport))
				if gathered.Experiments[0].Failures != nil {
					b.Fatal(gathered.Experiments[0].Failures[0])
				}
			}
			if seconds := b.Elapsed().Seconds() / float64(b.N); runs == 10_000 {
				smaller = seconds
			} else if smaller > 0 {
				b.ReportMetric(seconds/smaller, "times_10000")
			}
		})
	}
}
