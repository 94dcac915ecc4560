package conformance

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const radioRange = 100

type topology struct {
	name  string
	world *ideal.Graph
}

// connected draws positions until their unit-disk graph is connected.
func connected(draw func() []routing.Position) *ideal.Graph {
	for {
		if world := ideal.UnitDisk(draw(), radioRange); ideal.Connected(world, 0) {
			return world
		}
	}
}

// scatter places nodes in a square, each with about the given number of
// neighbours.
func scatter(random *rand.Rand, nodes int, degree float64) []routing.Position {
	side := radioRange * math.Sqrt(math.Pi*float64(nodes)/degree)
	return generate(nodes, func(int) routing.Position { return routing.At(side*random.Float64(), side*random.Float64()) })
}

func randomDisk(seed uint64, nodes int, degree float64) *ideal.Graph {
	random := seeded(seed)
	return connected(func() []routing.Position { return scatter(random, nodes, degree) })
}

func generate(nodes int, position func(node int) routing.Position) []routing.Position {
	positions := make([]routing.Position, nodes)
	for i := range positions {
		positions[i] = position(i)
	}
	return positions
}

func grid(columns, rows int, spacing float64) []routing.Position {
	return generate(columns*rows, func(i int) routing.Position {
		return routing.At(spacing*float64(i%columns), spacing*float64(i/columns))
	})
}

// thinned keeps each position with the given chance, which leaves voids.
func thinned(random *rand.Rand, positions []routing.Position, keep float64) []routing.Position {
	var kept []routing.Position
	for _, p := range positions {
		if random.Float64() < keep {
			kept = append(kept, p)
		}
	}
	return kept
}

// withColocated adds nodes at positions that are taken, and shuffles the order.
func withColocated(random *rand.Rand, positions []routing.Position, extra int) []routing.Position {
	for range extra {
		positions = append(positions, positions[random.IntN(len(positions))])
	}
	random.Shuffle(len(positions), func(a, b int) { positions[a], positions[b] = positions[b], positions[a] })
	return positions
}

// unitDiskTopologies are connected unit-disk graphs in 2D.
func unitDiskTopologies() []topology {
	disk := func(positions []routing.Position) *ideal.Graph { return ideal.UnitDisk(positions, radioRange) }
	topologies := []topology{
		{"two nodes", disk(grid(2, 1, 50))},
		{"a line", disk(grid(25, 1, radioRange))},
		{"a line where each node hears four", disk(grid(1, 25, 45))},
		{"a grid", disk(grid(6, 5, radioRange))},
		{"a grid with diagonals", disk(grid(6, 5, 64))},
		{"all nodes at one position", disk(grid(6, 1, 0))},
	}
	for seed := range uint64(4) {
		random := seeded(seed)
		add := func(name string, draw func() []routing.Position) {
			topologies = append(topologies, topology{fmt.Sprintf("%s (seed %d)", name, seed), connected(draw)})
		}
		add("a sparse random graph", func() []routing.Position { return scatter(random, 40, 5.5) })
		add("a dense random graph", func() []routing.Position { return scatter(random, 40, 12) })
		add("a grid with holes", func() []routing.Position { return thinned(random, grid(7, 7, radioRange), 0.75) })
		add("a grid with diagonals and holes", func() []routing.Position { return thinned(random, grid(8, 8, 64), 0.55) })
		add("nodes sharing positions", func() []routing.Position { return withColocated(random, scatter(random, 25, 5), 15) })
	}
	return topologies
}

// generalTopologies are connected graphs that are not unit-disk graphs in 2D.
func generalTopologies() []topology {
	var topologies []topology
	for seed := range uint64(3) {
		random := seeded(seed)
		inCube := func(int) routing.Position {
			return routing.At(250*random.Float64(), 250*random.Float64(), 250*random.Float64())
		}
		space := connected(func() []routing.Position { return generate(40, inCube) })
		tree := ideal.NewGraph(generate(30, inCube))
		for node := 1; node < tree.Size(); node++ {
			tree.Link(node, random.IntN(node))
		}
		topologies = append(topologies,
			topology{fmt.Sprintf("a random graph in 3D (seed %d)", seed), space},
			topology{fmt.Sprintf("a tree with arbitrary positions (seed %d)", seed), tree})
	}
	return topologies
}
