package simulator

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestReadLinesSeparatesResultsFromTheLog(t *testing.T) {
	const nodes = 100_000
	var log strings.Builder
	var times []routing.Time
	got, err := ReadLines(strings.NewReader("hello\nhopbridge:at 5\nopen hopbridge:at 7\r\nhopbridge: warning\n"+
		"hopbridge:delivered 9 1\nhopbridge:route 0 2\nhopbridge:lost no-route\nhopbridge:under-way\n"+
		"hopbridge:load"+strings.Repeat(" 3", nodes)+"\nhopbridge:radio 1 2 0.5\nhopbridge:deaths 4 6\nhopbridge:totals 1 2 3 4\nbye"),
		func(now routing.Time) { times = append(times, now) }, &log)
	want := Outcome{
		Fates:        []Fate{{Delivered: true, Arrived: 9, Hops: 1, Route: []int{0, 2}}, {Lost: routing.NoRoute}, {}},
		WarmUpFrames: 1, Frames: 2, Bytes: 3, Duplicates: 4,
		Load: slices.Repeat([]int{3}, nodes), Radio: &Radio{1, 2, 0.5}, Deaths: []routing.Time{4, 6},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%v: %+v", err, got.Fates)
	}
	if log.String() != "hello\nopen hopbridge: warning\nbye" || !slices.Equal(times, []routing.Time{5, 7}) {
		t.Errorf("the log is %q, and the times %v", &log, times)
	}
}

func TestReadLinesRejectsDamagedOutput(t *testing.T) {
	const totals = "hopbridge:totals 1 2 3 4\n"
	for text, isTruncated := range map[string]bool{
		"": true, totals[:len(totals)-1]: true,
		"hopbridge:totals 1 2\n": false, "hopbridge:route 1\n" + totals: false, "hopbridge:load 1 x\n" + totals: false,
	} {
		if _, err := ReadLines(strings.NewReader(text), nil, &strings.Builder{}); err == nil || errors.Is(err, ErrNoTotals) != isTruncated {
			t.Errorf("%q: %v", text, err)
		}
	}
}
