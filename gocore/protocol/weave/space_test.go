package weave

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// divide follows section 3.5 literally, for an address space of 1,024 m a side. It returns the
// corner and the edge of the region that contains there.
func divide(here, there point, diameter float32) (corner point, edge float32) {
	for edge = 1024; edge > diameter; {
		edge /= 2
		together := true
		for axis := range corner {
			middle := corner[axis] + edge
			together = together && here[axis] >= middle == (there[axis] >= middle)
			if there[axis] >= middle {
				corner[axis] = middle
			}
		}
		if !together {
			break
		}
	}
	return corner, edge
}

func TestRegionsAreThoseOfAnOctreeOverTheAddressSpace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := seeded(rapid.Uint64().Draw(t, "seed"))
		anywhere := func() point {
			return point{float32(random.IntN(4096)) / 4, float32(random.IntN(4096)) / 4, float32(random.IntN(2) * random.IntN(1024))}
		}
		here, farthest := anywhere(), float32(rapid.IntRange(1, 300).Draw(t, "farthest"))
		view := newPartition(&here, float64(farthest))
		type cube struct {
			corner point
			edge   float32
		}
		cubes, regions := map[region]cube{}, map[cube]region{}
		for i := range 300 {
			there := anywhere()
			if i == 0 {
				there = here
			}
			var c cube
			c.corner, c.edge = divide(here, there, 2*farthest)
			r, theirs := view.regionOf(&there), view.seenFrom(&there)
			if name := theirs.quantize(&there); view.regionOf(&name) != r || !theirs.isAt(&there, &name) {
				t.Fatalf("%v is quantised to %v", there, name)
			}
			third := anywhere()
			if own, others := view.levelsFrom(&there, &third); own != r.level() || others != theirs.regionOf(&third).level() {
				t.Fatalf("%v sees %v at level %d and %v at %d", there, here, own, third, others)
			}
			_, knownRegion := cubes[r]
			if _, knownCube := regions[c]; knownRegion != knownCube || knownRegion && cubes[r] != c {
				t.Fatalf("%v is in %v and region %d, which was %v", there, c, r, cubes[r])
			}
			cubes[r], regions[c] = c, r
		}
	})
}

func TestTheAddressSpaceNeedsNoSetting(t *testing.T) {
	positions := uniformTopology(3, 200, 8, 2)
	for name, c := range map[string]struct {
		scale float64
		shift []float64
	}{
		"a unit square": {0.002, []float64{0, 0}}, "around the origin": {1, []float64{-200, -300}}, "a map grid": {1, []float64{7e5, 5e6}},
		"in orbit": {1e5, []float64{-1e7, 0}}, "z of 0": {1, []float64{0, 0, 0}}, "a basement": {1, []float64{0, 0, -2.5}},
	} {
		var moved []routing.Position
		for _, p := range positions {
			q := routing.At(c.shift...)
			q.Coord[0], q.Coord[1] = q.Coord[0]+c.scale*p.Coord[0], q.Coord[1]+c.scale*p.Coord[1]
			moved = append(moved, q)
		}
		// Two nodes are far outside, with one link each.
		world := ideal.UnitDisk(append(moved, routing.At(-1e12, 1e15), routing.At(math.MaxFloat64, -math.MaxFloat64)), c.scale*radioRange)
		world.Link(0, len(moved))
		world.Link(1, len(moved)+1)
		tr := newTrial(t, world)
		tr.send(2000)
		outward := []*ideal.Packet{tr.SendTo(len(moved), 5, 50), tr.SendTo(len(moved)+1, 5, 50), tr.SendTo(5, len(moved), 50)}
		delivery, stretch := tr.measure(1000)
		if delivery < 0.97 || stretch > 1.4 || !outward[0].Delivered || !outward[1].Delivered || !outward[2].Delivered {
			t.Errorf("%s: delivery %.3f, stretch %.2f, and outside %+v %+v %+v", name, delivery, stretch, *outward[0], *outward[1], *outward[2])
		}
	}
}
