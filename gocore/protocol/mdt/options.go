package mdt

import (
	"fmt"
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/location"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Protocol returns MDT, geographic routing on a multi-hop Delaunay triangulation.
func Protocol() routing.Protocol {
	return location.Offer(routing.Protocol{
		Name:    "mdt",
		Summary: "forwards greedily by position, and leaves local minima on a multi-hop Delaunay triangulation, in any dimension",
		Options: []routing.Option{
			{Name: "hops", Type: routing.Int, Unit: "hops", Default: "1", Min: 1, Max: 2,
				Help: "the neighbourhood that greedy forwarding uses; 2 is the paper's MDTv2"},
			{Name: "coordinates", Type: routing.Choice, Default: "position", Choices: []string{"position", "arbitrary", "vpod"},
				Help: "the node's position, a hash of its address, or a virtual position that VPoD computes"},
			{Name: "dimensions", Type: routing.Int, Default: "4", Min: 2, Max: maxVirtualDimensions,
				Help: "how many arbitrary or virtual coordinates a node has"},
			{Name: "vpod-periods", Type: routing.Int, Unit: "periods", Default: "6", Min: 1, Max: 1000,
				Help: "how many times VPoD moves a node; a period takes 12 hellos"},
			{Name: "start", Type: routing.Choice, Default: "concurrent", Choices: []string{"concurrent", "serial"},
				Help: "whether nodes that start together join concurrently, or one by one as a token reaches them"},
			{Name: "token-delay", Type: routing.Duration, Default: "2s", FrameTimes: 128, Min: 0.01, Max: 3600,
				Help: "the longest that a token takes to reach a neighbour in a concurrent start"},
			{Name: "hello", Type: routing.Duration, Default: "1s", FrameTimes: 256, Min: 0.05, Max: 600,
				Help: "time between a node's hellos"},
			{Name: "misses", Type: routing.Int, Unit: "hellos", Default: "4", Min: 2, Max: 100,
				Help: "consecutive missed hellos after which a link is removed"},
			{Name: "maintenance", Type: routing.Duration, Default: "60s", FrameTimes: 4096, Min: 0.1, Max: 86400,
				Help: "time between a node's runs of the maintenance protocol while nothing changes"},
			{Name: "adaptive", Type: routing.Int, Unit: "times", Default: "16", Min: 1, Max: 1024,
				Help: "a change divides the maintenance interval by this, and each run doubles it again; 1 keeps it fixed"},
			{Name: "monitor", Type: routing.Bool, Default: "true",
				Help: "run the failure protocol, in which a neighbour stores a node's recovery information"},
			{Name: "rejoin", Type: routing.Float, Unit: "link lengths", Default: "0.25", Min: 0, Max: 1000,
				Help: "a node joins again after it moves this fraction of its mean link length"},
			{Name: "hold", Type: routing.Duration, Default: "5s", FrameTimes: 128, Min: 0, Max: 3600,
				Help: "not in the paper: how long a packet without a next hop waits for a repair; 0 drops it"},
		},
		Check: func(values routing.Values) error {
			if values.Duration("maintenance") < time.Duration(values.Int("adaptive"))*time.Millisecond {
				return fmt.Errorf("adaptive=%d would run maintenance more than once a millisecond: lower it, or raise maintenance", values.Int("adaptive"))
			}
			return nil
		},
		Traits: func(values routing.Values) routing.Traits {
			physical, dimensions := values.Choice("coordinates") == "position", routing.MaxDimensions
			if !physical {
				dimensions = values.Int("dimensions")
			}
			return routing.Traits{
				NeedsPosition: physical, NeedsOracle: physical, RoutesToLocations: physical, NeedsSameDimensions: physical,
				MaxDataHeader: packetSize(dimensions), Promise: routing.OnAnyGraph,
			}
		},
		Decode: decode,
		New:    func(config routing.Config) routing.Core { return newNode(config) },
	})
}

// The bounds of a node's tables.
const (
	// Each further dimension gives a star about seven times as many simplices.
	maxVirtualDimensions = 6

	maxLinks           = 1024
	maxTwoHop          = 256 // through one link
	maxCandidates      = 4096
	maxRecoveryEntries = 512 // neighbours in one node's recovery information
	maxPaths           = 65536
	maxReversePaths    = 16384
	maxQueued          = 65536
	maxHeld            = 2048
	maxRecords         = 8192
)

// settings are the options, and every timer that follows from them.
type settings struct {
	twoHop, serial, monitored bool
	// virtual is the number of virtual coordinates, or 0 if the node uses its position.
	virtual int
	// vpodPeriods is 0 without VPoD.
	vpodPeriods int
	rejoin      float64

	maxFrame int
	// window is how many control messages may be in the link layer at once.
	window int

	frameTime, tokenDelay, holdFor routing.Time
	// helloPeriod is the mean gap between hellos, and triggerDelay is the longest delay of a
	// triggered hello.
	helloPeriod, triggerDelay routing.Time
	// linkTimeout is how long a neighbour may be silent before its link is removed.
	linkTimeout routing.Time
	// retryDelay is the shortest wait before a frame is sent again.
	retryDelay routing.Time
	// answerWait is the timeout of a request, in addition to its travel time.
	answerWait routing.Time
	// searchLifetime is how long a node keeps the state of a search: the reverse paths of requests,
	// and the candidates that are not neighbours.
	searchLifetime routing.Time
	// These are the limits of the maintenance timeout, the paper's Tm.
	shortestTimeout, longestTimeout routing.Time
	// A path that has not been refreshed for staleAfter is about to expire, so no new message is
	// sent along it. It expires after pathLifetime.
	staleAfter, pathLifetime routing.Time
	// electionWait is how long a node's ballot must remain the best for the node to win.
	// tokenTimeout is how long a node waits for a token before it assumes that the winner or the
	// token is lost.
	electionWait, tokenTimeout routing.Time
}

func newSettings(config routing.Config) settings {
	options, frame := config.Options, config.Link.FrameTime
	hello, longest := options.Duration("hello"), options.Duration("maintenance")
	s := settings{
		twoHop:          options.Int("hops") == 2,
		serial:          options.Choice("start") == "serial",
		monitored:       options.Bool("monitor"),
		rejoin:          options.Float("rejoin"),
		maxFrame:        config.Link.MaxFrame,
		window:          64,
		frameTime:       frame,
		tokenDelay:      options.Duration("token-delay"),
		holdFor:         options.Duration("hold"),
		helloPeriod:     hello,
		triggerDelay:    hello / 8,
		linkTimeout:     routing.Time(options.Int("misses"))*hello + hello/2,
		retryDelay:      max(20*time.Millisecond, frame),
		answerWait:      max(500*time.Millisecond, 32*frame),
		shortestTimeout: longest / routing.Time(options.Int("adaptive")),
		longestTimeout:  longest,
		electionWait:    3*hello + 16*frame,
	}
	s.searchLifetime = max(8*s.answerWait, 512*frame)
	s.staleAfter = longest + longest/4 + 2*s.answerWait
	s.pathLifetime = s.staleAfter + longest/2 + 4*s.answerWait
	s.tokenTimeout = 32*hello + 8*s.tokenDelay + 8*s.answerWait
	if !config.Link.Promiscuous {
		// A duty-cycled MAC has few buffers, and data needs some of them.
		s.window = 3
	}
	switch options.Choice("coordinates") {
	case "vpod":
		s.vpodPeriods = options.Int("vpod-periods")
		fallthrough
	case "arbitrary":
		s.virtual = options.Int("dimensions")
	}
	return s
}
