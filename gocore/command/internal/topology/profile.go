package topology

import (
	"math"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// columnProfile describes the cells of one column, in a table with no header.
type columnProfile struct {
	// words is set if at least half of the cells are not numbers. A smaller share is taken for typing errors.
	words bool
	// labels holds the column's numbers if each could name a node: none is negative or has a fraction.
	labels []int64
	// axis is latColumn or lonColumn if its first cell has a hemisphere.
	axis string
	// angles is set if the first cell has a hemisphere or a degree sign.
	angles bool
}

func profileOf(rows []textfile.Row, index int) columnProfile {
	var s columnProfile
	first := rows[0].Cell(index)
	// An angle needs a decimal mark or a degree sign, because N1 and E2 are names.
	if parts := angleParts(first); parts != nil && strings.ContainsAny(first, ".,°º˚") && !textfile.IsNumber(first) {
		s.axis, s.angles = axisOfAngle(parts), true
	}
	words, hasOtherNumbers := 0, false
	for _, row := range rows {
		cell := row.Cell(index)
		if cell != "" && !textfile.IsNumber(cell) {
			words++
		} else if number, ok := textfile.Number(cell); ok && number >= 0 && number < 1e18 && number == math.Trunc(number) {
			s.labels = append(s.labels, int64(number))
		} else if cell != "" {
			hasOtherNumbers = true
		}
	}
	s.words = 2*words >= len(rows) && !s.angles
	if s.words || hasOtherNumbers || len(s.labels) == 0 {
		s.labels = nil
	}
	return s
}

// isSequence reports whether a column numbers the rows, from 0 or 1.
func (s columnProfile) isSequence() bool {
	for i, label := range s.labels {
		if s.labels[0] > 1 || label != s.labels[0]+int64(i) {
			return false
		}
	}
	return len(s.labels) > 1
}

// formConnectedGraph reports whether the pairs, read as links, use every number from 0 or 1 up and connect them
// all. Coordinates rarely do, except in a line along an axis or in a grid. Both are excluded: a line has a constant
// column, and a grid has a point such as 1,1.
func formConnectedGraph(a, b []int64) bool {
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
			group[p] = q
			groups--
		}
	}
	return groups == 1
}

// areScatteredPoints reports whether pairs of whole numbers make no sense as links: few pairs share a number, or
// they form a grid of round numbers from the origin.
func areScatteredPoints(a, b []int64) bool {
	if len(a) != len(b) {
		return false
	}
	round, hasOrigin := true, false
	for i := range a {
		round = round && a[i]%5 == 0 && b[i]%5 == 0
		hasOrigin = hasOrigin || a[i] == 0 && b[i] == 0
	}
	values := slices.Concat(a, b)
	slices.Sort(values)
	values = slices.Compact(values)
	sparse := len(a) >= 2*minSequenceRows && 2*len(values) > 3*len(a) && values[len(values)-1]-values[0] > int64(2*len(values))
	return round && hasOrigin || sparse
}
