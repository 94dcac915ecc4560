package vrr

import (
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestAHeldPacketWaitsForTheRing(t *testing.T) {
	for hold, want := range map[string]routing.Reason{"hold=0": routing.NoRoute, "hold=0.1": routing.NoRoute, "hold=60": ""} {
		line := ideal.UnitDisk([]routing.Position{routing.At(0, 0), routing.At(1, 0), routing.At(2, 0), routing.At(3, 0)}, 1)
		network, err := ideal.New(ideal.Config{Protocol: geotest.Spec(t, Protocol(), hold), World: line})
		if err != nil {
			t.Fatal(err)
		}
		network.StartAll()
		packet := network.SendTo(0, 3, 10)
		geotest.Run(t, network, time.Minute)
		if packet.Lost != want || packet.UnderWay() {
			t.Errorf("%s: got %+v", hold, packet)
		}
	}
}
