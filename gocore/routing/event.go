package routing

import "fmt"

// Payload stands for one copy of an application's packet. The zero Payload means
// no payload, as in a control message. Handles do not identify packets:
// two copies of one packet may have the same handle or different ones.
type Payload struct {
	Handle uint64
	Length int // in bytes
}

// Present reports whether p stands for a packet.
func (p Payload) Present() bool { return p.Handle != 0 }

// EventKind says what happened. A core ignores kinds that it does not know.
type EventKind uint8

// The kinds of event, with the fields of [Event] that each one sets.
const (
	Start       EventKind = iota + 1 // the first event; with [Traits.HasSink], Destination is the sink
	Stop                             // the last event: the node is leaving
	Originate                        // the application sends: Destination, Payload
	Heard                            // a frame arrived: Peer, Cast, Header, Payload
	Transmitted                      // a unicast ended: Peer, Result, Header, Payload
	Wake                             // the time given to [Actions.WakeAt] has come
	SetInterest                      // the sink's application has a new interest: Header
)

// Cast says how a received frame was addressed.
type Cast uint8

// The ways to receive a frame.
const (
	Unicast   Cast = iota // for this node
	Broadcast             // for everyone
	Overheard             // for another node; needs [Traits.Overhears]
)

// Result says how a unicast ended.
type Result uint8

// The ways for a unicast to end.
const (
	// Acknowledged means that the neighbour has the frame.
	Acknowledged Result = iota
	// Unacknowledged means that the link layer gave up. The event returns the
	// payload. The frame may still have arrived, if only the
	// acknowledgements were lost.
	Unacknowledged
	// Congested means that one of this node's own queues dropped the frame,
	// which says nothing about the link. The host has ended the payload.
	Congested
)

// Event is one input to a core. The event and its Header are valid only during
// the call, and the core must not change them.
type Event struct {
	Kind   EventKind
	Cast   Cast
	Result Result
	// Peer is the neighbour that sent the frame, or that it was sent to.
	Peer Address
	Now  Time
	// Header is the frame's header, without padding. A received header can hold
	// any bytes, so the core must validate it.
	Header  []byte
	Payload Payload
	// Energy is the residual energy in joules, or +Inf if the node has no battery.
	// It is set in each event if the protocol has [Traits.NeedsEnergy].
	Energy float64
	// Position is where this node is. It is set in each event if the protocol
	// has [Traits.NeedsPosition].
	Position    Position
	Destination Destination
}

func (k EventKind) String() string {
	return nameOf(k, "", "start", "stop", "originate", "heard", "transmitted", "wake", "set-interest")
}

func (c Cast) String() string { return nameOf(c, "unicast", "broadcast", "overheard") }

func (r Result) String() string { return nameOf(r, "acknowledged", "unacknowledged", "congested") }

func nameOf[T ~uint8](value T, names ...string) string {
	if int(value) < len(names) && names[value] != "" {
		return names[value]
	}
	return fmt.Sprintf("unknown(%d)", uint8(value))
}
