package vrr

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/preset"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Protocol returns Virtual Ring Routing. Its defaults are the settings of the
// paper's simulations (section 4.1.1), with slower hellos on a slow link.
func Protocol() routing.Protocol {
	return routing.Protocol{
		Name:    "vrr",
		Summary: "Virtual Ring Routing: forwards towards the closest identifier on a ring, without positions or floods",
		Options: []routing.Option{
			{Name: "hello", Type: routing.Duration, Default: "1s", FrameTimes: 256, Min: 0.05, Max: 600,
				Help: "time between a node's hellos"},
			{Name: "misses", Type: routing.Int, Unit: "hellos", Default: "4", Min: 2, Max: 100,
				Help: "consecutive missed hellos after which a neighbour is marked failed"},
			{Name: "vset", Type: routing.Int, Unit: "nodes", Default: "4", Min: 2, Max: maxVset,
				Help: "virtual neighbours of each node, half on either side; an even number"},
			{Name: "local-repair", Type: routing.Bool, Default: "true",
				Help: "bypass a failed link where possible, instead of tearing down the paths over it"},
			{Name: "link-quality", Type: routing.Float, Default: "0", Min: 0, Max: 1,
				Help: "fraction of hellos that must arrive in each direction for a link to be used; 0 accepts any link"},
			{Name: "hold-requests", Type: routing.Bool, Default: "true",
				Help: "delay the setup request to a vset candidate while a closer candidate may take its place"},
			{Name: "early-hello", Type: routing.Bool, Default: "false",
				Help: "not in the paper: a node sends a hello as soon as it becomes active, which shortens start-up"},
			{Name: "detours", Type: routing.Bool, Default: "false",
				Help: "not in the paper: avoid links that seem broken, and also repair the link next to an endpoint"},
			{Name: "farewell", Type: routing.Bool, Default: "false",
				Help: "not in the paper: a node announces that it is leaving, so its neighbours repair at once"},
			{Name: "hold", Type: routing.Duration, Default: "0s", Max: 3600,
				Help: "not in the paper: total time that a packet with no route, or in a loop, may wait for a repair"},
			preset.Mobile("early-hello=true", "detours=true", "farewell=true", "hold=4s"),
		},
		Check: func(values routing.Values) error {
			if size := values.Int("vset"); size%2 != 0 {
				return fmt.Errorf("vset=%d cannot be split between two sides of the ring: use %d or %d", size, size-1, size+1)
			}
			return nil
		},
		Traits: func(options routing.Values) routing.Traits {
			traits := routing.Traits{RoutesToKeys: true, MaxDataHeader: maxDataHeader, Promise: routing.OnAnyGraph}
			if options.Duration("hold") > 0 {
				traits.MaxDataHeader++
			}
			return traits
		},
		Decode: decode,
		New:    func(config routing.Config) routing.Core { return newNode(config) },
	}
}

// The bounds of a node's tables.
const (
	// maxVset keeps every message within the smallest frame that a link may have.
	maxVset            = 16
	maxNeighbors       = 1024
	maxTwoHopPaths     = 16384
	maxPaths           = 8192
	maxTornDown        = 256
	maxReverseRoutes   = 1024
	maxCandidates      = 4 * maxVset
	maxRepresentatives = 16
	maxQueued          = 2 * maxPaths // control messages, to all neighbours together
)

// settings are the options, and every timer that follows from them.
type settings struct {
	vsetSize    int
	localRepair bool
	linkQuality float64
	maxFrame    int

	holdRequests, earlyHello, detours, farewell bool

	// helloPeriod is the paper's Th. Each hello is up to helloJitter late.
	helloPeriod, helloJitter routing.Time
	// failAfter is k Th plus the jitter, so that k hellos are really missed. It is the timeout for a silent
	// neighbour, for a transmit result, and for a route to a representative.
	failAfter routing.Time
	// forgetAfter is twice failAfter. After this time a node forgets a silent neighbour or a torn-down path.
	forgetAfter routing.Time
	// repairWait is (k+1) Th + δt: how long the far side of a failed link has to
	// repair a path (section 3.3.3).
	repairWait routing.Time
	// answerWait is the timeout for the answer to a setup_req.
	answerWait routing.Time
	// congestionWait is the shortest pause before a control message is sent again.
	congestionWait routing.Time
	hold           routing.Time
}

func newSettings(config routing.Config) settings {
	period, frame := config.Options.Duration("hello"), config.Link.FrameTime
	jitter := period / 4
	failAfter := routing.Time(config.Options.Int("misses"))*period + jitter
	return settings{
		vsetSize:       config.Options.Int("vset"),
		localRepair:    config.Options.Bool("local-repair"),
		linkQuality:    config.Options.Float("link-quality"),
		holdRequests:   config.Options.Bool("hold-requests"),
		earlyHello:     config.Options.Bool("early-hello"),
		detours:        config.Options.Bool("detours"),
		farewell:       config.Options.Bool("farewell"),
		hold:           config.Options.Duration("hold"),
		maxFrame:       config.Link.MaxFrame,
		helloPeriod:    period,
		helloJitter:    jitter,
		failAfter:      failAfter,
		forgetAfter:    2 * failAfter,
		repairWait:     failAfter + period + 8*frame,
		answerWait:     max(period, 32*frame),
		congestionWait: max(period/50, frame),
	}
}
