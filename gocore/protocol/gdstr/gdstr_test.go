package gdstr

import (
	"os"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 40)) }

func TestDeliversOnAnyConnectedGraph(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		config := ideal.Config{
			Protocol: geotest.Spec(t, Protocol(), "hops="+rapid.SampledFrom([]string{"auto", "1", "2"}).Draw(t, "hops")),
			World:    geotest.Irregular(t, rapid.IntRange(2, 3).Draw(t, "dimensions"), 3),
			MaxFrame: rapid.SampledFrom([]int{96, 2296}).Draw(t, "frame"),
		}
		if lost := geotest.Undelivered(t, config, 20*time.Second); lost != nil {
			t.Fatalf("%d were lost, first %+v", len(lost), lost[0])
		}
	})
}

func TestTreesRecoverWhenTheRootsFail(t *testing.T) {
	// The nodes form a U with one more node at each side. From one tip of the U to the other, greedy
	// forwarding fails at the source.
	var nodes []routing.Position
	for _, at := range [][2]float64{{0, 3}, {0, 2}, {0, 1}, {0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}, {3, 2}, {3, 3}, {-1, 1}, {4, 1}} {
		nodes = append(nodes, routing.At(at[0], at[1]))
	}
	network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol()), World: ideal.UnitDisk(nodes, 1)})
	network.Fail(10)
	network.Fail(11)
	geotest.Run(t, network, 40*time.Second)
	across, toFailedNode := network.SendTo(0, 9, 10), network.SendTo(0, 11, 10)
	geotest.Run(t, network, time.Second)
	if across.Hops != 9 || toFailedNode.Lost != routing.Unreachable {
		t.Errorf("got %+v and %+v", across, toFailedNode)
	}
}

func TestAHullContainsItsPointsAndLittleElse(t *testing.T) {
	at := func(coord ...float64) *hull {
		position := routing.At(coord...)
		point := geom.Round(&position, dimensions)
		h := hullOf(&point, len(directions))
		return &h
	}
	diagonal := at(0, 0, 0)
	diagonal.merge(at(10, 10, 10))
	if !diagonal.contains(at(10, 10, 10)) || !diagonal.contains(at(5, 5, 5)) || diagonal.contains(at(8, 2, 5)) || diagonal.contains(at(8, 8, 2)) {
		t.Errorf("got %+v", diagonal)
	}
}
