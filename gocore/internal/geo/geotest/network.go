package geotest

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// T is the part of testing.TB that rapid.T has too.
type T interface {
	Helper()
	Fatal(args ...any)
}

// Spec returns a protocol with the given settings, and fails the test if they are invalid.
func Spec(t T, protocol routing.Protocol, settings ...string) routing.Spec {
	t.Helper()
	spec, err := protocol.With(settings...)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

// Settle starts a network, and runs it until each node has sent a beacon.
func Settle(t T, config ideal.Config) *ideal.Network {
	t.Helper()
	network, err := ideal.New(config)
	if err != nil {
		t.Fatal(err)
	}
	network.StartAll()
	Run(t, network, 2*config.Protocol.Options.Duration("hello"))
	return network
}

// Run advances the network's time, and fails the test if a core faults.
func Run(t T, network *ideal.Network, duration time.Duration) {
	t.Helper()
	if err := network.Run(duration); err != nil {
		t.Fatal(err)
	}
}

// AllPairs sends a packet from every node to every node, and runs the network so that the packets can end. It
// returns them indexed by source and destination.
func AllPairs(t T, network *ideal.Network, nodes int) [][]*ideal.Packet {
	t.Helper()
	packets := make([][]*ideal.Packet, nodes)
	for from := range nodes {
		for to := range nodes {
			packets[from] = append(packets[from], network.SendTo(from, to, 50))
		}
	}
	Run(t, network, 2*time.Second)
	return packets
}
