package topology

import (
	"math"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// survey is what one column of a table with no header looks like.
type survey struct {
	// words is whether half of its cells or more are no numbers. Fewer are typing errors.
	words bool
	// labels holds its numbers if each could name a node: none has a sign or a fraction.
	labels []int64
	// axis is latColumn or lonColumn if its first cell has a hemisphere.
	axis string
	// angles is whether that has a hemisphere or a degree sign.
	angles bool
}

func surveyOf(rows []textfile.Row, place int) survey {
	var s survey
	first := rows[0].Cell(place)
	// N1 and E2 are names.
	if parts := angleParts(first); parts != nil && strings.ContainsAny(first, ".,°º˚") && !textfile.IsNumber(first) {
		s.axis, s.angles = axisOfAngle(parts), true
	}
	words, measures := 0, false
	for _, row := range rows {
		cell := row.Cell(place)
		if cell != "" && !textfile.IsNumber(cell) {
			words++
		} else if number, ok := textfile.Number(cell); ok && number >= 0 && number < 1e18 && number == math.Trunc(number) {
			s.labels = append(s.labels, int64(number))
		} else if cell != "" {
			measures = true
		}
	}
	if s.words = 2*words >= len(rows) && !s.angles; s.words || measures || len(s.labels) == 0 {
		s.labels = nil
	}
	return s
}

// counts reports whether a column numbers the rows, from 0 or 1.
func (s survey) counts() bool {
	for i, label := range s.labels {
		if s.labels[0] > 1 || label != s.labels[0]+int64(i) {
			return false
		}
	}
	return len(s.labels) > 1
}

// formGraph reports whether pairs use each number from 0 or 1 up, and connect them
// all. Points do not, but for a line along an axis, or a grid, which has a point such as 1,1.
func formGraph(a, b []int64) bool {
	if len(a) < 3 || len(a) != len(b) || slices.Min(a) == slices.Max(a) || slices.Min(b) == slices.Max(b) {
		return false
	}
	lowest, highest := min(slices.Min(a), slices.Min(b)), max(slices.Max(a), slices.Max(b))
	if lowest > 1 || highest-lowest > int64(len(a)) || highest-lowest < 3 {
		return false
	}
	group := make([]int64, highest+1)
	for i := range group {
		group[i] = int64(i)
	}
	root := func(i int64) int64 {
		for ; group[i] != i; i = group[i] {
			group[i] = group[group[i]]
		}
		return i
	}
	groups := highest - lowest + 1
	for i := range a {
		if a[i] == b[i] {
			return false
		}
		if p, q := root(a[i]), root(b[i]); p != q {
			group[p], groups = q, groups-1
		}
	}
	return groups == 1
}

// scatter reports whether pairs of whole numbers make no sense as links: hardly
// any two meet, or they are a grid in round numbers from the origin.
func scatter(a, b []int64) bool {
	if len(a) != len(b) {
		return false
	}
	round, hasOrigin := true, false
	for i := range a {
		round, hasOrigin = round && a[i]%5 == 0 && b[i]%5 == 0, hasOrigin || a[i] == 0 && b[i] == 0
	}
	values := slices.Concat(a, b)
	slices.Sort(values)
	values = slices.Compact(values)
	sparse := len(a) >= 2*rowsToTrust && 2*len(values) > 3*len(a) && values[len(values)-1]-values[0] > int64(2*len(values))
	return round && hasOrigin || sparse
}
