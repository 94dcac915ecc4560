package scenario

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// EitherDeparture is the value of Departure by which half of the nodes leave, and half fail.
const EitherDeparture = "either"

// chooseExpendable returns up to count nodes that are up, at random, but never the sink.
func (d *drawing) chooseExpendable(random *rand.Rand, count int) []int {
	if count == 0 {
		return nil
	}
	sink := d.SinkNode()
	nodes := slices.DeleteFunc(random.Perm(d.Size()), func(node int) bool { return !d.up[node] || node == sink })
	return nodes[:min(count, len(nodes))]
}

// churnTimes returns the moments of a Poisson process that starts with the traffic.
func (d *drawing) churnTimes(random *rand.Rand, perMinute float64) []routing.Time {
	var times []routing.Time
	for elapsed := 0.0; perMinute > 0; {
		if elapsed += random.ExpFloat64() * 60 / perMinute; elapsed >= min(cmp.Or(d.ChurnFor, d.Duration), d.Duration) {
			break
		}
		times = append(times, d.scenario.TrafficStart+max(seconds(elapsed), 1))
	}
	return times
}

// drawEvents takes the nodes' ups and downs from a trace, or else from the faults.
func (d *drawing) drawEvents() {
	s := d.scenario
	for node := range d.Size() {
		if !d.up[node] {
			s.Events = append(s.Events, Event{0, node, Fail})
		} else if d.Topology != nil {
			d.followSwitches(node)
		}
	}
	d.drawNodeFaults()
	slices.SortStableFunc(s.Events, func(a, b Event) int { return cmp.Compare(a.At, b.At) })
}

func (d *drawing) followSwitches(node int) {
	switches := d.Topology.Nodes[node].Switches
	for len(switches) > 1 && switches[1].At == 0 {
		switches = switches[2:]
	}
	for _, change := range switches {
		kind := Fail
		if change.On {
			kind = Start
		}
		if change.At <= d.scenario.End {
			d.scenario.Events = append(d.scenario.Events, Event{change.At, node, kind})
		}
	}
}

// drawNodeFaults swaps, at each moment of churn, a node that is up for one that is down.
// The nodes of a mass failure never come back.
func (d *drawing) drawNodeFaults() {
	s, random, sink := d.scenario, d.stream(nodeFaultStream), d.SinkNode()
	var live, spare []int
	for node, up := range d.up {
		switch {
		case node == sink || d.stranded != nil && d.stranded[node]:
		case up:
			live = append(live, node)
		default:
			spare = append(spare, node)
		}
	}
	depart := func(at routing.Time) int {
		kind, node := EventKind(cmp.Or(d.Departure, string(Fail))), takeAny(random, &live)
		if kind == EitherDeparture {
			kind = [...]EventKind{Leave, Fail}[random.IntN(2)]
		}
		s.Events = append(s.Events, Event{at, node, kind})
		return node
	}
	failAt, doomed := s.TrafficStart+max(seconds(d.FailAt), 1), int(math.Round(d.FailShare*float64(count(d.up))))
	for _, at := range append(d.churnTimes(random, d.NodeChurn), routing.Never) {
		for ; at >= failAt && doomed > 0 && len(live) > 0; doomed-- {
			depart(failAt)
		}
		if at != routing.Never && len(live) > 0 && len(spare) > 0 {
			gone, joiner := depart(at), takeAny(random, &spare)
			s.Events = append(s.Events, Event{at, joiner, Start})
			live, spare = append(live, joiner), append(spare, gone)
		}
	}
}

// takeAny removes a random element from a list whose order does not matter.
func takeAny[T any](random *rand.Rand, list *[]T) T {
	i, last := random.IntN(len(*list)), len(*list)-1
	taken := (*list)[i]
	(*list)[i], *list = (*list)[last], (*list)[:last]
	return taken
}

func count(flags []bool) (set int) {
	for _, flag := range flags {
		if flag {
			set++
		}
	}
	return set
}

// LastFault returns when the last node or link changed by a fault, or 0 if none did
// after the start. It has no meaning if nodes move.
func (s *Scenario) LastFault() routing.Time {
	var last routing.Time
	if len(s.Events) > 0 {
		last = s.Events[len(s.Events)-1].At
	}
	if len(s.Blockages) > 0 {
		last = max(last, s.Blockages[len(s.Blockages)-1].At)
	}
	return last
}
