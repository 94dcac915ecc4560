package conformance

import (
	"fmt"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// checkSink checks that a packet for another node is dropped as NotForSink, and that each interest
// reaches all nodes, also after the sink has restarted.
func checkSink(spec routing.Spec) error {
	if !spec.Traits().HasSink {
		return nil
	}
	world := randomDisk(0, 25, 8)
	network, err := converge(ideal.Config{Protocol: spec, World: world, NoAcknowledgements: true, MaxFrame: 40, MaxMessage: 1000})
	if err != nil {
		return err
	}
	sink := network.Sink()
	stray := network.SendTo((sink+1)%world.Size(), (sink+2)%world.Size(), packetBytes)
	for i, interest := range []string{"first", strings.Repeat("\x00\xff", routing.MaxInterest/2), "after a restart", ""} {
		if i == 2 {
			network.Fail(sink)
		}
		network.SetInterest(interest)
		network.Start(sink)
		if err := network.Run(convergenceTime); err != nil {
			return err
		}
		for node := range world.Size() {
			if known := network.Interest(node); known != interest {
				return fmt.Errorf("%v after the sink's interest became %q, node %d has %q", convergenceTime, interest, node, known)
			}
		}
	}
	if stray.Lost != routing.NotForSink {
		return fmt.Errorf("a packet for a node that is not the sink ended as %+v: drop it as %s", *stray, routing.NotForSink)
	}
	return nil
}
