// Package simulator defines the interface that ns-3, Cooja and ideal links implement to run a scenario.
package simulator

import (
	"context"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Simulator runs a scenario. It measures every protocol in the same way.
type Simulator interface {
	// Describe returns the simulator's release, and a description of its radio model.
	Describe(radio scenario.Radio) (release, links string)
	// Code returns the files, apart from this command, whose contents can change a result.
	Code() ([]string, error)
	// Run calls progress with the simulated time, at least once per simulated second or every few real seconds. A
	// run that reports no progress counts as hung.
	Run(ctx context.Context, protocol string, s *scenario.Scenario, progress func(routing.Time)) (Outcome, error)
	// Capturing returns a simulator whose run also writes these files.
	Capturing(Capture) Simulator
}

// Outcome is what one run measured.
type Outcome struct {
	// Fates has one entry for each packet of the scenario.
	Fates []Fate
	// WarmUpFrames were handed to the link layer before the traffic.
	WarmUpFrames int
	// Frames and Bytes count what was handed to the link layer during the traffic, and later frames that carried
	// one of the traffic's packets.
	Frames, Bytes int
	// Load has the number of Frames that each node sent.
	Load []int
	// Duplicates counts the extra copies that applications got.
	Duplicates int
	// Radio is nil unless the simulator measures the radios' on-time and energy.
	Radio *Radio
	// Deaths has the times at which batteries ran out, in order.
	Deaths []routing.Time

	// Gauges has the value of each of the protocol's gauges at the end of the traffic, by name. Only ideal links
	// fill in Gauges and Readiness.
	Gauges    map[string]float64
	Readiness []Reading
}

// Reading is the value of the gauge that says how far a protocol has converged.
type Reading struct {
	At    routing.Time
	Value float64
	// Messages counts the unicasts without a payload that all nodes have sent so far.
	Messages int
}

// Radio is summed over all nodes, from the start of the traffic to its end.
type Radio struct {
	// ObservedSeconds leaves out the time that nodes were down.
	OnSeconds, ObservedSeconds, Joules float64
}

// Fate is the result of one packet. A packet that is neither delivered nor lost was still in transit at the end of
// the run.
type Fate struct {
	Delivered bool
	Arrived   routing.Time
	Hops      int
	Lost      routing.Reason
	// Route lists the nodes that the packet visited, source first, if the packet has RecordRoute set. For a
	// delivered packet it has Hops+1 nodes. For any other packet it is the route of the last copy.
	Route []int
	// Frames counts the frames that carried the packet or a copy of it. Only ideal links fill it in.
	Frames int
}
