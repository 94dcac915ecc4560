package gpsr

import (
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestAHeldPacketSurvivesAShortPartition(t *testing.T) {
	for _, c := range []struct {
		hold      string
		gap       time.Duration
		delivered bool
	}{{"hold=0", time.Second, false}, {"hold=8", time.Second, true}, {"hold=8", 9 * time.Second, false}} {
		line := ideal.UnitDisk([]routing.Position{routing.At(0, 0), routing.At(1, 0), routing.At(2, 0)}, 1)
		network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), c.hold), World: line})
		line.Cut(1, 2)
		packet := network.SendTo(0, 2, 10)
		geotest.Run(t, network, c.gap)
		line.Link(1, 2)
		geotest.Run(t, network, 10*time.Second)
		if packet.Delivered != c.delivered || packet.UnderWay() {
			t.Errorf("%+v: got %+v", c, packet)
		}
	}
}

func TestFreshLinksSkipsANeighbourAtTheEdgeOfTheRange(t *testing.T) {
	nodes := []routing.Position{routing.At(0, 0), routing.At(60, 0), routing.At(100, 0), routing.At(150, 0)}
	for option, via := range map[string]int{"fresh-links=0": 2, "fresh-links=10": 1} {
		network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), option), World: ideal.UnitDisk(nodes, 100)})
		packet := network.Trace(0, 3, 10)
		geotest.Run(t, network, time.Second)
		if !slices.Equal(packet.Route(), []int{0, via, 3}) {
			t.Errorf("%s: went by %v", option, packet.Route())
		}
	}
}
