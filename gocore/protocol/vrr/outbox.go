package vrr

import (
	"bytes"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// outbox holds the control messages for one neighbour until the link layer has acknowledged them (sections
// 3.3.1 and 3.3.2).
//
// Paths are hard state: if a teardown is lost, or overtakes its setup, the path stays for ever. So only one
// message is in flight at a time. Either all messages arrive in order, or the link is marked failed.
type outbox struct {
	queue []message
	// inFlight is set while the link layer is sending the first message of the queue.
	inFlight bool
	// failures counts how often the link layer has failed to deliver the first message, and retry is the time
	// of the next attempt.
	failures int
	retry    routing.Time
	// deadline is when to mark the link failed, if the first message is still unacknowledged.
	deadline   routing.Time
	overflowed bool
}

// maxFailures is how often the link layer may fail to deliver one control message.
//
// In a burst of joins, hidden terminals cause such failures on good links. Each link that is marked failed
// breaks paths, whose repair adds to the burst, and a large network never converges. So a message to a
// neighbour that was heard recently is sent again after a pause.
const maxFailures = 4

// send queues a message for a neighbour that is pending or linked. Any other neighbour will mark us failed, and
// needs no messages.
func (n *node) send(to *neighbor, m message) {
	if to == nil || to.state != pending && to.state != linked {
		return
	}
	box := &to.outbox
	if n.queued == maxQueued {
		// Failing the link here would change the tables under the caller.
		box.overflowed = true
		n.wakeBy(n.now)
		return
	}
	n.queued++
	box.queue = append(box.queue, m)
	if len(box.queue) == 1 {
		n.startFirst(to)
	}
}

func (n *node) startFirst(to *neighbor) {
	to.outbox.failures = 0
	to.outbox.deadline = n.now + max(n.failAfter, n.answerWait)
	n.transmitFirst(to)
}

func (n *node) transmitFirst(to *neighbor) {
	to.outbox.inFlight = true
	n.out.Send(to.address, n.packFirst(to), routing.Payload{})
}

func (n *node) packFirst(to *neighbor) []byte {
	n.writer.Reset()
	to.outbox.queue[0].pack(&n.writer)
	return n.writer.Bytes()
}

// controlTransmitted handles the link layer's result for a control message.
func (n *node) controlTransmitted(ev *routing.Event) {
	to := n.neighbor(ev.Peer)
	// The result may be for a message from before the link last failed.
	if to == nil || !to.outbox.inFlight || !bytes.Equal(ev.Header, n.packFirst(to)) {
		return
	}
	box := &to.outbox
	box.inFlight = false
	switch ev.Result {
	case routing.Acknowledged:
		n.queued--
		to.lastHeard = n.now
		box.queue = slices.Delete(box.queue, 0, 1)
		if len(box.queue) > 0 {
			n.startFirst(to)
		}
		return
	case routing.Unacknowledged:
		box.failures++
		if box.failures == maxFailures || n.now > to.lastHeard+n.failAfter/2 {
			n.markFailed(to)
			n.updateVset()
			return
		}
	}
	pause := n.congestionWait << box.failures
	box.retry = n.now + pause + n.randomDelay(pause)
	n.wakeBy(box.retry)
}

func (n *node) tickOutbox(peer *neighbor) {
	switch box := &peer.outbox; {
	case box.overflowed, len(box.queue) > 0 && n.expiredOrArm(box.deadline):
		n.markFailed(peer)
	case len(box.queue) > 0 && !box.inFlight && n.expiredOrArm(box.retry):
		n.transmitFirst(peer)
	}
}

// emptyOutbox returns the messages that a neighbour has not acknowledged.
func (n *node) emptyOutbox(peer *neighbor) []message {
	unsent := peer.outbox.queue
	peer.outbox = outbox{}
	n.queued -= len(unsent)
	return unsent
}
