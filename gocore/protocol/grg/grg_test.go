package grg

import (
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestAWalkGetsOutOfAVoidUnlessItIsTooShort(t *testing.T) {
	var uShape []routing.Position
	for _, at := range [][2]float64{{0, 2}, {0, 1}, {0, 0}, {1, 0}, {2, 0}, {2, 1}, {2, 2}} {
		uShape = append(uShape, routing.At(at[0], 0, at[1]))
	}
	for walk, want := range map[string]routing.Reason{"walk=2000": "", "walk=2": routing.HopLimit} {
		network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), walk), World: ideal.UnitDisk(uShape, 1)})
		packet := network.SendTo(0, 6, 10)
		geotest.Run(t, network, 5*time.Second)
		if packet.Lost != want || packet.Delivered != (want == "") {
			t.Errorf("%s: got %+v", walk, packet)
		}
	}
}
