// Package ideal runs a scenario on ideal links.
package ideal

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/version"
)

// Simulator is the [simulator.Simulator] for ideal links.
type Simulator struct{ capture simulator.Capture }

// Capturing implements [simulator.Simulator].
func (Simulator) Capturing(capture simulator.Capture) simulator.Simulator { return Simulator{capture} }

// Describe implements [simulator.Simulator].
func (Simulator) Describe(radio scenario.Radio) (release, links string) {
	delay := 1000 * cmp.Or(radio.Delay, 0.001)
	if radio.Jitter > 0 {
		return version.Number, fmt.Sprintf("Ideal links of %.6g to %.6g ms", delay, delay+1000*radio.Jitter)
	}
	return version.Number, fmt.Sprintf("Ideal links of %.6g ms", delay)
}

// Code implements [simulator.Simulator].
func (Simulator) Code() ([]string, error) { return nil, nil }

// idealRun holds the pending events of a run, and its measurements so far.
type idealRun struct {
	*scenario.Scenario
	network  *ideal.Network
	world    *scenario.World
	gauges   []gauge.Gauge
	events   []scenario.Event
	sent     []*ideal.Packet
	messages int
	outcome  simulator.Outcome
}

// Run implements [simulator.Simulator].
func (i Simulator) Run(ctx context.Context, protocol string, s *scenario.Scenario, progress func(routing.Time)) (simulator.Outcome, error) {
	return i.capture.ThroughTrace(ctx, func(capture simulator.Capture) (simulator.Outcome, error) {
		return runIdeal(ctx, protocol, s, capture, progress)
	})
}

func runIdeal(ctx context.Context, protocol string, s *scenario.Scenario, capture simulator.Capture, progress func(routing.Time)) (simulator.Outcome, error) {
	spec, err := catalog.Parse(protocol)
	if err != nil {
		return simulator.Outcome{}, err
	}
	r := &idealRun{Scenario: s, world: s.World(), gauges: gauge.Of(spec), events: s.Events}
	r.outcome.Load = make([]int, len(s.Paths))
	nanoseconds := func(seconds float64) routing.Time { return routing.Time(math.Round(seconds * 1e9)) }
	r.network, err = ideal.New(ideal.Config{
		Protocol: spec, World: r.world, Seed: s.Seed, Loss: s.Loss,
		Delay: nanoseconds(s.Radio.Delay), Jitter: nanoseconds(s.Radio.Jitter), Observe: r.countFrames, Oracle: r.world.Oracle(),
		Record: capture.TraceOf,
	})
	if err != nil {
		return simulator.Outcome{}, err
	}
	defer func() { _ = r.network.Close() }() // in case the run fails; otherwise finish closes the network
	r.startNodes()
	// Short steps let a large network report progress and react to cancellation.
	const longestStep = 100 * time.Millisecond
	ended, nextReading, reported := 0, routing.Time(0), routing.Time(0)
	for now := routing.Time(0); ; now = r.network.Now() {
		if now == nextReading && now <= s.TrafficEnd {
			r.readGauges(now)
			// Besides the periodic readings, there is one at the start of the traffic and one at its end.
			nextReading = min((now/s.Sample+1)*s.Sample, max(s.TrafficEnd, now+1))
			if now < s.TrafficStart {
				nextReading = min(nextReading, s.TrafficStart)
			}
		}
		nextDue := r.applyDue(now)
		until := min(nextDue, now+longestStep, s.End)
		if now < s.TrafficEnd {
			until = min(until, nextReading)
		}
		for ended < len(r.sent) && r.sent[ended].Copies() == 0 {
			ended++
		}
		if now >= s.End || now >= s.TrafficEnd && ended == len(r.sent) {
			return r.finish()
		}
		if err := cmp.Or(r.network.Run(until-now), ctx.Err()); err != nil {
			return simulator.Outcome{}, err
		}
		if until-reported >= longestStep {
			reported = until
			progress(until)
		}
	}
}

func (r *idealRun) startNodes() {
	down := make([]bool, len(r.Paths))
	for ; len(r.events) > 0 && r.events[0].At == 0; r.events = r.events[1:] {
		down[r.events[0].Node] = r.events[0].Kind != scenario.Start
	}
	for node := range down {
		if !down[node] {
			r.network.Start(node)
		}
	}
}

// applyDue applies the events and sends the packets that are due. It returns the time of the next event or packet.
func (r *idealRun) applyDue(now routing.Time) routing.Time {
	next := routing.Never
	for ; len(r.events) > 0; r.events = r.events[1:] {
		event := r.events[0]
		if event.At > now {
			next = event.At
			break
		}
		switch event.Kind {
		case scenario.Start:
			r.network.Start(event.Node)
		case scenario.Leave:
			r.network.Leave(event.Node)
		case scenario.Fail:
			r.network.Fail(event.Node)
		}
	}
	for _, p := range r.Packets[len(r.sent):] {
		if p.At > now {
			return min(next, p.At)
		}
		send := r.network.SendTo
		if p.RecordRoute {
			send = r.network.Trace
		}
		r.sent = append(r.sent, send(p.From, p.To, r.PacketBytes))
	}
	return next
}

func (r *idealRun) readGauges(now routing.Time) {
	if r.gauges == nil {
		return
	}
	view := gauge.View{Cores: make([]routing.Core, len(r.Paths)), Neighbors: func(node int) []int { return r.world.Neighbors(node, now) }}
	for node := range view.Cores {
		view.Cores[node] = r.network.Core(node)
	}
	if now == r.TrafficEnd {
		r.outcome.Gauges = map[string]float64{}
	}
	for _, g := range r.gauges {
		if !g.Readiness && now < r.TrafficEnd {
			continue
		}
		value := g.Read(view)
		if g.Readiness {
			r.outcome.Readiness = append(r.outcome.Readiness, simulator.Reading{At: now, Value: value, Messages: r.messages})
		}
		if now == r.TrafficEnd {
			r.outcome.Gauges[g.Name] = value
		}
	}
}

func (r *idealRun) countFrames(node int, ev *routing.Event, actions []routing.Action) {
	for i := range actions {
		action := &actions[i]
		if action.Kind != routing.Send && action.Kind != routing.SendCopy {
			continue
		}
		if action.To != routing.Everyone && !action.Payload.Present() {
			r.messages++
		}
		if o := &r.outcome; ev.Now < r.TrafficStart {
			o.WarmUpFrames++
		} else if ev.Now < r.TrafficEnd || action.Payload.Present() {
			o.Frames++
			o.Load[node]++
			o.Bytes += len(action.Header) + action.Payload.Length
		}
	}
}

func (r *idealRun) finish() (simulator.Outcome, error) {
	r.outcome.Fates = make([]simulator.Fate, len(r.sent))
	for i, p := range r.sent {
		if p.Delivered && p.Receiver != r.Packets[i].To {
			return simulator.Outcome{}, fmt.Errorf("a packet for node %d was delivered to node %d", r.Packets[i].To, p.Receiver)
		}
		r.outcome.Fates[i] = simulator.Fate{Delivered: p.Delivered, Arrived: p.Arrived, Hops: p.Hops, Lost: p.Lost, Route: p.Route(), Frames: p.Frames}
	}
	return r.outcome, r.network.Close()
}
