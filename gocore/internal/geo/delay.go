package geo

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

const maxDelayed = 1024

// delayedPacket is a packet for which a Forwarder set [Hop.Delay].
type delayedPacket struct {
	until routing.Time
	// to is Nobody if the Forwarder is to choose again.
	to      routing.Address
	header  []byte
	payload routing.Payload
}

// delay queues the current packet, whose header has just been written.
func (c *core) delay(to routing.Address, payload routing.Payload) {
	if len(c.delayed) == maxDelayed {
		c.out.Drop(payload, routing.QueueFull)
		return
	}
	p := delayedPacket{c.hop.Now + c.hop.Delay, to, slices.Clone(c.writer.Bytes()), payload}
	c.delayed = append(c.delayed, p)
	c.hop.WakeBy(p.until)
}

// releaseDue sends or reroutes the packets whose delay has ended. It returns when the next delay ends.
func (c *core) releaseDue() routing.Time {
	var due []delayedPacket
	isDue := func(p delayedPacket) bool { return p.until <= c.hop.Now }
	for _, p := range c.delayed {
		if isDue(p) {
			due = append(due, p)
		}
	}
	c.delayed = slices.DeleteFunc(c.delayed, isDue)
	for _, p := range due {
		if p.to != routing.Nobody {
			c.out.Send(p.to, p.header, p.payload)
			continue
		}
		c.read(p.header)
		c.hop.From, c.hop.Failed = routing.Nobody, routing.Nobody
		c.forward(p.payload)
	}
	next := routing.Never
	for _, p := range c.delayed {
		next = min(next, p.until)
	}
	return next
}

func (c *core) showDelayed() routing.Table {
	table := routing.Table{Name: "delayed packets", Columns: []string{"next hop", "until"}, Limit: maxDelayed}
	for _, p := range c.delayed {
		table.Add(p.to, p.until)
	}
	return table
}
