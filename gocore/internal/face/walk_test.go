package face

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// star is node 1 at the origin, with edges to nodes 2, 3 and so on.
func star(ends ...geom.XY) *Graph {
	g := &Graph{self: Vertex{Address: 1}}
	for i, at := range ends {
		g.adjacent = append(g.adjacent, Vertex{routing.Address(i + 2), at})
	}
	return g
}

func TestStep(t *testing.T) {
	east, north, west, south := geom.XY{4, 0}, geom.XY{0, 4}, geom.XY{-4, 0}, geom.XY{0, -4}
	// The segment runs east below the node, and the edge to the south halves it.
	entry, target := geom.XY{-10, -2}, geom.XY{10, -2}
	for _, c := range []struct {
		name    string
		graph   *Graph
		walk    Walk
		next    routing.Address
		outcome Outcome
		crossed float32
	}{
		{"the first edge counterclockwise", star(west, north, east), Walk{}, 4, Onward, 0},
		{"back out of a dead end", star(west), Walk{}, 2, Onward, 0},
		{"no edge", star(), Walk{}, 0, Isolated, 0},
		{"a crossing changes the face", star(west, south, east), Walk{}, 4, Onward, 0.5},
		{"two crossings change it twice", star(west, south, geom.XY{10, -4}, north), Walk{}, 5, Onward, 0.75},
		{"the crossing that led here does not change it", star(west, south, east), Walk{Crossed: 0.5}, 3, Onward, 0.5},
		{"a bridge is taken after its crossing", star(south), Walk{}, 2, Onward, 0.5},
		{"the first edge again", star(west, east), Walk{First: Edge{1, 3}}, 0, Toured, 0},
		{"the first edge backwards", star(west, east), Walk{First: Edge{3, 1}}, 3, Onward, 0},
		{"the crossing that led here has moved on", star(west, south, east), Walk{Crossed: 0.4, First: Edge{1, 4}}, 3, Onward, 0.4},
		{"the first edge has moved onto the segment", star(west, south, east), Walk{First: Edge{1, 3}}, 0, Toured, 0},
		{"the marked edge of the previous face", star(west, south, east), Walk{Mark: Edge{1, 4}}, 4, Onward, 0.5},
		{"the marked edge again", star(west, east), Walk{Mark: Edge{1, 3}}, 0, Looped, 0},
	} {
		c.walk.Entry.At, c.walk.Steps = entry, 5
		next, outcome := c.walk.Step(c.graph, Vertex{2, west}, target)
		if next != c.next || outcome != c.outcome || c.walk.Crossed != c.crossed {
			t.Errorf("%s: got node %v, outcome %d and %v; want %v, %d and %v",
				c.name, next, outcome, c.walk.Crossed, c.next, c.outcome, c.crossed)
		}
	}
}

func TestLoopIsFoundWithinThreeTimesItsLength(t *testing.T) {
	for _, c := range []struct{ tail, cycle int }{{1, 2}, {1, 100}, {100, 3}, {1025, 1025}} {
		walk, outcome, steps := Walk{}, Onward, 0
		for ; outcome == Onward; steps++ {
			g := star(geom.XY{1, 0})
			g.self.Address = routing.Address(10 + steps)
			if steps >= c.tail {
				g.self.Address = routing.Address(10 + c.tail + (steps-c.tail)%c.cycle)
			}
			_, outcome = walk.Step(g, Vertex{}, geom.XY{})
		}
		if outcome != Looped || steps <= c.tail+c.cycle || steps > 3*(c.tail+c.cycle) {
			t.Errorf("%+v: outcome %d after %d steps", c, outcome, steps)
		}
	}
}

func TestRetractedFirstEdgeIsReplaced(t *testing.T) {
	g, target := star(geom.XY{0, 4}, geom.XY{-4, 0}), geom.XY{9, 0}
	var walk Walk
	gone, _ := walk.Begin(g, target)
	walk.Retract(gone)
	g.adjacent = slices.DeleteFunc(g.adjacent, func(v Vertex) bool { return v.Address == gone })
	walk.Step(g, Vertex{At: target}, target)
	if gone != 2 || walk.First != (Edge{1, 3}) {
		t.Errorf("after node %v failed, the first edge is %v", gone, walk.First)
	}
}

// The walk may begin at any node, not only at a local maximum.
func TestWalkGetsCloserOrToursOnlyWithoutAPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		world := geotest.UnitDisk(t)
		graphs := planarize(world, anyRule(t))
		to := rapid.IntRange(0, world.Size()-1).Draw(t, "to")
		target, hops := graphs[to].Self().At, ideal.HopsFrom(world, to, 0)
		for from := range graphs {
			var walk Walk
			g := &graphs[from]
			if g.Self().At == target {
				continue
			}
			next, outcome := walk.Begin(g, target)
			for outcome == Onward && !walk.Passed(graphs[ideal.NodeOf(next)].Self(), target) {
				previous := g.Self()
				g = &graphs[ideal.NodeOf(next)]
				next, outcome = walk.Step(g, previous, target)
			}
			if outcome == Looped || outcome != Onward && hops[from] >= 0 {
				t.Fatalf("the walk from node %d, %d hops away, has outcome %d", from, hops[from], outcome)
			}
		}
	})
}

func TestWalkRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		address := func() routing.Address { return routing.Address(rapid.Uint32Range(1, 1<<32-2).Draw(t, "address")) }
		sent := Walk{
			Entry:   Vertex{address(), geom.XY{rapid.Float32().Draw(t, "x"), rapid.Float32().Draw(t, "y")}},
			Crossed: rapid.Float32Range(0, 1).Draw(t, "crossed"),
			First:   Edge{address(), address()}, Mark: Edge{address(), address()},
			Steps: rapid.Uint16().Draw(t, "steps"), Pivot: address() - 1,
		}
		var w wire.Writer
		sent.Write(&w)
		var got Walk
		r := wire.NewReader(w.Bytes())
		got.Read(&r)
		if !r.Done() || got != sent || len(w.Bytes()) != WalkSize {
			t.Fatalf("%#v came back from %x as %#v", sent, w.Bytes(), got)
		}
	})
}
