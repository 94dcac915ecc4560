package weave

import (
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
)

func TestHeaderSizes(t *testing.T) {
	for _, c := range []struct {
		settings
		z          float32
		mode       mode
		stage      stage
		want, most int
	}{
		{settings{3, true, false}, 0, following, toCheckpoint, 43, 88},
		{settings{5, true, false}, 0, following, toCheckpoint, 47, 92},
		{settings{3, true, false}, 8, following, toCheckpoint, 55, 88},
		{settings{5, true, false}, 8, following, toCheckpoint, 59, 92},
		{settings{3, false, false}, 0, following, toWaypoint, 31, 60},
		{settings{3, true, false}, 0, greedy, noWaypoint, 33, 88},
		{settings{3, true, false}, 0, greedy, toCheckpoint, 45, 88},
		{settings{3, true, false}, 0, exploring, toCheckpoint, 52, 88},
		{settings{3, true, true}, 0, faceRouting, toCheckpoint, 83, 99},
	} {
		m := nodeRef{at: point{1000, 24, c.z}}
		p := packet{target: point{0.1, 3000.3, c.z}, source: m, sourceCheckpoint: m, waypoint: m, checkpoint: m, mode: c.mode, stage: c.stage}
		p.trace = trace{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
		p.route = routeOf(p.trace[:], uint16(c.trace-1))
		size := len(p.appendTo(nil, c.settings))
		if c.mode == faceRouting {
			size += face.WalkSize
		}
		if size != c.want || c.maxHeader() != c.most {
			t.Errorf("%+v: %d bytes, and at most %d", c, size, c.maxHeader())
		}
	}
	if most := (settings{maxTrace, true, true}).maxHeader(); most > headerCapacity {
		t.Errorf("a header of %d bytes has no room", most)
	}
}

func TestNodeRefsRoundTripAtAnyScale(t *testing.T) {
	compact := 0
	rapid.Check(t, func(t *rapid.T) {
		scale := rapid.SampledFrom([]float64{1e-42, 1e-6, 1, 250, 1e7, math.MaxFloat32}).Draw(t, "scale")
		anywhere := func() (p point) {
			for axis := range rapid.IntRange(2, 3).Draw(t, "dimensions") {
				p[axis] = float32(scale * float64(rapid.IntRange(-1e6, 1e6).Draw(t, "coordinate")) / 1e6)
			}
			return p
		}
		s := settings{3, true, false}
		p := packet{destination: 7, target: anywhere(), mode: greedy, stage: toCheckpoint, record: 5, retries: 2, trace: trace{9, 255}}
		for _, m := range p.nodeRefs(s) {
			at := anywhere()
			view := newPartition(&at, scale/rapid.SampledFrom([]float64{10, 100, 100, 1e5}).Draw(t, "ranges"))
			*m = nodeRef{view.quantize(&at), rapid.Uint16().Draw(t, "hops")}
		}
		var got packet
		header := p.appendTo(nil, s)
		if !got.read(header, s) || got != p || len(header) > s.maxHeader() {
			t.Fatalf("%+v came through %x as %+v", p, header, got)
		}
		if source, target, ok := peekEnds(header); !ok || source != p.source.at || target != p.target {
			t.Fatalf("%+v seems to go from %v to %v", p, source, target)
		}
		if len(header) <= 57 {
			compact++
		}
	})
	if compact < 5 {
		t.Errorf("only %d headers had offsets", compact)
	}
}

// The host prefetches for a frame before the core has checked it.
func TestPrefetchingForAnyHeaderChangesNothing(t *testing.T) {
	tr := newTrial(t, cityGraph(t, 200))
	tr.send(500)
	n, random := tr.Core(0).(*node), seeded(1)
	before := n.Tables()
	for i := range 100_000 {
		header := make([]byte, i%40)
		for j := range header {
			header[j] = byte(random.Uint32())
		}
		n.PrefetchNode()
		n.PrefetchFor(header)
	}
	if !reflect.DeepEqual(n.Tables(), before) {
		t.Errorf("%v became %v", before, n.Tables())
	}
}
