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

// bfs is an incremental breadth-first search among the nodes that are up. It expands only as far as a query needs.
type bfs struct {
	graph *ideal.Graph
	up    []bool
	// hops is -1 for the nodes that are not in reached.
	hops     []int32
	reached  []int32
	expanded int
}

func newBFS(graph *ideal.Graph, up []bool) *bfs {
	return &bfs{graph: graph, up: up, hops: slices.Repeat([]int32{-1}, len(up))}
}

func (s *bfs) start(source int) {
	for _, node := range s.reached {
		s.hops[node] = -1
	}
	s.hops[source] = 0
	s.reached = append(s.reached[:0], int32(source))
	s.expanded = 0
}

// hopsTo returns -1 if there is no path.
func (s *bfs) hopsTo(target int) int {
	for s.up[target] && s.hops[target] < 0 && !s.done() {
		s.expand()
	}
	return int(s.hops[target])
}

func (s *bfs) finish() {
	for !s.done() {
		s.expand()
	}
}

func (s *bfs) done() bool { return s.expanded == len(s.reached) }

// expand visits the neighbours of the next node in the queue.
func (s *bfs) expand() {
	node := s.reached[s.expanded]
	s.expanded++
	for _, next := range s.graph.Neighbors(int(node), 0) {
		if s.hops[next] < 0 && s.up[next] {
			s.hops[next] = s.hops[node] + 1
			s.reached = append(s.reached, int32(next))
		}
	}
}

func largestComponent(graph *ideal.Graph, up []bool) []bool {
	search, seen := newBFS(graph, up), make([]bool, len(up))
	var largest []int32
	for node := range up {
		if !up[node] || seen[node] {
			continue
		}
		search.start(node)
		search.finish()
		for _, member := range search.reached {
			seen[member] = true
		}
		if len(search.reached) > len(largest) {
			largest = slices.Clone(search.reached)
		}
	}
	component := make([]bool, len(up))
	for _, member := range largest {
		component[member] = true
	}
	return component
}

// ShortestHops returns the length of a shortest path for each packet when it is
// sent, or -1 where there is none.
func (s *Scenario) ShortestHops() []int {
	hops := make([]int, len(s.Packets))
	world, nodes, moves := s.World(), s.liveNodes(), s.Moves()
	search := newBFS(nil, nodes.up)
	var batch []int
	for next := 0; next < len(s.Packets); {
		now := s.Packets[next].At
		search.graph = world.graphAt(now)
		// Until something changes, one search serves all of a source's packets.
		until := routing.Never
		nodes.at(now)
		if len(nodes.events) > 0 {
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
				search.start(p.From)
			}
			hops[index] = search.hopsTo(p.To)
		}
	}
	return hops
}

// ShortestMetres returns the length of a shortest path for each sampled packet that has a path, by the packet's
// index. The map is empty if nodes move or lack positions.
func (s *Scenario) ShortestMetres() map[int]float64 {
	metres := map[int]float64{}
	if s.Moves() || !s.allPlaced() {
		return metres
	}
	world, nodes := s.World(), s.liveNodes()
	network := weightedGraph{positions: s.positionsAt(0), up: nodes.up}
	for i, p := range s.Packets {
		if !p.Sampled || !nodes.at(p.At).up[p.To] {
			continue
		}
		network.links = world.graphAt(p.At)
		tree, _ := path.AStar(simple.Node(p.From), simple.Node(p.To), network, func(a, b graph.Node) float64 {
			return network.positions[a.ID()].Distance(network.positions[b.ID()])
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

// weightedGraph presents the links between nodes that are up to gonum, with their lengths as weights.
type weightedGraph struct {
	links     *ideal.Graph
	positions []routing.Position
	up        []bool
}

func (g weightedGraph) From(id int64) graph.Nodes {
	var nodes []graph.Node
	for _, next := range g.links.Neighbors(int(id), 0) {
		if g.up[next] {
			nodes = append(nodes, simple.Node(next))
		}
	}
	return iterator.NewOrderedNodes(nodes)
}

func (g weightedGraph) Edge(from, to int64) graph.Edge {
	return simple.Edge{F: simple.Node(from), T: simple.Node(to)}
}

func (g weightedGraph) Weight(from, to int64) (float64, bool) {
	return g.positions[from].Distance(g.positions[to]), true
}
