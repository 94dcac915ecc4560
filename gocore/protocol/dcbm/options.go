package dcbm

import (
	"fmt"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Protocol returns Data Centric Braided Multipath routing. The paper gives values
// for cycles and ttl only.
func Protocol() routing.Protocol {
	return routing.Protocol{
		Name:    "dcbm",
		Summary: "Data Centric Braided Multipath: collects at one sink, which refreshes the paths when a source falls silent",
		Options: []routing.Option{
			routing.SinkOption(),
			{Name: "propagation", Type: routing.Choice, Default: "delayed", Choices: []string{"delayed", "fast"},
				Help: "whether a node waits for better distances before it rebroadcasts MSG1"},
			{Name: "cycles", Type: routing.Int, Unit: "cycles", Default: "2", Min: 1, Max: 8,
				Help: "the paper's M: with fast propagation, the number of consecutive cycles started for a silent source"},
			{Name: "cost", Type: routing.Choice, Default: "hops", Choices: []string{"hops", "energy"},
				Help: "the link cost: 1, or the inverse of the sender's residual energy in joules"},
			{Name: "refresh", Type: routing.Duration, Default: "10s", FrameTimes: 2400, Min: 0.5, Max: 86400,
				Help: "time between periodic global refreshes"},
			{Name: "limited-refresh", Type: routing.Bool, Default: "true",
				Help: "when only one source is silent, refresh only around its path"},
			{Name: "ttl", Type: routing.Int, Unit: "hops", Default: "4", Min: 1, Max: 255,
				Help: "how far from that path a limited refresh reaches"},
			{Name: "interval", Type: routing.Duration, Default: "0s", Min: 0, Max: 86400,
				Help: "time between a source's packets, as the sink expects it; 0 measures it for each source"},
			{Name: "silence", Type: routing.Float, Unit: "intervals", Default: "2.5", Min: 1, Max: 1000,
				Help: "the paper's lambda: how long the sink waits for a source before it refreshes"},
			{Name: "window", Type: routing.Duration, Default: "50ms", FrameTimes: 48, Min: 0.001, Max: 600,
				Help: "delay of MSG1 on the cheapest link; the sink derives the paper's gamma from it"},
			{Name: "ack", Type: routing.Choice, Default: "overhear", Choices: []string{"overhear", "link"},
				Help: "how a hop is acknowledged; the last hop, and every hop under a duty-cycled MAC, use the link layer"},
			{Name: "retries", Type: routing.Int, Default: "2", Min: 0, Max: 10,
				Help: "retransmissions of a packet before its next hop stops being eligible"},
			{Name: "reserve", Type: routing.Float, Unit: "joules", Default: "0.01", Min: 0, Max: 1e6,
				Help: "energy for one message: at this level a node broadcasts Down and stops sending"},
		},
		Check: func(values routing.Values) error {
			if refresh, window := values.Duration("refresh"), values.Duration("window"); refresh < 4*window {
				return fmt.Errorf("with refresh=%v, a cycle would be overtaken before its window of %v has closed: make refresh at least four windows", refresh, window)
			}
			return nil
		},
		Traits: func(routing.Values) routing.Traits {
			return routing.Traits{HasSink: true, Overhears: true, NeedsEnergy: true, MaxDataHeader: dataHeader, Promise: routing.OnAnyGraph}
		},
		Decode: decode,
		New:    func(config routing.Config) routing.Core { return newNode(config) },
	}
}

// The bounds of a node's tables.
const (
	maxNeighbors = 256
	maxCached    = 1024
	maxSeen      = 8192
	maxSources   = 65536
)

// settings are the options, and every timer that follows from them.
type settings struct {
	delayed, byEnergy, limited, overhear bool

	cycles, retries  int
	ttl              uint8
	silence, reserve float64
	interval         routing.Time

	// window is the shortest time for which a node listens to MSG1s. The node then waits a random lag of up to
	// maxLag, because otherwise all nodes at one distance would send at the same time.
	window, maxLag routing.Time
	// longestWindow keeps a node with a nearly empty battery from delaying a cycle.
	longestWindow routing.Time
	// jitter is the longest wait before any other broadcast.
	jitter routing.Time
	// cycleGap is the time between consecutive cycles, and between the sink's checks of its sources.
	cycleGap routing.Time
	// refreshGap lets one refresh take effect before the sink starts another.
	refreshGap routing.Time
	refresh    routing.Time
	// lifetime is how long a node keeps the state of a cycle if no newer cycle follows.
	lifetime routing.Time
	// ackTimeout is how long a next hop has to forward a packet, or to broadcast Down.
	ackTimeout routing.Time
	// packetTimeout is how long a node remembers a packet, and how long it waits for a transmit result.
	packetTimeout routing.Time
}

func newSettings(config routing.Config) settings {
	options := config.Options
	window := options.Duration("window")
	// On a slow link the default window grows, so a refresh period that the user gave may be too short.
	refresh := max(options.Duration("refresh"), 4*window)
	s := settings{
		delayed:       options.Choice("propagation") == "delayed",
		byEnergy:      options.Choice("cost") == "energy",
		limited:       options.Bool("limited-refresh"),
		overhear:      options.Choice("ack") == "overhear" && config.Link.Promiscuous,
		cycles:        options.Int("cycles"),
		retries:       options.Int("retries"),
		ttl:           uint8(options.Int("ttl")),
		silence:       options.Float("silence"),
		reserve:       options.Float("reserve"),
		interval:      options.Duration("interval"),
		window:        window,
		maxLag:        window * 3 / 4,
		longestWindow: min(16*window, refresh/2),
		jitter:        window / 3,
		cycleGap:      4 * window,
		refreshGap:    min(16*window, refresh),
		refresh:       refresh,
		lifetime:      6 * refresh,
		ackTimeout:    max(50*time.Millisecond, 32*config.Link.FrameTime),
		packetTimeout: max(15*time.Second, 1000*config.Link.FrameTime),
	}
	if s.delayed {
		s.cycles = 1
	}
	return s
}
