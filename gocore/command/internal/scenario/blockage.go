package scenario

import (
	"cmp"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// sightTick is how often the lines between moving nodes are checked for obstacles.
const sightTick = 100 * time.Millisecond

type pair [2]int

// linkState says why nodes may be cut off from each other, as a scenario goes on.
type linkState struct {
	*drawing
	// churned has the pairs that churn has given the opposite of their first state.
	churned map[pair]bool
	// side is nil unless the network is partitioned.
	side []bool
}

func (l *linkState) isMissing(p pair) bool {
	// SplitMix64's finalizer gives each pair a random number, without a table of all pairs.
	x := l.missingSalt + (uint64(p[0])<<32|uint64(p[1]))*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return float64((x^x>>31)>>11)/(1<<53) < l.MissingLinks != l.churned[p]
}

func (l *linkState) isBlocked(p pair, positions []routing.Position) bool {
	return l.isMissing(p) || l.side != nil && l.side[p[0]] != l.side[p[1]] || !l.land.inSight(positions[p[0]], positions[p[1]])
}

// linksAtFirst returns who hears whom at time zero, whether they are up or not.
func (d *drawing) linksAtFirst() *ideal.Graph {
	positions, state := d.scenario.positionsAt(0), linkState{drawing: d}
	graph := d.scenario.pairsWithin(d.Range, positions)
	for _, p := range pairsOf(graph) {
		if state.isBlocked(p, positions) {
			graph.Cut(p[0], p[1])
		}
	}
	return graph
}

func pairsOf(graph *ideal.Graph) []pair {
	var pairs []pair
	for a := range graph.Size() {
		for _, b := range graph.Neighbors(a, 0) {
			if a < b {
				pairs = append(pairs, pair{a, b})
			}
		}
	}
	return pairs
}

// drawBlockages turns obstacles, missing links, link churn and a partition into one
// list, so that no simulator needs to know of them, and all agree.
func (d *drawing) drawBlockages() {
	if d.MissingLinks == 0 && d.LinkChurn == 0 && d.PartitionFor == 0 && len(d.Obstacles) == 0 {
		return
	}
	s, random, moves := d.scenario, d.stream(linkChurnStream), d.scenario.Moves()
	state, blocked := linkState{drawing: d, churned: map[pair]bool{}}, map[pair]bool{}
	churn := d.churnTimes(random, d.LinkChurn)
	splitAt := s.TrafficStart + seconds(d.PartitionAt)
	healAt := splitAt + seconds(d.PartitionFor)
	moments := append([]routing.Time{0, splitAt, min(healAt, s.End)}, churn...)
	for at := sightTick; moves && at < s.End; at += sightTick {
		moments = append(moments, at)
	}
	slices.Sort(moments)

	var positions []routing.Position
	var present, missing []pair
	for _, at := range slices.Compact(moments) {
		if moves || at == 0 {
			positions, present, missing = s.positionsAt(at), nil, nil
		}
		var touched []pair
		for ; len(churn) > 0 && churn[0] == at; churn = churn[1:] {
			if present == nil && missing == nil {
				present, missing = state.sortLinks(positions)
			}
			var cut, mended []pair
			if len(present) > 0 {
				cut = []pair{takeAny(random, &present)}
			}
			if len(missing) > 0 {
				mended = []pair{takeAny(random, &missing)}
			}
			present, missing, touched = append(present, mended...), append(missing, cut...), slices.Concat(touched, cut, mended)
		}
		for _, p := range touched {
			state.churned[p] = !state.churned[p]
		}
		if at == splitAt && healAt > at {
			state.side = s.halves(positions)
		} else if at == healAt {
			state.side = nil
		}
		if moves || at == 0 || at == splitAt || at == healAt {
			touched = pairsOf(s.pairsWithin(d.Range*max(1, d.Interference)+2*s.longestStep(at), positions))
		}
		for _, p := range touched {
			if now := state.isBlocked(p, positions); now != blocked[p] {
				blocked[p], s.Blockages = now, append(s.Blockages, Blockage{at, p[0], p[1], now})
			}
		}
	}
}

// sortLinks returns the pairs in range and in sight, by whether their link is missing.
func (l *linkState) sortLinks(positions []routing.Position) (present, missing []pair) {
	for _, p := range pairsOf(l.scenario.pairsWithin(l.Range, positions)) {
		switch {
		case !l.land.inSight(positions[p[0]], positions[p[1]]):
		case l.isMissing(p):
			missing = append(missing, p)
		default:
			present = append(present, p)
		}
	}
	return present, missing
}

// longestStep bounds how far any node gets from where it is, within a tick.
func (s *Scenario) longestStep(from routing.Time) (longest float64) {
	for _, path := range s.Paths {
		if !path.Moves() {
			continue
		}
		here := path.At(from)
		longest = max(longest, here.Distance(path.At(from+sightTick)))
		for _, leg := range legsWithin(path, from, from+sightTick) {
			longest = max(longest, here.Distance(leg.From), here.Distance(path.At(leg.Start-1)))
		}
	}
	return longest
}

// halves splits the nodes at the middle one along x, or in a graph by their hops from the first.
func (s *Scenario) halves(positions []routing.Position) []bool {
	order, rank := make([]int, len(positions)), make([]float64, len(positions))
	for node, position := range positions {
		order[node], rank[node] = node, position.Coord[0]
	}
	if s.Links != nil {
		for node, hops := range ideal.HopsFrom(s.pairsWithin(0, positions), 0, 0) {
			rank[node] = float64(uint32(hops)) // those out of reach come last
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rank[a], rank[b]) })
	side := make([]bool, len(order))
	for _, node := range order[len(order)/2:] {
		side[node] = true
	}
	return side
}
