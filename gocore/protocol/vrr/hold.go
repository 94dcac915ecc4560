package vrr

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/preset"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const maxHeld = 256

// held is a packet that waits for the ring to be mended. The paper holds none.
type held struct {
	data
	payload routing.Payload
	until   routing.Time
}

// giveUp drops a packet, unless it may wait and set out from here again.
func (n *node) giveUp(d *data, payload routing.Payload, reason routing.Reason) {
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
		if h := n.held[i]; n.expired(h.until) {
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
