package face

import (
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 1000)) }

func nodeOf(world ideal.World, node int) *neighbor.Node {
	position := world.Position(node, 0)
	return &neighbor.Node{Address: ideal.AddressOf(node), Position: geom.Round(&position, 2)}
}

// planarize returns each node's own part of the planar subgraph.
func planarize(world ideal.World, rule Rule) []Graph {
	graphs := make([]Graph, world.Size())
	for i := range graphs {
		self, table := nodeOf(world, i), neighbor.NewTable(1)
		for _, other := range world.Neighbors(i, 0) {
			table.Hear(nodeOf(world, other), &self.Position, 0)
		}
		graphs[i] = NewGraph(rule)
		graphs[i].Update(self, &table)
	}
	return graphs
}

func anyRule(t *rapid.T) Rule {
	if rapid.Bool().Draw(t, "rng") {
		return RNG
	}
	return Gabriel
}

func TestBothEndsAgreeOnEachEdge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		graphs := planarize(geotest.UnitDisk(t), anyRule(t))
		for _, g := range graphs {
			for _, v := range g.Adjacent() {
				if far := graphs[ideal.NodeOf(v.Address)]; far.Self() != v || !slices.Contains(far.Adjacent(), g.Self()) {
					t.Fatalf("%v has an edge to %v, which is %v with edges to %v", g.Self(), v, far.Self(), far.Adjacent())
				}
			}
		}
	})
}

func TestSubgraphIsPlanar(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var edges [][2]geom.XY
		for _, g := range planarize(geotest.UnitDisk(t), anyRule(t)) {
			for _, v := range g.Adjacent() {
				edges = append(edges, [2]geom.XY{g.Self().At, v.At})
			}
		}
		for _, e := range edges {
			for _, f := range edges {
				_, crosses := geom.Crossing(e[0], e[1], f[0], f[1])
				if touches := geom.SideOf(e[0], e[1], f[0]) == geom.On && geom.InDisk(e[0], e[1], f[0]); crosses || touches {
					t.Fatalf("the edges %v and %v meet", e, f)
				}
			}
		}
	})
}

func TestSubgraphIsAsConnectedAsTheNetwork(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		world := geotest.UnitDisk(t)
		planar := ideal.NewGraph(make([]routing.Position, world.Size()))
		for i, g := range planarize(world, anyRule(t)) {
			planar.Link(i, ideal.NodeOf(g.Self().Address))
			for _, v := range g.Adjacent() {
				planar.Link(i, ideal.NodeOf(v.Address))
			}
		}
		for a := range world.Size() {
			hops := ideal.HopsFrom(planar, a, 0)
			for _, b := range world.Neighbors(a, 0) {
				if hops[b] < 0 {
					t.Fatalf("no path is left between the neighbours %d and %d", a, b)
				}
			}
		}
	})
}

func TestUpdateFollowsMobility(t *testing.T) {
	world := ideal.NewGraph([]routing.Position{routing.At(0, 0), routing.At(10, 0), routing.At(5, 9), routing.At(20, 0)})
	self, table, g := nodeOf(world, 0), neighbor.NewTable(1), NewGraph(Gabriel)
	expect := func(when string, edges int) {
		g.Update(self, &table)
		if len(g.Adjacent()) != edges {
			t.Errorf("%s: edges to %v, want %d", when, g.Adjacent(), edges)
		}
	}
	expect("alone", 0)
	table.Hear(nodeOf(world, 1), &self.Position, 0)
	table.Hear(nodeOf(world, 2), &self.Position, 0)
	expect("in an acute triangle", 2)
	self.Position = nodeOf(world, 3).Position
	expect("after moving behind one neighbour", 1)
}
