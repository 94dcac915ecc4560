package results

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// measurement computes the metrics of one run from its scenario and the simulator's outcome.
type measurement struct {
	*scenario.Scenario
	simulator.Outcome
	shortest []int
	run      *Run
}

// Meter computes a run's metrics. nameOf gives the nodes' names for maps.
func Meter(s *scenario.Scenario, outcome simulator.Outcome, nameOf func(node int) string) (*Run, error) {
	m := measurement{s, outcome, s.ShortestHops(), &Run{Values: map[string]float64{}}}
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("the simulator's results do not add up: %w", err)
	}
	start := s.SnapshotAt(s.TrafficStart)
	m.packets()
	m.radios(start)
	m.distances(start)
	m.network(start.GraphStats())
	m.convergence()
	m.timeline()
	m.maps(nameOf)
	return m.run, nil
}

func (m measurement) check() error {
	if len(m.Fates) != len(m.Packets) || len(m.Load) != len(m.Paths) {
		return fmt.Errorf("it has %d of %d packets, and %d of %d nodes", len(m.Fates), len(m.Packets), len(m.Load), len(m.Paths))
	}
	for i, fate := range m.Fates {
		p, route := m.Packets[i], fate.Route
		if slices.ContainsFunc(route, func(node int) bool { return node < 0 || node >= len(m.Paths) }) ||
			fate.Delivered && p.RecordRoute && (len(route) != fate.Hops+1 || route[0] != p.From || route[fate.Hops] != p.To) {
			return fmt.Errorf("a packet from node %d to %d took %d hops, by %v", p.From, p.To, fate.Hops, route)
		}
	}
	return nil
}

// tally holds sums over a range of packets.
type tally struct {
	Counts
	deliveredWithPath          int
	delay, hops, stretch, cost float64
}

func (m measurement) tally(first, end int) tally {
	t := tally{Counts: Counts{Sent: end - first, Losses: map[string]int{}}}
	for i := first; i < end; i++ {
		if m.shortest[i] < 0 {
			t.NoPath++
		}
		switch fate := m.Fates[i]; {
		case fate.Delivered:
			t.Delivered++
			t.delay += float64(fate.Arrived-m.Packets[i].At) / float64(time.Millisecond)
			t.hops += float64(fate.Hops)
			if m.shortest[i] > 0 {
				t.deliveredWithPath++
				t.stretch += float64(fate.Hops) / float64(m.shortest[i])
				t.cost += float64(fate.Frames) / float64(m.shortest[i])
			}
		case fate.Lost != "":
			t.Losses[string(fate.Lost)]++
		default:
			t.UnderWay++
		}
	}
	return t
}

func (m measurement) packets() {
	learning, t := m.tally(0, m.FirstMeasured()), m.tally(m.FirstMeasured(), len(m.Packets))
	m.run.Counts = t.Counts
	m.run.Duplicates = m.Duplicates
	m.run.set("delivery", ratio(float64(t.Delivered), t.Sent))
	m.run.set("delivery_with_path", ratio(float64(t.deliveredWithPath), t.Sent-t.NoPath))
	m.run.set("delay_ms", ratio(t.delay, t.Delivered))
	m.run.set("hops", ratio(t.hops, t.Delivered))
	m.run.set("stretch", ratio(t.stretch, t.deliveredWithPath))
	m.run.set("overhead", 1-ratio(t.hops, m.Frames))
	if t.cost > 0 {
		m.run.set("transmission_cost", ratio(t.cost, t.deliveredWithPath))
	}
	m.run.set("learning_delivery", ratio(float64(learning.Delivered), learning.Sent))
	m.run.set("learning_stretch", ratio(learning.stretch, learning.deliveredWithPath))
}

// everUpBefore counts the nodes that were up at some moment before the given time.
func (m measurement) everUpBefore(at routing.Time) int {
	absent := map[int]bool{}
	for _, event := range m.Events {
		if event.Kind != scenario.Start && event.At == 0 {
			absent[event.Node] = true
		} else if event.At < at {
			delete(absent, event.Node)
		}
	}
	return len(m.Paths) - len(absent)
}

