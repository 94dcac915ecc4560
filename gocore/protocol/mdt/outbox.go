package mdt

import (
	"bytes"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// outbox provides the reliable links that the paper assumes. It keeps each control message until
// the link layer has acknowledged it. A message may then arrive late or twice, which every handler
// tolerates.
type outbox struct {
	// sent has at most window frames. Each is in the link layer, or waits for a retransmission.
	sent    []frame
	waiting []frame
}

type frame struct {
	to     routing.Address
	header []byte
	// attempts is how often the link layer has reported the frame as unacknowledged.
	attempts int
	// retry is the time of the retransmission, or Never while the frame is in the link layer.
	retry routing.Time
}

// maxAttempts is how often one frame may go unacknowledged before its link is removed. In a burst
// of joins, collisions lose frames on good links, so a neighbour that is still being heard gets
// twice as many attempts.
const maxAttempts = 3

func (n *node) send(to *link, m *message) {
	if m.origin.Address == n.self.Address {
		m.version = n.version
	}
	if box := &n.outbox; len(box.sent)+len(box.waiting) < maxQueued {
		box.waiting = append(box.waiting, frame{to: to.Address, header: slices.Clone(m.pack(&n.writer)), retry: routing.Never})
	}
}

// flushOutbox sends as many waiting frames as the window allows. It runs at the end of each event.
func (n *node) flushOutbox() {
	box := &n.outbox
	count := min(len(box.waiting), n.window-len(box.sent))
	for _, f := range box.waiting[:count] {
		box.sent = append(box.sent, f)
		n.out.Send(f.to, f.header, routing.Payload{})
	}
	if count == len(box.waiting) {
		box.waiting = box.waiting[:0]
	} else {
		box.waiting = box.waiting[count:]
	}
}

// controlTransmitted handles the link layer's result for a control message.
func (n *node) controlTransmitted(ev *routing.Event) {
	box, to := &n.outbox, n.link(ev.Peer)
	i := slices.IndexFunc(box.sent, func(f frame) bool {
		return f.to == ev.Peer && f.retry == routing.Never && bytes.Equal(f.header, ev.Header)
	})
	if i < 0 || to == nil {
		return // the link was removed in the meantime
	}
	f := &box.sent[i]
	switch ev.Result {
	case routing.Acknowledged:
		to.heard = n.now
		box.sent = slices.Delete(box.sent, i, i+1)
		return
	case routing.Unacknowledged:
		f.attempts++
		if f.attempts >= 2*maxAttempts || f.attempts >= maxAttempts && n.now > to.heard+n.helloPeriod+n.triggerDelay {
			n.removeLink(to)
			return
		}
	}
	delay := n.retryDelay << max(f.attempts-1, 0)
	f.retry = n.startTimer(n.randomTime(delay, 2*delay))
}

func (n *node) tickOutbox() {
	for i := range n.outbox.sent {
		if f := &n.outbox.sent[i]; n.pollTimer(f.retry) {
			f.retry = routing.Never
			n.out.Send(f.to, f.header, routing.Payload{})
		}
	}
}

// recallMessages removes the queued messages for a broken link. Only setups and tokens need
// handling here, because a teardown or a timeout recovers from the loss of the others.
func (n *node) recallMessages(to routing.Address) {
	var recalled []message
	recall := func(f frame) bool {
		var m message
		if f.to == to && m.unpack(f.header) {
			recalled = append(recalled, m)
		}
		return f.to == to
	}
	n.outbox.sent = slices.DeleteFunc(n.outbox.sent, recall)
	n.outbox.waiting = slices.DeleteFunc(n.outbox.waiting, recall)
	for _, m := range recalled {
		switch {
		case m.kind == kindSetup:
			n.sendNoRoute(&m)
		case m.kind == kindToken && m.flags&flagFinal == 0:
			n.passToken()
		}
	}
}
