// Package conformance tests any protocol against the contract of package
// routing, on ideal links. Every entry of the catalog passes it. All inputs are
// seeded, so a failure repeats.
package conformance

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const (
	// convergenceTime is how long a protocol has to converge, or to expire old state.
	convergenceTime = 2 * time.Minute
	// drainTime is how long a packet may stay in the network.
	drainTime   = time.Minute
	packetBytes = 50
)

// checks each return an error that says which part of the contract is broken.
var checks = []struct {
	name string
	run  func(routing.Spec) error
}{
	{"declaration", checkDeclaration},
	{"same seed, same actions", checkDeterminism},
	{"truncated frames", checkTruncatedFrames},
	{"random frames", checkRandomFrames},
	{"corrupted frames", checkCorruptedFrames},
	{"every packet ends", checkAccounting},
	{"tables are bounded", checkTablesBounded},
	{"tables age", checkTablesAge},
	{"delivery", checkDelivery},
	{"sink and interest", checkSink},
}

// Run checks a protocol, with the options in spec, in one subtest for each part
// of the contract.
func Run(t *testing.T, spec routing.Spec) {
	t.Helper()
	for _, check := range checks {
		t.Run(check.name, func(t *testing.T) {
			if err := check.run(spec); err != nil {
				t.Error(err)
			}
		})
	}
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// converge starts a network and lets it converge.
func converge(config ideal.Config) (*ideal.Network, error) {
	network, err := ideal.New(config)
	if err != nil {
		return nil, err
	}
	network.StartAll()
	return network, network.Run(convergenceTime)
}

// destination returns the sink if the protocol has one, and otherwise the given node.
func destination(network *ideal.Network, to int) int {
	if sink := network.Sink(); sink >= 0 {
		return sink
	}
	return to
}

// sentPacket is a packet with the node that it was sent to.
type sentPacket struct {
	*ideal.Packet
	to int
}

func (p sentPacket) String() string {
	return fmt.Sprintf("the packet sent from node %d to node %d at %v", p.Source, p.to, p.Sent)
}

// checkEnded lets the network drain, then checks that each packet was lost, or delivered
// to the right node.
func checkEnded(network *ideal.Network, packets []sentPacket) error {
	if err := network.Run(drainTime); err != nil {
		return err
	}
	for _, p := range packets {
		switch {
		case p.UnderWay():
			return fmt.Errorf("%v is still in the network at %v, after %d frames: a core holds it, or it loops", p, network.Now(), p.Frames)
		case p.Delivered && p.Receiver != p.to:
			return fmt.Errorf("%v was delivered to node %d", p, p.Receiver)
		}
	}
	return nil
}
