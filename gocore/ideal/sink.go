package ideal

import (
	"cmp"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
)

// Sink returns the node that the protocol's options make the sink, or -1 if the
// protocol has none.
func (n *Network) Sink() int {
	if !n.traits.HasSink {
		return -1
	}
	return max(n.config.Protocol.Sink(), 1) - 1
}

// SetInterest has the sink's application set its interest: now, and whenever
// the sink starts.
func (n *Network) SetInterest(interest string) {
	n.err = cmp.Or(n.err, linklayer.CheckInterest(n.config.Protocol.Protocol.Name, n.traits, len(interest)))
	if n.err == nil {
		n.interest = interest
		n.giveInterest()
	}
}

func (n *Network) giveInterest() {
	n.event = routing.Event{Kind: routing.SetInterest, Header: []byte(n.interest)}
	n.handle(n.Sink())
}

// Interest returns the sink's interest, as a node last learnt it.
func (n *Network) Interest(node int) string { return n.nodes[node].interest }
