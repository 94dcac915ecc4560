package scenario

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// search is a breadth-first search among the nodes that are up. It goes only as far as it is asked to.
type search struct {
	graph *ideal.Graph
	up    []bool
	// hops is -1 for the nodes that are not in reached.
	hops     []int32
	reached  []int32
	expanded int
}

func newSearch(graph *ideal.Graph, up []bool) *search {
	return &search{graph: graph, up: up, hops: slices.Repeat([]int32{-1}, len(up))}
}

func (s *search) start(source int) {
	for _, node := range s.reached {
		s.hops[node] = -1
	}
	s.hops[source], s.reached, s.expanded = 0, append(s.reached[:0], int32(source)), 0
}

// hopsTo returns -1 if there is no path.
func (s *search) hopsTo(target int) int {
	for s.up[target] && s.hops[target] < 0 && s.expand() {
	}
	return int(s.hops[target])
}

func (s *search) finish() {
	for s.expand() {
	}
}

func (s *search) expand() bool {
	if s.expanded == len(s.reached) {
		return false
	}
	node := s.reached[s.expanded]
	s.expanded++
	for _, next := range s.graph.Neighbors(int(node), 0) {
		if s.hops[next] < 0 && s.up[next] {
			s.hops[next], s.reached = s.hops[node]+1, append(s.reached, int32(next))
		}
	}
	return true
}

func largestPart(graph *ideal.Graph, up []bool) []bool {
	finder, seen := newSearch(graph, up), make([]bool, len(up))
	var largest []int32
	for node := range up {
		if !up[node] || seen[node] {
			continue
		}
		finder.start(node)
		finder.finish()
		for _, member := range finder.reached {
			seen[member] = true
		}
		if len(finder.reached) > len(largest) {
			largest = slices.Clone(finder.reached)
		}
	}
	part := make([]bool, len(up))
	for _, member := range largest {
		part[member] = true
	}
	return part
}

// ShortestHops returns the length of a shortest path for each packet when it is
// sent, or -1 where there is none.
func (s *Scenario) ShortestHops() []int {
	hops, world, nodes, moves := make([]int, len(s.Packets)), s.World(), s.roll(), s.Moves()
	finder := newSearch(nil, nodes.up)
	var batch []int
	for next := 0; next < len(s.Packets); {
		now := s.Packets[next].At
		finder.graph = world.graphAt(now)
		// Until something changes, one search serves all of a source's packets.
		until := routing.Never
		if nodes.at(now); len(nodes.events) > 0 {
			until = nodes.events[0].At
		}
		if len(world.blockages) > 0 {
			until = min(until, world.blockages[0].At)
		}
		if moves {
			until = now + 1
		}
		for batch = batch[:0]; next < len(s.Packets) && s.Packets[next].At < until; next++ {
			batch = append(batch, next)
		}
		slices.SortFunc(batch, func(a, b int) int { return cmp.Compare(s.Packets[a].From, s.Packets[b].From) })
		for i, index := range batch {
			p := s.Packets[index]
			if i == 0 || p.From != s.Packets[batch[i-1]].From {
				finder.start(p.From)
			}
			hops[index] = finder.hopsTo(p.To)
		}
	}
	return hops
}

// ShortestMetres returns, by their indices, the length of a shortest path for the sampled
// packets that have one. It is empty if nodes move, or lack positions.
func (s *Scenario) ShortestMetres() map[int]float64 {
	metres := map[int]float64{}
	if s.Moves() || !s.allPlaced() {
		return metres
	}
	world, nodes := s.World(), s.roll()
	land := metricGraph{positions: s.positionsAt(0), up: nodes.up}
	for i, p := range s.Packets {
		if !p.Sampled || !nodes.at(p.At).up[p.To] {
			continue
		}
		land.links = world.graphAt(p.At)
		tree, _ := path.AStar(simple.Node(p.From), simple.Node(p.To), land, func(a, b graph.Node) float64 {
			return land.positions[a.ID()].Distance(land.positions[b.ID()])
		})
		if length := tree.WeightTo(int64(p.To)); !math.IsInf(length, 0) {
			metres[i] = length
		}
	}
	return metres
}

func (s *Scenario) allPlaced() bool {
	for _, path := range s.Paths {
		if !path[0].From.Known() {
			return false
		}
	}
	return true
}

// metricGraph is the links between nodes that are up, with their lengths, as gonum wants them.
type metricGraph struct {
	links     *ideal.Graph
	positions []routing.Position
	up        []bool
}

func (g metricGraph) From(id int64) graph.Nodes {
	var nodes []graph.Node
	for _, next := range g.links.Neighbors(int(id), 0) {
		if g.up[next] {
			nodes = append(nodes, simple.Node(next))
		}
	}
	return iterator.NewOrderedNodes(nodes)
}

func (g metricGraph) Edge(from, to int64) graph.Edge {
	return simple.Edge{F: simple.Node(from), T: simple.Node(to)}
}

func (g metricGraph) Weight(from, to int64) (float64, bool) {
	return g.positions[from].Distance(g.positions[to]), true
}
