package geo

import (
	"encoding/hex"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 500)) }

func point(coord ...float64) geom.Point {
	position := routing.At(coord...)
	return geom.Round(&position, routing.MaxDimensions)
}

func pack(h Header) []byte {
	var w wire.Writer
	h.Write(&w)
	return w.Bytes()
}

func TestHeaderRoundTrip(t *testing.T) {
	coordinates := rapid.SliceOfN(rapid.Float64(), 2, routing.MaxDimensions)
	rapid.Check(t, func(t *rapid.T) {
		sent := Header{Kind: Beacon, Sender: point(coordinates.Draw(t, "sender")...)}
		if rapid.Bool().Draw(t, "data") {
			sent.Kind, sent.Target = Data, point(coordinates.Draw(t, "target")...)
			sent.Flags, sent.Hops = rapid.Uint8Max(7).Draw(t, "flags"), rapid.Uint16().Draw(t, "hops")
			sent.Destination = routing.Address(rapid.Uint32Range(1, 1<<32-2).Draw(t, "destination"))
		}
		got := Header{Hops: 9, Target: point(1, 2, 3, 4)}
		r := wire.NewReader(pack(sent))
		got.Read(&r, routing.MaxDimensions)
		if !r.Done() || got != sent {
			t.Fatalf("%#v came back as %#v", sent, got)
		}
	})
}

func TestHeaderSizes(t *testing.T) {
	full := point(1, 2, 3, 4, 5, 6, 7, 8)
	for _, c := range []struct {
		header Header
		size   int
	}{
		{Header{Kind: Beacon, Sender: point(1, 2)}, 9},
		{Header{Kind: Beacon, Sender: point(1, 2, 0)}, 9},
		{Header{Kind: Beacon, Sender: point(1, 2, 3)}, 13},
		{Header{Kind: Data, Sender: point(1, 2, 0), Target: point(3, 4, 0)}, 23},
		{Header{Kind: Data, Sender: point(1, 2), Target: point(3, 4, 5)}, 31},
		{Header{Kind: Data, Sender: full, Target: full}, headerSize(8)},
	} {
		if size := len(pack(c.header)); size != c.size {
			t.Errorf("%v takes %d bytes, want %d", c.header, size, c.size)
		}
	}
}

func TestMalformedHeaders(t *testing.T) {
	for name, text := range map[string]string{
		"no kind":                  "01 00000000 00000000",
		"one coordinate":           "40 00000000",
		"too many coordinates":     "42 00000000 00000000 3f800000",
		"a beacon with flags":      "49 00000000 00000000",
		"a coordinate that is NaN": "41 7fc00000 00000000",
		"data for everyone":        "81 00000000 00000000 0001 ffffffff 00000000 00000000",
	} {
		bytes, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
		if err != nil {
			t.Fatal(err)
		}
		var h Header
		r := wire.NewReader(bytes)
		h.Read(&r, 2)
		if r.OK() {
			t.Errorf("%s was read as %v", name, h)
		}
	}
}
