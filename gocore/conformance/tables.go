package conformance

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// checkTablesBounded gives one node frames from 20,000 unknown senders, and checks each table's limit.
func checkTablesBounded(spec routing.Spec) error {
	in, err := newInjector(spec)
	if err != nil {
		return err
	}
	for i := range 20_000 {
		s := in.samples[i%len(in.samples)]
		s.from = routing.Address(1000 + i)
		s.node = in.samples[0].node
		in.inject(s)
	}
	if err := in.network.Run(0); err != nil {
		return err
	}
	for node := range in.size {
		for _, table := range in.network.Core(node).Tables() {
			if table.Limit <= 0 || len(table.Rows) > table.Limit {
				return fmt.Errorf("node %d's table %q has %d rows and a limit of %d", node, table.Name, len(table.Rows), table.Limit)
			}
		}
	}
	return nil
}

// checkTablesAge checks that a node that lost all its links ends up with no more
// state than a node that never had a link.
func checkTablesAge(spec routing.Spec) error {
	world := randomDisk(0, 25, 8)
	network, err := converge(ideal.Config{Protocol: spec, World: world})
	if err != nil {
		return err
	}
	for node := range world.Size() {
		network.SendTo(node, destination(network, world.Size()-1-node), packetBytes)
	}
	if err := network.Run(drainTime); err != nil {
		return err
	}
	for a := range world.Size() {
		for b := range a {
			world.Cut(a, b)
		}
	}
	if err := network.Run(5 * convergenceTime); err != nil {
		return err
	}
	isolated, err := converge(ideal.Config{Protocol: spec, World: world})
	if err != nil {
		return err
	}
	for node := range world.Size() {
		expected := isolated.Core(node).Tables()
		for i, table := range network.Core(node).Tables() {
			if i >= len(expected) || len(table.Rows) > len(expected[i].Rows) {
				return fmt.Errorf("%v after its last link broke, node %d still has %v", 5*convergenceTime, node, table)
			}
		}
	}
	return nil
}
