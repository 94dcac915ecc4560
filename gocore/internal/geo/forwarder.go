package geo

import (
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Forwarder is the part of a core in which protocols differ. It handles one packet at a time, and keeps the
// protocol's own header fields from Read, through Next, to Write. A new packet has no flags and skips Read.
type Forwarder interface {
	// Read decodes the fields that follow a data header with these flags. It fails r if they are malformed.
	Read(r *wire.Reader, flags uint8)
	// Next returns the next hop, or Nobody and the reason. It may change the
	// header's flags and hop count, and set hop.Delay.
	Next(hop *Hop) (routing.Address, routing.Reason)
	// Write appends the fields that follow a data header with these flags.
	Write(w *wire.Writer, flags uint8)
	// DecodedHeader returns the fields that Read decoded, for [routing.Protocol.Decode].
	DecodedHeader() any
	// Expire ages the forwarder's tables. It is called about as often as a
	// beacon is due.
	Expire(now routing.Time)
	// Tables returns the forwarder's tables, including any that it derives from the neighbour table.
	Tables(self *neighbor.Node, neighbors *neighbor.Table) []routing.Table
}

// BeaconExtension is a Forwarder that adds its own fields to beacons. Data frames lack those fields, so they
// never replace the beacons of such a protocol.
type BeaconExtension interface {
	WriteBeacon(w *wire.Writer, hop *Hop)
	// ReadBeacon decodes what WriteBeacon wrote, or fails r. The core then calls StoreBeacon if the whole frame
	// is valid and its sender is in the neighbour table.
	ReadBeacon(r *wire.Reader)
	StoreBeacon(from routing.Address, hop *Hop)
	// DecodedBeacon returns the fields that ReadBeacon decoded.
	DecodedBeacon() any
}

// Controller is a Forwarder with messages and timers of its own.
type Controller interface {
	// ReadControl decodes what the sender wrote after [Hop.BeginControl], or fails r. The core then calls
	// HandleControl if the whole frame is valid.
	ReadControl(r *wire.Reader)
	HandleControl(hop *Hop)
	// Tick is called at each wake-up, and returns the time of the next wake-up that the Controller needs. It
	// may leave out a time that is more than a beacon period away.
	Tick(hop *Hop) routing.Time
}

// TableSizer is a Forwarder that reports how many bytes its tables would take on a mote, without the neighbour table.
type TableSizer interface{ TableBytes() int }

// Flooder is a Forwarder whose next hop may be [routing.Everyone].
type Flooder interface {
	// Floods reports whether a header with these flags may be broadcast.
	Floods(flags uint8) bool
}

// Hop is the input of a forwarding decision: the current packet, and the state of the node that holds it. That
// node is not the packet's destination.
type Hop struct {
	Now       routing.Time
	Self      neighbor.Node
	Neighbors neighbor.Table
	Header    Header
	// From is the node that the packet has just come from, if any.
	From routing.Address
	// Failed is the node that did not acknowledge the packet, if any. It is no
	// longer a neighbour, and the header is the one that was sent to it.
	Failed routing.Address
	// Origin is the application's destination if the packet starts here, and otherwise nil.
	Origin *routing.Destination
	// Length is the size of the payload in bytes.
	Length int
	// Next may set Delay to make the packet wait before it goes to the next hop. If Next also returns no next
	// hop and no reason, the core calls Next again after the delay.
	Delay routing.Time

	core *core
}

// SendCopy sends the packet, with the header as it is now, to one more next hop.
func (h *Hop) SendCopy(to routing.Address) {
	h.core.write()
	h.core.out.SendCopy(to, h.core.writer.Bytes(), h.core.payload)
}

// BeginControl returns the writer for a [Controller]'s message, which SendControl sends.
func (h *Hop) BeginControl() *wire.Writer {
	h.core.writer.Reset()
	(&Header{Kind: Control, Sender: h.Self.Position}).Write(&h.core.writer)
	return &h.core.writer
}

// SendControl sends the message that BeginControl began to a neighbour.
func (h *Hop) SendControl(to routing.Address) {
	h.core.out.Send(to, h.core.writer.Bytes(), routing.Payload{})
}

// TriggerBeacon brings the next beacon forward, because the fields of a [BeaconExtension] have changed.
func (h *Hop) TriggerBeacon() {
	h.core.beacons.Trigger(h.Now)
	h.WakeBy(h.core.beacons.Next())
}

// WakeBy makes sure that the core wakes up no later than the given time.
func (h *Hop) WakeBy(at routing.Time) {
	if at < h.core.nextWake {
		h.core.setWake(at)
	}
}

// DestinationIsNeighbor reports whether the destination is in the neighbour table. If so, the packet should go
// to it directly: the destination may have moved, or share its position with other nodes.
func (h *Hop) DestinationIsNeighbor() bool { return h.Neighbors.Find(h.Header.Destination) != nil }

// Greedy returns the greedy next hop, or Nobody at a local maximum.
func (h *Hop) Greedy() routing.Address {
	return Greedy(&h.Self.Position, h.Neighbors.Nodes(), &h.Header.Target)
}
