package bvr

import (
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 30)) }

func TestDeliversOnceCoordinatesAreStable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spec := geotest.Spec(t, Protocol(), fmt.Sprint("beacons=", rapid.SampledFrom([]int{1, 2, 8, 20}).Draw(t, "beacons")))
		if lost := geotest.Undelivered(t, ideal.Config{Protocol: spec, World: geotest.Irregular(t, 2, 0)}, 30*time.Second); lost != nil {
			t.Fatalf("%d were lost, first %+v", len(lost), lost[0])
		}
	})
}

func TestMovingTowardsABeaconHasTenTimesTheWeight(t *testing.T) {
	to := []uint8{5, 1, 3}
	if order := closestBeacons(to); !slices.Equal(order, []int{1, 2, 0}) || dissimilarity([]uint8{9, 3, 2}, to, order[:2]) != 21 {
		t.Errorf("got the order %v", order)
	}
}

func TestAFailedBeaconIsReplaced(t *testing.T) {
	var grid []routing.Position
	for i := range 25 {
		grid = append(grid, routing.At(float64(i%5), float64(i/5)))
	}
	network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), "beacons=2"), World: ideal.UnitDisk(grid, 1.5)})
	geotest.Run(t, network, 20*time.Second)
	gone := ideal.NodeOf(network.Core(0).(*node).election.Chosen[0].Address)
	network.Fail(gone)
	geotest.Run(t, network, time.Minute)
	for i := range grid {
		if i != gone && 24-i != gone {
			packet := network.SendTo(i, 24-i, 10)
			geotest.Run(t, network, time.Second)
			if !packet.Delivered {
				t.Errorf("got %+v", packet)
			}
		}
	}
}
