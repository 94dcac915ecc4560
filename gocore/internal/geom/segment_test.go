package geom

import "testing"

func TestSegmentDistance(t *testing.T) {
	const epsilon = 0x1p-21
	var origin XY
	for _, c := range []struct {
		why        string
		a, b, c, d XY
		want       int
	}{
		{"an inner point and an end, both 5 away", XY{-3, 5}, XY{9, 5}, XY{3, 4}, XY{6, 8}, 0},
		{"an inner point of a slanted segment, also 5 away", XY{7, 1}, XY{-1, 7}, XY{0, -5}, XY{1, -9}, 0},
		{"the slanted segment with one end slightly closer", XY{7, 1}, XY{-1, 7 - epsilon}, XY{0, -5}, XY{1, -9}, -1},
		{"two inner points", XY{7, 1}, XY{-1, 7 + epsilon}, XY{5, -1e6}, XY{5, 1e6}, 1},
		{"through the point, and ending at it", XY{-1, -3}, XY{2, 6}, XY{}, XY{1, 0}, 0},
	} {
		x, back, y := DistanceToSegment(origin, c.a, c.b), DistanceToSegment(origin, c.b, c.a), DistanceToSegment(origin, c.c, c.d)
		if x != back || x.CompareDistance(&y) != c.want || y.CompareDistance(&x) != -c.want {
			t.Errorf("%s: got %d for %+v and %+v", c.why, x.CompareDistance(&y), x, y)
		}
	}
}
