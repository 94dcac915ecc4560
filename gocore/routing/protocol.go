package routing

import "math/rand/v2"

// Core is the state machine that runs a protocol on one node.
type Core interface {
	// Handle processes one event, and adds the resulting actions to out.
	Handle(ev *Event, out *Actions)
	// Tables shows all state that can grow. It must not change the state.
	Tables() []Table
}

// Protocol describes a routing protocol to hosts and tools.
type Protocol struct {
	// Name is what users type: lower-case letters, digits and hyphens.
	Name string
	// Summary is one line on how the protocol routes.
	Summary string
	Options []Option
	// Check, if set, rejects option values that are in range but still invalid,
	// such as two options that conflict.
	Check func(Values) error
	// Traits says what the protocol needs and offers with these options.
	Traits func(Values) Traits
	// New makes the core of one node.
	New func(Config) Core
	// Decode, if set, lets Wireshark and replay show a header. It returns the message's name,
	// or "" if the header is malformed, and the struct that the core's own parser filled.
	// The tools show all of that struct's fields, including unexported ones. They learn the
	// field names by decoding an empty header, so Decode must return the same type for every
	// header. Use pointers for the parts that may be absent.
	Decode func(options Values, header []byte) (message string, fields any)
}

// Traits is what a protocol needs from its host, and what it offers. A core
// gets only the information that its protocol asks for.
type Traits struct {
	// NeedsPosition asks for the node's own position in each event.
	NeedsPosition bool
	// NeedsOracle asks for the destination's position in each Originate event.
	// A real node would have to look that position up, so the results note the oracle.
	NeedsOracle bool
	// NeedsEnergy asks for the residual energy in each event.
	NeedsEnergy bool
	// Overhears asks for unicast frames that are meant for other nodes.
	Overhears bool
	// RoutesToKeys and RoutesToLocations allow [ToKey] and [ToLocation].
	RoutesToKeys, RoutesToLocations bool
	// HasSink means that the protocol carries packets to one node only, and that
	// node's interest to all others. The protocol must declare [SinkOption].
	HasSink bool
	// PlaneOnly means that the protocol ignores all coordinates but x and y.
	PlaneOnly bool
	// MaxDataHeader is the longest header, in bytes, that the protocol puts before
	// a payload. Hosts reserve that much of each frame.
	MaxDataHeader int
	// Promise is the protocol's delivery guarantee. Package conformance tests it.
	Promise Promise
	// NeedsSameDimensions means that all positions must have the same number of
	// coordinates. The host refuses positions that differ in this.
	NeedsSameDimensions bool
	// GrowingHeader lets a data header exceed MaxDataHeader, as long as the header
	// and the payload together fit in [Link.MaxFrame].
	GrowingHeader bool
}

// Promise names the networks on which a protocol delivers every packet. It applies
// after the protocol has converged, and without mobility, failures or frame loss.
type Promise uint8

// The promises, weakest first.
const (
	BestEffort  Promise = iota // no guarantee
	OnUnitDisks                // connected unit-disk graphs in 2D
	OnAnyGraph                 // all connected graphs
)

// Config is what a node knows before it starts.
type Config struct {
	Address Address
	// Seed is for [Config.Rand]. It differs each time that a node restarts.
	Seed    uint64
	Options Values
	Link    Link
}

// Rand returns a random number generator whose sequence is this node's own. Each
// call starts the same sequence again, so call it once and keep the generator.
func (c Config) Rand() *rand.Rand {
	return rand.New(rand.NewPCG(c.Seed, uint64(c.Address)*0x9e3779b97f4a7c15))
}

// Link describes the link layer under a core.
type Link struct {
	// MaxFrame is the most bytes of header and payload that one frame holds.
	MaxFrame int
	// FrameTime is about how long a broadcast takes on an idle link: 1 ms on
	// Wi-Fi, and 125 ms under ContikiMAC.
	FrameTime Time
	// Promiscuous says that every node in range hears a unicast. If it is false,
	// as with a duty-cycled MAC, a core cannot rely on [Overheard] frames.
	Promiscuous bool
}
