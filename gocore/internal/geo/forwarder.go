package geo

import (
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Forwarder is the part of a core in which protocols differ. It deals with one
// packet at a time, and keeps that packet's share of the header from Read,
// through Next, to Write. A new packet has no flags and skips Read.
type Forwarder interface {
	// Read takes what follows a data header with these flags, or fails r.
	Read(r *wire.Reader, flags uint8)
	// Next returns the next hop, or Nobody and the reason. It may change the
	// header's flags and hop count, and set hop.Delay.
	Next(hop *Hop) (routing.Address, routing.Reason)
	// Write appends what follows a data header with these flags.
	Write(w *wire.Writer, flags uint8)
	// DecodedHeader returns what Read took, as [routing.Protocol.Decode] wants it.
	DecodedHeader() any
	// Expire ages the forwarder's tables. It is called about as often as a
	// beacon is due.
	Expire(now routing.Time)
	// Tables shows them, and what it derives from the neighbours.
	Tables(self *neighbor.Node, neighbors *neighbor.Table) []routing.Table
}

// BeaconExtension is a Forwarder that adds to beacons. Data then cannot stand in for them.
type BeaconExtension interface {
	WriteBeacon(w *wire.Writer, hop *Hop)
	// ReadBeacon takes what WriteBeacon wrote, or fails r. KeepBeacon follows if the
	// whole frame is sound, and its sender is in the table of neighbours.
	ReadBeacon(r *wire.Reader)
	KeepBeacon(from routing.Address, hop *Hop)
	// DecodedBeacon returns what ReadBeacon took.
	DecodedBeacon() any
}

// Controller is a Forwarder with messages and timers of its own.
type Controller interface {
	// ReadControl takes what followed [Hop.BeginControl], or fails r. TakeControl follows if the whole frame is sound.
	ReadControl(r *wire.Reader)
	TakeControl(hop *Hop)
	// Tick is called at each wake-up. It returns when it wants the next, which it need not if that is over a beacon's period away.
	Tick(hop *Hop) routing.Time
}

// Sized is a Forwarder that can say what its tables would take on a mote, neighbours apart.
type Sized interface{ TableBytes() int }

// Flooder is a Forwarder whose next hop may be [routing.Everyone].
type Flooder interface {
	// Floods reports whether a header with these flags may be broadcast.
	Floods(flags uint8) bool
}

// Hop is a packet at a node that is not its destination, with all that the node
// knows.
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
	// Length is the payload's.
	Length int
	// Delay, if Next sets it, is how long the packet waits before it goes to the next hop.
	// With no next hop and no reason, Next is then asked again.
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

// SendControl sends that message to a neighbour.
func (h *Hop) SendControl(to routing.Address) {
	h.core.out.Send(to, h.core.writer.Bytes(), routing.Payload{})
}

// HurryBeacon brings the next one forward, because a [BeaconExtension] has news.
func (h *Hop) HurryBeacon() {
	h.core.beacons.Hurry(h.Now)
	h.WakeBy(h.core.beacons.Next())
}

// WakeBy makes the next wake-up no later than this.
func (h *Hop) WakeBy(at routing.Time) {
	if at < h.core.alarm {
		h.core.setAlarm(at)
	}
}

// Adjacent reports whether the destination is a neighbour. If so it should get
// the packet directly: it may have moved, or share its position with other nodes.
func (h *Hop) Adjacent() bool { return h.Neighbors.Find(h.Header.Destination) != nil }

// Greedy returns the greedy next hop, or Nobody at a local maximum.
func (h *Hop) Greedy() routing.Address {
	return Greedy(&h.Self.Position, h.Neighbors.Nodes(), &h.Header.Target)
}
