package conformance

import (
	"errors"
	"fmt"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// checkDelivery sends a packet between all pairs of nodes in each topology, or as many to the
// sink. Every packet must end, and must arrive if the protocol's Promise covers the topology.
func checkDelivery(spec routing.Spec) error {
	promise := spec.Traits().Promise
	var faults []error
	try := func(topologies []topology, promised bool) {
		for i, t := range topologies {
			config := ideal.Config{Protocol: spec, World: t.world, Seed: uint64(i), NoAcknowledgements: i%4 == 3}
			if err := checkTopology(config, promised); err != nil {
				faults = append(faults, fmt.Errorf("on %s: %w", t.name, err))
			}
		}
	}
	try(unitDiskTopologies(), promise >= routing.OnUnitDisks)
	try(generalTopologies(), promise >= routing.OnAnyGraph)
	return errors.Join(faults...)
}

func checkTopology(config ideal.Config, promised bool) error {
	network, err := converge(config)
	if err != nil {
		return err
	}
	var packets []sentPacket
	for from := range config.World.Size() {
		for to := range config.World.Size() {
			to = destination(network, to)
			packets = append(packets, sentPacket{network.SendTo(from, to, packetBytes), to})
		}
		if err := network.Run(time.Second); err != nil {
			return err
		}
	}
	if err := checkEnded(network, packets); err != nil || !promised {
		return err
	}
	for _, p := range packets {
		if !p.Delivered {
			return fmt.Errorf("%v was lost (%s)", p, p.Lost)
		}
	}
	return checkKeysAndLocations(network, config)
}

// checkKeysAndLocations checks that all packets for a key reach the same node, and that
// all packets for a location reach a closest node.
func checkKeysAndLocations(network *ideal.Network, config ideal.Config) error {
	random, world, traits := seeded(config.Seed), config.World, config.Protocol.Traits()
	for range 3 {
		key := random.Uint32()
		location := world.Position(random.IntN(world.Size()), 0)
		location.Coord[0] += radioRange * random.NormFloat64()
		location.Coord[1] += radioRange * random.NormFloat64()
		var toKey, toLocation []*ideal.Packet
		for from := range world.Size() {
			if traits.RoutesToKeys {
				toKey = append(toKey, network.Send(from, routing.Destination{Kind: routing.ToKey, Key: key}, packetBytes))
			}
			if traits.RoutesToLocations {
				toLocation = append(toLocation, network.Send(from, routing.Destination{Kind: routing.ToLocation, Position: location}, packetBytes))
			}
		}
		if err := network.Run(10 * time.Second); err != nil {
			return err
		}
		for _, p := range toKey {
			if !p.Delivered || p.Receiver != toKey[0].Receiver {
				return fmt.Errorf("key %#x: node 0's packet ended as %+v, and node %d's as %+v", key, *toKey[0], p.Source, *p)
			}
		}
		for _, p := range toLocation {
			if !p.Delivered || hasCloser(world, p.Receiver, location) {
				return fmt.Errorf("location %v: node %d's packet did not reach the closest node: %+v", location, p.Source, *p)
			}
		}
	}
	return nil
}

func hasCloser(world ideal.World, node int, location routing.Position) bool {
	const rounding = 1e-3 // positions travel with limited precision
	for other := range world.Size() {
		if world.Position(other, 0).Distance(location) < world.Position(node, 0).Distance(location)-rounding {
			return true
		}
	}
	return false
}
