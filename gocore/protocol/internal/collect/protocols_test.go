package collect_test

import (
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// field has 7 by 7 nodes, each in range of eight, with the sink in a corner.
func field(t *testing.T, protocol string, loss float64) (*ideal.Network, *ideal.Graph) {
	var grid []routing.Position
	for i := range 49 {
		grid = append(grid, routing.At(float64(i%7), float64(i/7)))
	}
	spec, err := catalog.Parse(protocol)
	if err != nil {
		t.Fatal(err)
	}
	world := ideal.UnitDisk(grid, 1.5)
	network, err := ideal.New(ideal.Config{Protocol: spec, World: world, Loss: loss})
	if err != nil {
		t.Fatal(err)
	}
	network.StartAll()
	geotest.Run(t, network, 20*time.Second)
	return network, world
}

// report has a node on the sink's edge send a packet a second, and returns how many arrive and their frames.
func report(t *testing.T, network *ideal.Network, count int) (delivered, frames int) {
	var packets []*ideal.Packet
	for range count {
		packets = append(packets, network.SendTo(6, 0, 10))
		geotest.Run(t, network, time.Second)
	}
	geotest.Run(t, network, 25*time.Second)
	for _, p := range packets {
		if frames += p.Frames; p.Delivered {
			delivered++
		}
	}
	return delivered, frames
}

func TestAllDeliverOnAStillNetwork(t *testing.T) {
	for protocol, mostFrames := range map[string]int{
		"grab:credit=0": 6 * 40, "grab": 30 * 40, "rcdr": 30 * 40, "diffusion": 8*39 + 48, "diffusion:stepwise=true": 6 * 40,
	} {
		network, _ := field(t, protocol, 0)
		if delivered, frames := report(t, network, 40); delivered != 40 || frames > mostFrames {
			t.Errorf("%s delivered %d in %d frames", protocol, delivered, frames)
		}
	}
}

func TestCreditWidensTheMesh(t *testing.T) {
	before, framesBefore := 0, 0
	for _, credit := range []string{"0", "0.01", "6"} {
		network, _ := field(t, "grab:credit="+credit, 0.2)
		delivered, frames := report(t, network, 300)
		if delivered <= before || frames <= framesBefore {
			t.Errorf("a credit of %s delivered %d in %d frames, and less %d in %d", credit, delivered, frames, before, framesBefore)
		}
		before, framesBefore = delivered, frames
	}
}

func TestWhoMendsAPathBetweenWaves(t *testing.T) {
	for protocol, want := range map[string]int{"grab:refresh=1000:credit=0": 0, "rcdr:refresh=1000:credit=0": 1, "diffusion:refresh=1000:explore=1000": 1} {
		network, world := field(t, protocol, 0)
		report(t, network, 1)
		// The source is left with one neighbour, which is as many hops out as it was.
		for _, neighbor := range []int{5, 12} {
			world.Cut(6, neighbor)
		}
		geotest.Run(t, network, 15*time.Second)
		if delivered, _ := report(t, network, 1); delivered != want {
			t.Errorf("%s delivered %d", protocol, delivered)
		}
	}
}
