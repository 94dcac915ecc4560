package vrr

import (
	"testing"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// relay returns a function that makes a node of the paper's 50-node network forward one packet and handle the
// transmit result. Each call uses a different destination.
func relay(t failer) func() {
	net := converged(t, ideal.Config{World: randomTopology(50, 0)})
	n := net.node(0)
	var headers [][]byte
	for other := 1; other < 50; other++ {
		headers = append(headers, packed(&data{kind: kindDataToNode, destination: net.node(other).id}))
	}
	heard := routing.Event{Kind: routing.Heard, Now: net.Now(), Peer: 1000, Payload: routing.Payload{Handle: 1, Length: 100}}
	result := routing.Event{Kind: routing.Transmitted, Now: net.Now()}
	var out routing.Actions
	turn := 0
	return func() {
		out.Reset()
		turn = (turn + 1) % len(headers)
		heard.Header = headers[turn]
		n.Handle(&heard, &out)
		sent := &out.List()[0]
		if sent.Kind != routing.Send {
			t.Fatalf("the packet was not forwarded: %+v", *sent)
		}
		result.Peer, result.Header = sent.To, sent.Header
		n.Handle(&result, &out)
	}
}

func TestForwardingAllocatesNothing(t *testing.T) {
	if allocations := testing.AllocsPerRun(1000, relay(t)); allocations != 0 {
		t.Errorf("forwarding a packet allocates %v times", allocations)
	}
}

func BenchmarkForward(b *testing.B) {
	forward := relay(b)
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		forward()
	}
}