func (m measurement) radios(start scenario.Snapshot) {
	m.run.set("frames_per_delivery", ratio(float64(m.Frames), m.run.Delivered))
	m.run.set("bytes_per_delivery", ratio(float64(m.Bytes), m.run.Delivered))
	m.run.set("warmup_frames_per_node", ratio(float64(m.WarmUpFrames), m.everUpBefore(m.TrafficStart)))
	if radio := m.Outcome.Radio; radio != nil {
		m.run.set("duty_cycle", radio.OnSeconds/radio.ObservedSeconds)
		m.run.set("energy_mj_per_delivery", ratio(1000*radio.Joules, m.run.Delivered))
	}
	// A later death does not count, because how long a run continues after the traffic depends on the protocol.
	if len(m.Deaths) > 0 && m.Deaths[0] <= m.TrafficEnd {
		m.run.set("first_death_s", m.Deaths[0].Seconds())
	}
	var loads []float64
	for node, frames := range m.Load {
		if start.Up[node] || frames > 0 {
			loads = append(loads, float64(frames))
		}
	}
	if len(loads) == 0 {
		return
	}
	slices.Sort(loads)
	m.run.set("load_deviation", stat.PopStdDev(loads, nil))
	m.run.set("load_max", loads[len(loads)-1])
	for step := range LoadSteps + 1 {
		m.run.Load = append(m.run.Load, loads[(step*(len(loads)-1)+LoadSteps/2)/LoadSteps])
	}
}

func (m measurement) distances(start scenario.Snapshot) {
	var stretch float64
	routes, shortest := 0, m.ShortestMetres()
	for i, fate := range m.Fates {
		if !fate.Delivered || !m.Packets[i].Sampled || shortest[i] == 0 {
			continue
		}
		for hop, node := range fate.Route[1:] {
			stretch += start.Positions[fate.Route[hop]].Distance(start.Positions[node]) / shortest[i]
		}
		routes++
	}
	m.run.set("distance_stretch", ratio(stretch, routes))
}

func (m measurement) network(shape scenario.GraphStats) {
	m.run.set("link_count", float64(shape.Links))
	m.run.set("mean_degree", ratio(float64(2*shape.Links), shape.Nodes))
	m.run.set("shortest_hops", shape.MeanHops)
	m.run.set("diameter", shape.Diameter)
	m.run.set("connected", 0)
	if shape.Connected {
		m.run.set("connected", 1)
	}
}

// convergence records the gauges and the convergence times. A protocol that did not converge in time has no time.
func (m measurement) convergence() {
	for name, value := range m.Gauges {
		m.run.set(name, value)
	}
	for _, reading := range m.Readiness {
		m.run.Readiness = append(m.run.Readiness, Reading{At: reading.At.Seconds(), Value: reading.Value})
	}
	if m.Moves() {
		return
	}
	if ready, found := m.readyWithin(0, m.TrafficStart); found {
		m.run.set("startup_s", ready.At.Seconds())
		m.run.set("startup_messages_per_node", ratio(float64(ready.Messages), m.everUpBefore(ready.At)))
	}
	// A reading at the moment of a fault is taken before it.
	if fault := m.LastFault(); fault >= m.TrafficStart && fault > 0 {
		if ready, found := m.readyWithin(fault+1, m.TrafficEnd); found {
			m.run.set("recovery_s", (ready.At - fault).Seconds())
		}
	}
}

// readyWithin returns the first reading between from and to after which the protocol stayed converged until to.
func (m measurement) readyWithin(from, to routing.Time) (first simulator.Reading, found bool) {
	for _, reading := range m.Readiness {
		switch {
		case reading.At < from || reading.At > to:
		case reading.Value != 1:
			found = false
		case !found:
			first, found = reading, true
		}
	}
	return first, found
}

// timeline groups the packets by send time, into bins that are the same for every seed.
func (m measurement) timeline() {
	const bins = 30
	width, first := (m.TrafficEnd-m.LearningStart+bins-1)/bins, 0
	// A bin spans whole traffic periods. Otherwise bins would hold different flows, and a steady network would
	// seem to oscillate.
	if m.Period > 0 {
		width = (width + m.Period - 1) / m.Period * m.Period
	}
	for from := m.LearningStart; from < m.TrafficEnd; from += width {
		end := first
		for end < len(m.Packets) && m.Packets[end].At < from+width {
			end++
		}
		t := m.tally(first, end)
		m.run.Timeline = append(m.run.Timeline, Bin{
			Middle: math.Round((from+min(width, m.TrafficEnd-from)/2).Seconds()*1e6) / 1e6,
			Sent:   t.Sent, WithPath: t.Sent - t.NoPath, Delivered: t.Delivered, Stretch: ratio(t.stretch, t.deliveredWithPath),
		})
		first = end
	}
}
