package geo

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// A frame's first byte holds its kind in two bits, then three bits of flags, then
// the number of coordinates in each of its positions, less one.
const (
	kindShift  = 6
	flagsShift = 3
	threeBits  = 0b111
)

// Kind tells beacons from data.
type Kind uint8

// The kinds of frame.
const (
	Beacon Kind = iota + 1
	Data
	// Control is a unicast of a [Controller]'s.
	Control
)

// Header is a whole beacon, or the front of a data header.
type Header struct {
	Kind Kind
	// Sender is where the node that transmits this frame is. A beacon has no more.
	Sender geom.Point
	// Flags are three bits for the Forwarder.
	Flags uint8
	// Hops counts transmissions, this one and failed ones included.
	Hops        uint16
	Destination routing.Address
	// Target is where the destination was when the packet set out.
	Target geom.Point
}

// BeaconSize is that of a beacon, before what a [BeaconExtension] adds.
func BeaconSize(dimensions int) int { return 1 + 4*dimensions }

func headerSize(dimensions int) int { return 1 + 2 + 4 + 2*4*dimensions }

// Write appends the header.
func (h *Header) Write(w *wire.Writer) {
	dimensions := max(h.Sender.Dimensions(), h.Target.Dimensions())
	w.Uint8(uint8(h.Kind)<<kindShift | h.Flags<<flagsShift | uint8(dimensions-1))
	h.Sender.Write(w, dimensions)
	if h.Kind == Data {
		w.Uint16(h.Hops)
		w.Address(h.Destination)
		h.Target.Write(w, dimensions)
	}
}

// Read replaces h with what Write wrote. It fails on positions with more than
// maxDimensions coordinates.
func (h *Header) Read(r *wire.Reader, maxDimensions int) {
	first := r.Uint8()
	*h = Header{Kind: Kind(first >> kindShift), Flags: first >> flagsShift & threeBits}
	dimensions := int(first&threeBits) + 1
	h.Sender.Read(r, dimensions)
	switch {
	case dimensions < 2 || dimensions > maxDimensions:
		r.Fail()
	case h.Kind == Data:
		h.Hops, h.Destination = r.Uint16(), r.Address()
		h.Target.Read(r, dimensions)
	case h.Kind == 0 || h.Flags != 0:
		r.Fail()
	}
}

func (h Header) String() string {
	switch h.Kind {
	case Beacon:
		return fmt.Sprintf("beacon from %v", h.Sender)
	case Control:
		return fmt.Sprintf("control message from %v", h.Sender)
	}
	return fmt.Sprintf("data for %v at %v, hop %d", h.Destination, h.Target, h.Hops)
}
