package collect_test

import (
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// startGrid starts a grid of 7 by 7 nodes, each in range of up to eight others, with the sink in a corner.
func startGrid(t *testing.T, protocol string, loss float64) (*ideal.Network, *ideal.Graph) {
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

// sendPackets makes a node on the sink's edge of the grid send one packet a second. It returns the number of
// packets delivered, and of frames sent for them.
func sendPackets(t *testing.T, network *ideal.Network, count int) (delivered, frames int) {
	var packets []*ideal.Packet
	for range count {
		packets = append(packets, network.SendTo(6, 0, 10))
		geotest.Run(t, network, time.Second)
	}
	geotest.Run(t, network, 25*time.Second)
	for _, p := range packets {
		frames += p.Frames
		if p.Delivered {
			delivered++
		}
	}
	return delivered, frames
}

func TestAllDeliverOnAStaticNetwork(t *testing.T) {
	for protocol, maxFrames := range map[string]int{
		"grab:credit=0": 6 * 40, "grab": 30 * 40, "rcdr": 30 * 40, "diffusion": 8*39 + 48, "diffusion:stepwise=true": 6 * 40,
	} {
		network, _ := startGrid(t, protocol, 0)
		if delivered, frames := sendPackets(t, network, 40); delivered != 40 || frames > maxFrames {
			t.Errorf("%s delivered %d in %d frames", protocol, delivered, frames)
		}
	}
}

func TestCreditWidensTheMesh(t *testing.T) {
	before, framesBefore := 0, 0
	for _, credit := range []string{"0", "0.01", "6"} {
		network, _ := startGrid(t, "grab:credit="+credit, 0.2)
		delivered, frames := sendPackets(t, network, 300)
		if delivered <= before || frames <= framesBefore {
			t.Errorf("a credit of %s delivered %d in %d frames, and a smaller credit %d in %d", credit, delivered, frames, before, framesBefore)
		}
		before, framesBefore = delivered, frames
	}
}

func TestWhichProtocolsRepairAPathBetweenFloods(t *testing.T) {
	for protocol, want := range map[string]int{"grab:refresh=1000:credit=0": 0, "rcdr:refresh=1000:credit=0": 1, "diffusion:refresh=1000:explore=1000": 1} {
		network, world := startGrid(t, protocol, 0)
		sendPackets(t, network, 1)
		// The source keeps one neighbour, whose hop count to the sink equals the source's old hop count.
		for _, neighbor := range []int{5, 12} {
			world.Cut(6, neighbor)
		}
		geotest.Run(t, network, 15*time.Second)
		if delivered, _ := sendPackets(t, network, 1); delivered != want {
			t.Errorf("%s delivered %d", protocol, delivered)
		}
	}
}
