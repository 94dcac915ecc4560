package geom

import (
	"math"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestRound(t *testing.T) {
	for _, c := range []struct {
		name       string
		given      routing.Position
		dimensions int
		want       routing.Position
	}{
		{"no height", routing.At(1, 2, 0), 8, routing.At(1, 2)},
		{"a height that rounds to nothing", routing.At(1, 2, -1e-60), 8, routing.At(1, 2)},
		{"a height left out", routing.At(1, 2, 3), 2, routing.At(1, 2)},
		{"a zero before the last", routing.At(1, 2, 0, 4, 0), 8, routing.At(1, 2, 0, 4)},
		{"too fine", routing.At(1+1e-9, 2), 8, routing.At(1, 2)},
		{"too large", routing.At(1e300, -1e300), 8, routing.At(math.MaxFloat32, -math.MaxFloat32)},
	} {
		got := Round(&c.given, c.dimensions)
		if got != Round(&c.want, 8) || got.Dimensions() != c.want.Dimensions {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestTies(t *testing.T) {
	o, east, north, west, south := XY{0, 0}, XY{5, 0}, XY{0, 5}, XY{-5, 0}, XY{0, -5}
	crosses := func(u, v XY) bool {
		_, crosses := Crossing(west, east, u, v)
		return crosses
	}
	for claim, holds := range map[string]bool{
		"the boundary is in the disk":               InDisk(west, east, XY{3, 4}),
		"an end is not in the disk":                 !InDisk(west, east, east),
		"the boundary is not in the lune":           !InLune(o, east, XY{4, 3}),
		"a point within rounding of it is not":      !InLune(o, east, XY{3.9999998, 3}),
		"a point just inside is in the lune":        InLune(o, east, XY{3.9999, 3}),
		"the sweep starts counterclockwise":         SweepsFirst(o, east, north, south),
		"the sweep meets its own direction last":    SweepsFirst(o, east, south, XY{1, 0}),
		"a sweep with no direction starts at east":  SweepsFirst(o, o, north, east),
		"an edge from left to right crosses":        crosses(north, south),
		"an edge from right to left does not cross": !crosses(south, north),
		"an edge that ends on the segment does not": !crosses(north, o),
		"nor does one through the segment's end":    !crosses(XY{5, 1}, XY{5, -1}),
		"nor does one along the segment":            !crosses(o, XY{1, 0}),
	} {
		if !holds {
			t.Errorf("expected that %s", claim)
		}
	}
}

func TestExactArithmeticDoesNotAllocate(t *testing.T) {
	a, b, u, v := XY{-1, 0}, XY{1, 0}, XY{0, 1}, XY{0, -1}
	allocations := testing.AllocsPerRun(10, func() {
		if share, _ := Crossing(a, b, u, v); share != 0.5 || Closer(u, a, b) || !InDisk(a, b, u) {
			t.Fatal("wrong about a square")
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
