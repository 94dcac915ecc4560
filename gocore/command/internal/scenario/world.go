package scenario

import (
	"slices"
	"sort"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Moves reports whether any node moves.
func (s *Scenario) Moves() bool { return slices.ContainsFunc(s.Paths, topology.Path.Moves) }

func (s *Scenario) positionsAt(at routing.Time) []routing.Position {
	positions := make([]routing.Position, len(s.Paths))
	for node, path := range s.Paths {
		positions[node] = path.At(at)
	}
	return positions
}

// legsWithin returns the legs that start in the interval (after, by].
func legsWithin(path topology.Path, after, by routing.Time) topology.Path {
	first := func(at routing.Time) int {
		return sort.Search(len(path), func(i int) bool { return path[i].Start > at })
	}
	return path[first(after):first(by)]
}

// pairsWithin returns the unit disk graph for a range. If the scenario has Links, it returns those instead.
func (s *Scenario) pairsWithin(reach float64, positions []routing.Position) *ideal.Graph {
	if s.Links == nil {
		return ideal.UnitDisk(positions, min(reach, 10*topology.MaxMetres))
	}
	graph := ideal.NewGraph(positions)
	for _, link := range s.Links {
		graph.Link(link[0], link[1])
	}
	return graph
}

// World is an [ideal.World] for a single caller, whose times must never decrease. Its positions include the
// location errors.
type World struct {
	scenario *Scenario
	// fixed is the graph of static nodes, and reported has their positions with the location errors. Both are nil
	// if nodes move.
	fixed     *ideal.Graph
	reported  []routing.Position
	blockages []Blockage
	blocked   map[pair]bool
	neighbors []int
}

// World returns the nodes and their links at time zero.
func (s *Scenario) World() *World {
	w := &World{scenario: s, blockages: s.Blockages, blocked: map[pair]bool{}}
	if !s.Moves() {
		reported := s.positionsAt(0)
		w.fixed = s.pairsWithin(s.Range, reported)
		for node := range reported {
			reported[node] = w.Position(node, 0)
		}
		w.reported = reported
	}
	return w
}

// Size implements [ideal.World].
func (w *World) Size() int { return len(w.scenario.Paths) }

// Tables lets package ideal read the links and positions directly. Both are nil if nodes move.
func (w *World) Tables() (*ideal.Graph, []routing.Position) { return w.fixed, w.reported }

// Position implements [ideal.World].
func (w *World) Position(node int, at routing.Time) routing.Position {
	if w.reported != nil {
		return w.reported[node]
	}
	position := w.scenario.Paths[node].At(at)
	if w.scenario.LocationErrors != nil {
		return shifted(position, w.scenario.LocationErrors[node])
	}
	return position
}

// Neighbors implements [ideal.World].
func (w *World) Neighbors(node int, at routing.Time) []int {
	w.advance(at)
	if w.fixed != nil {
		return w.fixed.Neighbors(node, at)
	}
	w.neighbors = w.neighbors[:0]
	here := w.scenario.Paths[node].At(at)
	for other, path := range w.scenario.Paths {
		if other != node && here.Distance(path.At(at)) <= w.scenario.Range && !w.blocked[pair{min(node, other), max(node, other)}] {
			w.neighbors = append(w.neighbors, other)
		}
	}
	return w.neighbors
}

func (w *World) advance(to routing.Time) {
	for ; len(w.blockages) > 0 && w.blockages[0].At <= to; w.blockages = w.blockages[1:] {
		switch s, b := w.scenario, w.blockages[0]; {
		case w.fixed == nil:
			w.blocked[pair{b.A, b.B}] = b.Blocked
		case b.Blocked:
			w.fixed.Cut(b.A, b.B)
		case s.Links != nil || s.Paths[b.A][0].From.Distance(s.Paths[b.B][0].From) <= s.Range:
			w.fixed.Link(b.A, b.B)
		}
	}
}

// graphAt returns all links at once. It is valid until the world's time advances.
func (w *World) graphAt(at routing.Time) *ideal.Graph {
	w.advance(at)
	if w.fixed != nil {
		return w.fixed
	}
	graph := w.scenario.pairsWithin(w.scenario.Range, w.scenario.positionsAt(at))
	for _, p := range pairsOf(graph) {
		if w.blocked[p] {
			graph.Cut(p[0], p[1])
		}
	}
	return graph
}

// liveNodes tracks which nodes are up. The times of its queries must never decrease.
type liveNodes struct {
	events []Event
	up     []bool
	// live lists the nodes that are up, in no order. place has each such node's index in live.
	live, place []int
}

func (s *Scenario) liveNodes() *liveNodes {
	r := &liveNodes{events: s.Events, up: slices.Repeat([]bool{true}, len(s.Paths))}
	for node := range r.up {
		r.live = append(r.live, node)
		r.place = append(r.place, node)
	}
	return r
}

// at applies the events up to a time, and returns r.
func (r *liveNodes) at(now routing.Time) *liveNodes {
	for ; len(r.events) > 0 && r.events[0].At <= now; r.events = r.events[1:] {
		node, last := r.events[0].Node, len(r.live)-1
		r.up[node] = r.events[0].Kind == Start
		if r.up[node] {
			r.live = append(r.live, node)
			r.place[node] = last + 1
		} else {
			gap, moved := r.place[node], r.live[last]
			r.live[gap] = moved
			r.place[moved] = gap
			r.live = r.live[:last]
		}
	}
	return r
}
