package location

import (
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Offer adds the option location=oracle|service to a protocol. The protocol must have a Decode
// function and a Duration option named hello. The core is wrapped only if the service is chosen and
// the core would otherwise need the oracle.
func Offer(inner routing.Protocol) routing.Protocol {
	usesService := func(options routing.Values) bool {
		return options.Choice("location") == "service" && inner.Traits(options).NeedsOracle
	}
	outer := inner
	outer.Options = slices.Concat(inner.Options, []routing.Option{
		{
			Name: "location", Type: routing.Choice, Default: "oracle", Choices: []string{"oracle", "service"},
			Help: "how a source learns its destination's position: from an oracle at no cost, or from a location service",
		},
		{
			Name: "location-homes", Type: routing.Int, Unit: "nodes", Default: "4", Min: replicas, Max: maxServers,
			Help: "the number of location servers; two of them store each position",
		},
		{
			Name: "location-refresh", Type: routing.Duration, Default: "20s", FrameTimes: 5120, Min: 0.1, Max: 86400,
			Help: "the longest time between a node's position updates to its location servers",
		},
	})
	outer.Traits = func(options routing.Values) routing.Traits {
		traits := inner.Traits(options)
		if usesService(options) {
			traits.NeedsOracle, traits.NeedsPosition = false, true
			traits.MaxDataHeader += kindSize + stampSize(min(dimensionsOf(traits), maxStampDimensions))
		}
		return traits
	}
	outer.New = func(config routing.Config) routing.Core {
		if !usesService(config.Options) {
			return inner.New(config)
		}
		forCore := config
		forCore.Link.MaxFrame -= kindSize
		return newService(config, dimensionsOf(inner.Traits(config.Options)), inner.New(forCore))
	}
	outer.Decode = func(options routing.Values, header []byte) (name string, fields any) {
		var parts struct {
			location *message
			any
		}
		if !usesService(options) {
			name, parts.any = inner.Decode(options, header)
			return name, &parts
		}
		parts.location = new(message)
		rest, valid := parts.location.read(header, routing.Nobody, 0, dimensionsOf(inner.Traits(options)))
		name, parts.any = inner.Decode(options, rest)
		if !valid {
			return "", &parts
		}
		if k := parts.location.kind; !k.hasCore() {
			name = "location " + [...]string{"advert", "publication", "look-up", "answer"}[k-kindAdvert]
			parts.any = nil
		}
		return name, &parts
	}
	return outer
}

func dimensionsOf(traits routing.Traits) int {
	if traits.PlaneOnly {
		return 2
	}
	return routing.MaxDimensions
}

// The bounds of a node's tables.
const (
	maxServers      = 32
	maxLinks        = 1024
	maxCached       = 1024
	maxReversePaths = 4096
	maxRecords      = 65536
	maxWaiting      = 256 // packets, to all destinations together
)

// settings are the options, and every timer that follows from them.
type settings struct {
	serverCount, dimensions, maxFrame int

	// period is the core's time between hellos.
	period, refresh, frameTime routing.Time
	// linkTimeout is longer than three of the longest gaps between adverts.
	linkTimeout routing.Time
	// grace is how long a fix is used after its lease expires. It gives a flow's next stamp time to
	// fetch a correction, which costs half as much as a look-up.
	grace routing.Time
	// fixLifetime is the age after which a fix is never used.
	fixLifetime routing.Time
	// answerWait is how long a server has to answer, in addition to the travel time.
	answerWait routing.Time
	// packetTimeout is how long a packet waits for a position. It is longer than the replacement of
	// a failed server takes.
	packetTimeout       routing.Time
	reversePathLifetime routing.Time
}

func newSettings(config routing.Config, dimensions int) settings {
	s := settings{
		serverCount: config.Options.Int("location-homes"),
		dimensions:  dimensions,
		maxFrame:    config.Link.MaxFrame,
		period:      config.Options.Duration("hello"),
		refresh:     config.Options.Duration("location-refresh"),
		frameTime:   config.Link.FrameTime,
	}
	s.answerWait = max(100*time.Millisecond, 16*s.frameTime)
	s.linkTimeout = 11 * s.period / 2
	s.grace = 2 * s.period
	s.fixLifetime = 3*s.refresh + s.grace
	s.packetTimeout = max(24*s.period, 16*s.answerWait)
	s.reversePathLifetime = max(2*s.period, 16*s.answerWait)
	return s
}
