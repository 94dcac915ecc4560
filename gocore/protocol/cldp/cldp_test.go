package cldp

import (
	"os"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/protocol/gpsr"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 40)) }

func TestDeliversWhereGPSRFails(t *testing.T) {
	lostByGPSR := 0
	rapid.Check(t, func(t *rapid.T) {
		config := ideal.Config{Protocol: geotest.Spec(t, gpsr.Protocol()), World: geotest.Irregular(t, 2, 0.5)}
		lostByGPSR += len(geotest.Undelivered(t, config, 0))
		config.Protocol = geotest.Spec(t, Protocol())
		if lost := geotest.Undelivered(t, config, time.Minute); lost != nil {
			t.Fatalf("%d were lost, first %+v", len(lost), lost[0])
		}
	})
	if lostByGPSR < 100 {
		t.Errorf("GPSR lost only %d packets on these networks", lostByGPSR)
	}
}

func removed(network *ideal.Network, nodes int) (count int) {
	for i := range nodes {
		for _, table := range network.Core(i).Tables() {
			for _, row := range table.Rows {
				if table.Name == "links to probe" && row[1] == "true" {
					count++
				}
			}
		}
	}
	return count
}

func TestOneOfTwoCrossingLinksIsRemovedAndRestoredWhenNeeded(t *testing.T) {
	bowTie := ideal.NewGraph([]routing.Position{routing.At(0, 0), routing.At(10, 11), routing.At(10, 0), routing.At(0, 12)})
	for i := range 4 {
		bowTie.Link(i, (i+1)%4)
	}
	network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), "probe=10"), World: bowTie})
	geotest.Run(t, network, time.Minute)
	if removed(network, 4) != 1 {
		t.Fatalf("%d links were removed", removed(network, 4))
	}
	bowTie.Cut(1, 2)
	geotest.Run(t, network, 2*time.Minute)
	if removed(network, 4) != 0 {
		t.Errorf("%d links are removed from a line", removed(network, 4))
	}
}
