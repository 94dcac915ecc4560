package vrr

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/preset"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const maxHeld = 256

// held is a packet that waits for the ring to be repaired. The paper does not hold packets.
type held struct {
	data
	payload routing.Payload
	until   routing.Time
}

// holdOrDrop holds a packet for a later attempt from this node if the hold option allows, and otherwise drops
// it.
func (n *node) holdOrDrop(d *data, payload routing.Payload, reason routing.Reason) {
	wait := preset.Wait(n.hold, d.waits)
	if wait == 0 || len(n.held) == maxHeld {
		n.out.Drop(payload, reason)
		return
	}
	n.held = append(n.held, held{data{kind: d.kind, destination: d.destination, waits: d.waits + 1}, payload, n.now + wait})
	n.wakeBy(n.now + wait)
}

func (n *node) tickHeld() {
	for i := 0; i < len(n.held); {
		if h := n.held[i]; n.expiredOrArm(h.until) {
			n.held = slices.Delete(n.held, i, i+1)
			n.forward(&h.data, h.payload, routing.Nobody, routing.NoRoute)
		} else {
			i++
		}
	}
}

func (n *node) showHeld() routing.Table {
	table := routing.Table{Name: "held packets", Columns: []string{"destination", "until"}, Limit: maxHeld}
	for _, h := range n.held {
		table.Add(h.destination, h.until)
	}
	return table
}
