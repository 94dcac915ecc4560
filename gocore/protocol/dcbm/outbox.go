package dcbm

import "github.com/hopbridge/hopbridge/gocore/routing"

// outbox delays broadcasts by a random time, because all nodes that hear a frame would otherwise answer at the
// same time. A new message replaces an unsent message of the same kind.
type outbox struct {
	messages []message
	due      routing.Time
}

func (o *outbox) dueAt() routing.Time {
	if len(o.messages) == 0 {
		return routing.Never
	}
	return o.due
}

func (n *node) broadcast(m message) {
	o := &n.outbox
	if len(o.messages) == 0 {
		o.due = n.now + n.randomDelay(n.jitter)
	}
	for i := range o.messages {
		if o.messages[i].kind == m.kind {
			o.messages[i] = m
			return
		}
	}
	o.messages = append(o.messages, m)
}

func (n *node) flush() {
	for i := range n.outbox.messages {
		// Down is not sent if a new cycle has provided a path in the meantime.
		if m := &n.outbox.messages[i]; m.kind != kindDown || n.paths.activeNextHop() == nil {
			n.send(routing.Everyone, m)
		}
	}
	n.outbox.messages = n.outbox.messages[:0]
}
