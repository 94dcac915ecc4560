package city

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/ideal"
)

func generate(t *testing.T, seed uint64, nodes int, degree float64) City {
	t.Helper()
	city, err := New(rand.New(rand.NewPCG(seed, 0)), nodes, 50, degree)
	if err != nil {
		t.Fatal(err)
	}
	return city
}

func TestACityIsConnectedAndHasItsSizeAndDegree(t *testing.T) {
	for _, c := range []struct {
		nodes             int
		degree, tolerance float64
		seeds             uint64
	}{{20, 5, 0.2, 20}, {50, 4, 0.2, 20}, {200, 50, 0.02, 3}, {800, 4, 0.1, 5}, {800, 5, 0.01, 10}, {800, 12, 0.01, 3}, {18144, 5, 0.001, 1}} {
		for seed := range c.seeds {
			world := ideal.UnitDisk(generate(t, seed, c.nodes, c.degree).Positions, 50)
			ends := 0
			for node := range world.Size() {
				ends += len(world.Neighbors(node, 0))
			}
			degree := float64(ends) / float64(c.nodes)
			if world.Size() != c.nodes || !ideal.Connected(world, 0) || degree < c.degree || degree > c.degree*(1+c.tolerance) {
				t.Errorf("%+v, seed %d: %d nodes of mean degree %v, connected: %v", c, seed, world.Size(), degree, ideal.Connected(world, 0))
			}
		}
	}
}

func TestTheSeedDecidesTheCity(t *testing.T) {
	if first := generate(t, 1, 300, 5); !reflect.DeepEqual(first, generate(t, 1, 300, 5)) || reflect.DeepEqual(first, generate(t, 2, 300, 5)) {
		t.Error("one seed should give one city, and another seed another")
	}
}

func (o Outline) contains(x, y float64) (inside bool) {
	for i, a := range o.Corners {
		b := o.Corners[(i+1)%len(o.Corners)]
		if a[1] > y != (b[1] > y) && x < a[0]+(y-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
			inside = !inside
		}
	}
	return inside
}

func TestOnlyBridgesStandWithinOutlines(t *testing.T) {
	city := generate(t, 1, 5000, 5)
	outlines, nodes := map[Kind]int{}, map[Kind]int{}
	for _, outline := range city.Outlines {
		outlines[outline.Kind]++
		for _, p := range city.Positions {
			if outline.contains(p.Coord[0], p.Coord[1]) {
				nodes[outline.Kind]++
			}
		}
	}
	// A bridge may end in a park.
	if outlines[River] != 2 || outlines[Park] < 5 || nodes[River] < 10 || nodes[River] > 60 || nodes[Park] > 15 {
		t.Errorf("the outlines %v hold the nodes %v", outlines, nodes)
	}
}

func TestBadArgumentsAreNamed(t *testing.T) {
	for _, c := range []struct {
		nodes              int
		radioRange, degree float64
		want               string
	}{
		{100, 50, 3, "use 4 to 50"}, {100, 50, math.NaN(), "use 4 to 50"}, {19, 50, 5, "use at least 20"},
		{100, 0, 5, "radio range"}, {100, math.Inf(1), 5, "radio range"},
	} {
		if _, err := New(rand.New(rand.NewPCG(1, 0)), c.nodes, c.radioRange, c.degree); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
