package gfg

import (
	"testing"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

func unpack(header []byte) (flags uint8, f Forwarder) {
	var h geo.Header
	r := wire.NewReader(header)
	h.Read(&r, 2)
	f.Read(&r, h.Flags)
	return h.Flags, f
}

func TestHeaderRoundTripAndSizes(t *testing.T) {
	edge := face.Edge{From: 1, To: 2}
	sent := Forwarder{tag: 0xdeadbeef, walk: face.Walk{Entry: face.Vertex{Address: 1}, First: edge, Mark: edge, Steps: 1}}
	for flags, size := range map[uint8]int{0: 23, rerouted: 27, perimeter: 65, perimeter | rerouted: 23 + MaxSize} {
		var w wire.Writer
		(&geo.Header{Kind: geo.Data, Flags: flags, Destination: 9}).Write(&w)
		sent.Write(&w, flags)
		gotFlags, got := unpack(w.Bytes())
		if len(w.Bytes()) != size || gotFlags != flags || flags != 0 && got.tag != sent.tag || flags&perimeter != 0 && got.walk != sent.walk {
			t.Errorf("flags %b: %x, which should be %d bytes, came back as %+v", flags, w.Bytes(), size, got)
		}
	}
}

func TestUnknownFlagIsMalformed(t *testing.T) {
	r := wire.NewReader(make([]byte, 4))
	new(Forwarder).Read(&r, rerouted<<1)
	if r.OK() {
		t.Error("the header was accepted")
	}
}
