package gfg

import (
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// The flags of a data header. If either is set, the packet's tag follows the header.
const (
	// perimeter says that the packet is in perimeter mode. A face.Walk follows the tag.
	perimeter uint8 = 1 << iota
	// rerouted says that a link failed while the packet was in perimeter mode.
	rerouted
)

// MaxSize is what perimeter mode adds to a header, in bytes.
const MaxSize = 4 + face.WalkSize

// Read implements [geo.Forwarder].
func (f *Forwarder) Read(r *wire.Reader, flags uint8) {
	if flags&^(perimeter|rerouted) != 0 {
		r.Fail()
	}
	if flags != 0 {
		f.tag = r.Uint32()
	}
	if flags&perimeter != 0 {
		f.walk.Read(r)
	}
}

// Write implements [geo.Forwarder].
func (f *Forwarder) Write(w *wire.Writer, flags uint8) {
	if flags != 0 {
		w.Uint32(f.tag)
	}
	if flags&perimeter != 0 {
		f.walk.Write(w)
	}
}

// DecodedHeader implements [geo.Forwarder].
func (f *Forwarder) DecodedHeader() any {
	return &struct {
		tag       uint32
		perimeter face.Walk
	}{f.tag, f.walk}
}

// Describe returns a description of the last header that was read, given that header's flags.
func (f *Forwarder) Describe(flags uint8) string {
	text := "greedy"
	if flags&perimeter != 0 {
		text = "perimeter " + f.walk.String()
	}
	if flags&rerouted != 0 {
		text += ", rerouted"
	}
	return text
}
