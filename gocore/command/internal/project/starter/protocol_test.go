package starter

import (
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/conformance"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func parse(t *testing.T, protocol string) routing.Spec {
	t.Helper()
	spec, err := catalog.Parse(protocol)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

// TestConformance checks that the protocol follows the contract that the simulators rely on.
func TestConformance(t *testing.T) { conformance.Run(t, parse(t, "starter")) }

func TestAPacketCrossesALine(t *testing.T) {
	line := []routing.Position{routing.At(0, 0), routing.At(40, 0), routing.At(80, 0)}
	network, err := ideal.New(ideal.Config{Protocol: parse(t, "starter"), World: ideal.UnitDisk(line, 50)})
	if err != nil {
		t.Fatal(err)
	}
	network.StartAll()
	if err := network.Run(time.Minute); err != nil {
		t.Fatal(err)
	}
	sent := network.SendTo(0, 2, 100) // 100 bytes from the first node to the last
	if err := network.Run(time.Second); err != nil {
		t.Fatal(err)
	}
	if !sent.Delivered || sent.Hops != 2 {
		t.Errorf("got %+v, want delivery in 2 hops", sent)
	}
}
