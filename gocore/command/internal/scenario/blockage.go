package scenario

import (
	"cmp"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// lineOfSightStep is how often the lines between mobile nodes are checked for obstacles.
const lineOfSightStep = 100 * time.Millisecond

type pair [2]int

// linkState tracks, over the time of a scenario, what can cut the link between two nodes.
type linkState struct {
	*generator
	// churned marks the pairs that churn has switched from present to missing, or the reverse.
	churned map[pair]bool
	// side says which half each node is in while the network is partitioned. Otherwise it is nil.
	side []bool
}

func (l *linkState) isMissing(p pair) bool {
	// SplitMix64's finalizer gives each pair a random number, without a table of all pairs.
	x := l.missingSalt + (uint64(p[0])<<32|uint64(p[1]))*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	missingAtStart := float64((x^x>>31)>>11)/(1<<53) < l.MissingLinks
	return missingAtStart != l.churned[p]
}

func (l *linkState) isBlocked(p pair, positions []routing.Position) bool {
	return l.isMissing(p) || l.side != nil && l.side[p[0]] != l.side[p[1]] || !l.terrain.hasLineOfSight(positions[p[0]], positions[p[1]])
}

// initialLinks returns the links at time zero, including those of nodes that are down.
func (d *generator) initialLinks() *ideal.Graph {
	positions, state := d.scenario.positionsAt(0), linkState{generator: d}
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

// drawBlockages turns obstacles, missing links, link churn and a partition into one list. No simulator then needs
// its own model of them, and all simulators have the same links.
func (d *generator) drawBlockages() {
	if d.MissingLinks == 0 && d.LinkChurn == 0 && d.PartitionFor == 0 && len(d.Obstacles) == 0 {
		return
	}
	s, random, moves := d.scenario, d.stream(linkChurnStream), d.scenario.Moves()
	state, blocked := linkState{generator: d, churned: map[pair]bool{}}, map[pair]bool{}
	churn := d.churnTimes(random, d.LinkChurn)
	splitAt := s.TrafficStart + seconds(d.PartitionAt)
	healAt := splitAt + seconds(d.PartitionFor)
	moments := append([]routing.Time{0, splitAt, min(healAt, s.End)}, churn...)
	for at := lineOfSightStep; moves && at < s.End; at += lineOfSightStep {
		moments = append(moments, at)
	}
	slices.Sort(moments)

	var positions []routing.Position
	var present, missing []pair
	for _, at := range slices.Compact(moments) {
		if moves || at == 0 {
			positions = s.positionsAt(at)
			present, missing = nil, nil
		}
		var touched []pair
		for ; len(churn) > 0 && churn[0] == at; churn = churn[1:] {
			if present == nil && missing == nil {
				present, missing = state.classifyLinks(positions)
			}
			var cut, restored []pair
			if len(present) > 0 {
				cut = []pair{removeRandom(random, &present)}
			}
			if len(missing) > 0 {
				restored = []pair{removeRandom(random, &missing)}
			}
			present = append(present, restored...)
			missing = append(missing, cut...)
			touched = slices.Concat(touched, cut, restored)
		}
		for _, p := range touched {
			state.churned[p] = !state.churned[p]
		}
		if at == splitAt && healAt > at {
			state.side = s.partitionSides(positions)
		} else if at == healAt {
			state.side = nil
		}
		if moves || at == 0 || at == splitAt || at == healAt {
			touched = pairsOf(s.pairsWithin(d.Range*max(1, d.Interference)+2*s.longestStep(at), positions))
		}
		for _, p := range touched {
			if isBlocked := state.isBlocked(p, positions); isBlocked != blocked[p] {
				blocked[p] = isBlocked
				s.Blockages = append(s.Blockages, Blockage{at, p[0], p[1], isBlocked})
			}
		}
	}
}

// classifyLinks divides the pairs that are in range and in line of sight by whether their link is missing.
func (l *linkState) classifyLinks(positions []routing.Position) (present, missing []pair) {
	for _, p := range pairsOf(l.scenario.pairsWithin(l.Range, positions)) {
		switch {
		case !l.terrain.hasLineOfSight(positions[p[0]], positions[p[1]]):
		case l.isMissing(p):
			missing = append(missing, p)
		default:
			present = append(present, p)
		}
	}
	return present, missing
}

// longestStep returns the furthest that any node moves within one lineOfSightStep from a time.
func (s *Scenario) longestStep(from routing.Time) (longest float64) {
	for _, path := range s.Paths {
		if !path.Moves() {
			continue
		}
		here := path.At(from)
		longest = max(longest, here.Distance(path.At(from+lineOfSightStep)))
		for _, leg := range legsWithin(path, from, from+lineOfSightStep) {
			longest = max(longest, here.Distance(leg.From), here.Distance(path.At(leg.Start-1)))
		}
	}
	return longest
}

// partitionSides splits the nodes into two halves by their x coordinate, or in a graph by their hop count from the
// first node.
func (s *Scenario) partitionSides(positions []routing.Position) []bool {
	order, rank := make([]int, len(positions)), make([]float64, len(positions))
	for node, position := range positions {
		order[node], rank[node] = node, position.Coord[0]
	}
	if s.Links != nil {
		for node, hops := range ideal.HopsFrom(s.pairsWithin(0, positions), 0, 0) {
			rank[node] = float64(uint32(hops)) // -1 becomes a large number, so unreachable nodes come last
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rank[a], rank[b]) })
	side := make([]bool, len(order))
	for _, node := range order[len(order)/2:] {
		side[node] = true
	}
	return side
}
