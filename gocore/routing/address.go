package routing

import (
	"math"
	"net/netip"
	"strconv"
	"time"
)

// Time is simulated time: either a duration, or the time since the start of the run.
type Time = time.Duration

// Never is later than any event.
const Never Time = math.MaxInt64

// Address identifies a node. In ns-3 it is the interface's IPv4 address. Addresses
// are unique, but a core must not assume that they are consecutive or random.
type Address uint32

const (
	// Nobody is the address of no node.
	Nobody Address = 0
	// Everyone is the broadcast address.
	Everyone Address = math.MaxUint32
)

// IsNode reports whether a node can have this address.
func (a Address) IsNode() bool { return a != Nobody && a != Everyone }

// String prints small addresses as numbers and the rest as IPv4 addresses.
func (a Address) String() string {
	switch {
	case a == Everyone:
		return "everyone"
	case a < 1<<24:
		return strconv.Itoa(int(a))
	}
	return netip.AddrFrom4([4]byte{byte(a >> 24), byte(a >> 16), byte(a >> 8), byte(a)}).String()
}

// DestinationKind says how a packet's destination is named.
type DestinationKind uint8

// The ways to name a destination. A core gets only the kinds that its protocol's
// [Traits] allow.
const (
	ToNode     DestinationKind = iota // the node with an address
	ToKey                             // the node responsible for a key
	ToLocation                        // the node closest to a position
)

// Destination is where an application wants a packet to go.
type Destination struct {
	Kind    DestinationKind
	Address Address // for ToNode
	Key     uint32  // for ToKey
	// Position is the location for ToLocation. For ToNode it is the node's current
	// position if the protocol has [Traits.NeedsOracle], and unknown otherwise.
	Position Position
	// Age is how long ago the node was at Position. It is zero for a position from
	// the oracle. A position from a location service may be older.
	Age Time
	// Radius is how far from Position the node may have been at that time, in metres.
	// It is zero unless the scenario makes the oracle inexact.
	Radius float64
}
