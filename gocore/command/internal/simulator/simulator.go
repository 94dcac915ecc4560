// Package simulator says what running a scenario means, in ns-3, in Cooja or on ideal links.
package simulator

import (
	"context"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Simulator runs a scenario, and measures in one way whatever the protocol.
type Simulator interface {
	// Describe returns the simulator's release, and its links in words.
	Describe(radio scenario.Radio) (release, links string)
	// Code returns the files, apart from this command, whose contents can change a result.
	Code() ([]string, error)
	// Run tells progress the simulated time, at least once for each simulated second
	// or every few real ones: a run that stays silent counts as hung.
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
	// Frames and Bytes were handed to it while the traffic lasted, or carried
	// one of its packets later.
	Frames, Bytes int
	// Load has each node's part of the Frames.
	Load []int
	// Duplicates counts the extra copies that applications got.
	Duplicates int
	// Radio is nil unless the simulator meters the radios.
	Radio *Radio
	// Deaths has the times at which batteries ran out, in order.
	Deaths []routing.Time

	// Gauges has the values of the protocol's own gauges when the traffic ended, by
	// their names. It and Readiness are from ideal links alone.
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

// Fate is what became of a packet. One that is neither delivered nor lost was
// still under way at the end.
type Fate struct {
	Delivered bool
	Arrived   routing.Time
	Hops      int
	Lost      routing.Reason
	// Route has the nodes that a watched packet visited, its source first: for one that
	// was delivered, Hops and one more, and for another, as far as a last copy got.
	Route []int
	// Frames counts those that carried it or a copy. Only ideal links tell.
	Frames int
}
