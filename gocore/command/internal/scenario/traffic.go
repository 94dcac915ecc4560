package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// anyNode stands for a source or destination that is chosen later, among the nodes that are up when the packet is
// sent.
const anyNode = -1

// drawTraffic generates the packets, except those whose source would be down.
func (d *generator) drawTraffic() error {
	s, random := d.scenario, d.stream(trafficStream)
	live := slices.Sorted(slices.Values(s.liveNodes().at(seconds(d.WarmUp)).live))
	if len(live) < 2 {
		return fmt.Errorf("fewer than two nodes are up when the traffic starts, after %s s: lower warmup, or make the network denser", formatNumber(d.WarmUp))
	}
	switch {
	case d.Traffic == AllPairs:
		d.scheduleEvenly(len(live) * (len(live) - 1))
		measured := s.Packets[s.FirstMeasured():]
		for i, number := range random.Perm(len(measured)) {
			from := number % len(live)
			measured[i].From, measured[i].To = live[from], live[(from+1+number/len(live))%len(live)]
		}
	case d.Packets > 0:
		d.scheduleEvenly(d.Packets)
	default:
		d.drawFlows(random, live)
	}

	planned, nodes := s.Packets, s.liveNodes()
	s.Packets = s.Packets[:0]
	for _, p := range planned {
		if live := nodes.at(p.At).live; len(live) >= 2 {
			if p.From == anyNode {
				p.From = live[random.IntN(len(live))]
			}
			if p.To == anyNode && nodes.up[p.From] {
				p.To = live[(nodes.place[p.From]+1+random.IntN(len(live)-1))%len(live)]
			}
		}
		if p.From != anyNode && p.To != anyNode && nodes.up[p.From] {
			s.Packets = append(s.Packets, p)
		}
	}
	if s.FirstMeasured() == len(s.Packets) {
		return errors.New("no source is up while the traffic lasts: choose other sources, or lower warmup")
	}
	return nil
}

// FirstMeasured returns the index of the first packet after the learning phase.
func (s *Scenario) FirstMeasured() int {
	first, _ := slices.BinarySearchFunc(s.Packets, s.TrafficStart, func(p Packet, at routing.Time) int { return cmp.Compare(p.At, at) })
	return first
}

// scheduleEvenly plans a number of packets at equal intervals, and fills the learning phase at the same rate.
func (d *generator) scheduleEvenly(packets int) {
	s, gap := d.scenario, d.Duration/float64(packets)
	for i := -int(math.Floor(d.Learning/gap + 1e-9)); i < packets; i++ {
		at := max(s.TrafficStart+seconds(float64(i)*gap), seconds(d.WarmUp))
		s.Packets = append(s.Packets, Packet{At: at, From: anyNode, To: anyNode})
	}
}

// drawFlows has each source send at every interval, from a random phase.
func (d *generator) drawFlows(random *rand.Rand, live []int) {
	s, interval := d.scenario, seconds(d.Interval)
	if d.Traffic != RandomPairs {
		s.Period = interval
	}
	for _, from := range d.chooseSources(random, live) {
		to := anyNode
		switch place, isLive := slices.BinarySearch(live, from); {
		case d.Traffic == ToSink:
			to = d.SinkNode()
		case d.Traffic == RandomPairs:
		case isLive:
			to = live[(place+1+random.IntN(len(live)-1))%len(live)]
		default:
			to = live[random.IntN(len(live))]
		}
		for at := seconds(d.WarmUp) + routing.Time(random.Int64N(int64(interval))); at < s.TrafficEnd; at += interval {
			s.Packets = append(s.Packets, Packet{At: at, From: from, To: to})
		}
	}
	slices.SortStableFunc(s.Packets, func(a, b Packet) int { return cmp.Compare(a.At, b.At) })
}

// chooseSources gives no node a second flow before every node has one.
func (d *generator) chooseSources(random *rand.Rand, live []int) (sources []int) {
	for _, name := range d.Sources {
		sources = append(sources, d.nodeNamed(name))
	}
	if sources != nil {
		return sources
	}
	sink := d.SinkNode()
	nodes := slices.DeleteFunc(slices.Clone(live), func(node int) bool { return node == sink })
	flows := cmp.Or(d.Flows, len(nodes))
	sources = slices.Repeat(nodes, flows/len(nodes))
	for len(sources) < flows {
		sources = append(sources, removeRandom(random, &nodes))
	}
	return sources
}

// routeSampleSize is how many routes the distance stretch is computed from.
const routeSampleSize = 500

func (d *generator) chooseRecordedRoutes() {
	s, random, first := d.scenario, d.stream(routeSampleStream), d.scenario.FirstMeasured()
	sample := random.Perm(len(s.Packets) - first)
	for _, i := range sample[:min(len(sample), routeSampleSize)] {
		s.Packets[first+i].RecordRoute, s.Packets[first+i].Sampled = true, true
	}
	for _, names := range d.Routes.Between {
		from, to := d.nodeNamed(names[0]), d.nodeNamed(names[1])
		for i := len(s.Packets) - 1; i >= first; i-- {
			if p := &s.Packets[i]; p.From == from && p.To == to {
				p.RecordRoute = true
				s.MapPackets = append(s.MapPackets, i)
				break
			}
		}
	}
	for _, i := range sample[:min(len(sample), routeSampleSize, d.Routes.Random)] {
		s.MapPackets = append(s.MapPackets, first+i)
	}
}
