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

// Kind is the type of a frame.
type Kind uint8

// The kinds of frame.
const (
	Beacon Kind = iota + 1
	Data
	// Control is a message that a [Controller] sends to one neighbour.
	Control
)

// Header is the start of every frame. The protocol's own fields follow it.
type Header struct {
	Kind Kind
	// Sender is the position of the node that transmits this frame. Only data has the fields below.
	Sender geom.Point
	// Flags are three bits for the Forwarder.
	Flags uint8
	// Hops counts transmissions, this one and failed ones included.
	Hops        uint16
	Destination routing.Address
	// Target is the destination's position, as the source knew it.
	Target geom.Point
}

// BeaconSize returns the size of a beacon in bytes, without the fields of a [BeaconExtension].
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
