package place

import (
	"math"
	"slices"
	"testing"
)

func nowhere(nodes int) []Point { return slices.Repeat([]Point{{math.NaN(), math.NaN()}}, nodes) }

func TestEachNodeGetsAPlaceOfItsOwn(t *testing.T) {
	// A star, a pair, and a node alone.
	links := []int{0, 1, 0, 2, 0, 3, 0, 4, 5, 6}
	some := nowhere(8)
	some[1] = Point{30, 40}
	for _, given := range [][]Point{nowhere(8), some} {
		points, again := slices.Clone(given), slices.Clone(given)
		Missing(points, links)
		Missing(again, links)
		for i, point := range points {
			if !point.Known() || slices.Index(points, point) != i || point != again[i] || given[i].Known() && point != given[i] {
				t.Errorf("node %d of %v is at %v", i, given, point)
			}
		}
	}
}

func TestGridIsNotFolded(t *testing.T) {
	const side = 20
	var links []int
	for node := range side * side {
		if node%side > 0 {
			links = append(links, node-1, node)
		}
		if node >= side {
			links = append(links, node-side, node)
		}
	}
	points := nowhere(side * side)
	Missing(points, links)
	for a := range points {
		for b := range a {
			straight := math.Hypot(float64(a%side-b%side), float64(a/side-b/side))
			if drawn := points[a].distance(points[b]); drawn < straight/2 || drawn > 2*straight {
				t.Fatalf("nodes %d and %d are %.1f apart in the grid, and %.1f on the map", a, b, straight, drawn)
			}
		}
	}
}
