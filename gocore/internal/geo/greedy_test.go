package geo

import (
	"testing"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestGreedy(t *testing.T) {
	here, target := point(0, 0), point(5, 0)
	for _, c := range []struct {
		name      string
		neighbors []geom.Point
		want      routing.Address
	}{
		{"no neighbours", nil, routing.Nobody},
		{"the closest, not the first that is closer", []geom.Point{point(1, 0), point(3, 1), point(2, 0)}, 2},
		{"one beyond the target", []geom.Point{point(2, 0), point(6, 0)}, 2},
		{"the first wins a tie", []geom.Point{point(-1, 0), point(2, 1), point(2, -1)}, 2},
		{"all farther", []geom.Point{point(-1, 0), point(0, 1)}, routing.Nobody},
		{"as far is not closer", []geom.Point{point(2, 4), point(0, 0)}, routing.Nobody},
		{"closer by less than float64 shows", []geom.Point{point(1e-30, 0)}, 1},
		{"height counts", []geom.Point{point(5, 0, 4), point(2, 0)}, 2},
		{"an eighth coordinate counts", []geom.Point{point(5, 0, 0, 0, 0, 0, 0, 6)}, routing.Nobody},
	} {
		var nodes []neighbor.Node
		for i, position := range c.neighbors {
			nodes = append(nodes, neighbor.Node{Address: routing.Address(i + 1), Position: position})
		}
		if got := Greedy(&here, nodes, &target); got != c.want {
			t.Errorf("%s: got node %v, want %v", c.name, got, c.want)
		}
	}
}
