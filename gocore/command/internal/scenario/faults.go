package scenario

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// EitherDeparture is the value of Departure that chooses Leave or Fail with equal probability each time.
const EitherDeparture = "either"

// chooseLiveNodes returns up to count random nodes that are up, but never the sink.
func (d *generator) chooseLiveNodes(random *rand.Rand, count int) []int {
	if count == 0 {
		return nil
	}
	sink := d.SinkNode()
	nodes := slices.DeleteFunc(random.Perm(d.Size()), func(node int) bool { return !d.up[node] || node == sink })
	return nodes[:min(count, len(nodes))]
}

// churnTimes returns the moments of a Poisson process that starts with the traffic.
func (d *generator) churnTimes(random *rand.Rand, perMinute float64) []routing.Time {
	var times []routing.Time
	for elapsed := 0.0; perMinute > 0; {
		elapsed += random.ExpFloat64() * 60 / perMinute
		if elapsed >= min(cmp.Or(d.ChurnFor, d.Duration), d.Duration) {
			break
		}
		times = append(times, d.scenario.TrafficStart+max(seconds(elapsed), 1))
	}
	return times
}

// drawEvents generates the events that take nodes down and up, from a mobility trace or from the fault settings.
func (d *generator) drawEvents() {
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

func (d *generator) followSwitches(node int) {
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

// drawNodeFaults generates node churn and the mass failure. At each churn time, one node goes down and another
// comes up. The nodes of the mass failure never return.
func (d *generator) drawNodeFaults() {
	s, random, sink := d.scenario, d.stream(nodeFaultStream), d.SinkNode()
	var live, down []int
	for node, up := range d.up {
		switch {
		case node == sink || d.disconnected != nil && d.disconnected[node]:
		case up:
			live = append(live, node)
		default:
			down = append(down, node)
		}
	}
	depart := func(at routing.Time) int {
		kind := EventKind(cmp.Or(d.Departure, string(Fail)))
		node := removeRandom(random, &live)
		if kind == EitherDeparture {
			kind = [...]EventKind{Leave, Fail}[random.IntN(2)]
		}
		s.Events = append(s.Events, Event{at, node, kind})
		return node
	}
	failAt := s.TrafficStart + max(seconds(d.FailAt), 1)
	toFail := int(math.Round(d.FailShare * float64(count(d.up))))
	for _, at := range append(d.churnTimes(random, d.NodeChurn), routing.Never) {
		for ; at >= failAt && toFail > 0 && len(live) > 0; toFail-- {
			depart(failAt)
		}
		if at != routing.Never && len(live) > 0 && len(down) > 0 {
			gone := depart(at)
			joiner := removeRandom(random, &down)
			s.Events = append(s.Events, Event{at, joiner, Start})
			live = append(live, joiner)
			down = append(down, gone)
		}
	}
}

// removeRandom removes a random element from a list whose order does not matter.
func removeRandom[T any](random *rand.Rand, list *[]T) T {
	i, last := random.IntN(len(*list)), len(*list)-1
	taken := (*list)[i]
	(*list)[i] = (*list)[last]
	*list = (*list)[:last]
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

// LastFault returns the time of the last change to a node or a link, or 0 if there is none after the start. It has
// no meaning if nodes move.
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
