package linklayer

import (
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Each frame starts with one of these, then a 16-bit sequence number.
const (
	frameBroadcast = iota + 1
	frameUnicast
	frameAck

	ackHeaderSize = 3
)

const (
	attempts   = 5
	maxWaiting = 256 // unicasts not yet acknowledged, to all neighbours together
	maxSenders = 1024
	// An acknowledgement can sit behind a full queue at either end, so the
	// first time-out is generous and each later one doubles.
	minTimeout = 20 * time.Millisecond
)

// acknowledger adds acknowledgements and retransmissions to a link that has none.
// It uses stop-and-wait for each neighbour, which keeps frames in order.
type acknowledger struct {
	layer
	timeout  routing.Time
	sequence uint16
	waiting  []unicast
	senders  []sender

	// Scratch space, kept so that forwarding does not allocate.
	header   wire.Writer
	finished []unicast
	buffers  [][]byte
}

// unicast is a frame whose result has not been reported to the core yet.
type unicast struct {
	to       routing.Address
	sequence uint16
	header   []byte
	payload  routing.Payload
	tries    int
	deadline routing.Time
	result   routing.Result
}

// sender remembers a neighbour's latest unicast, to recognise a duplicate.
type sender struct {
	address  routing.Address
	sequence uint16
	heard    routing.Time
}

func newAcknowledger(core routing.Core, config routing.Config) *acknowledger {
	a := &acknowledger{
		timeout: max(minTimeout, 4*config.Link.FrameTime),
		// Neighbours may remember the numbers from before a restart.
		sequence: uint16(config.Rand().Uint32()),
	}
	a.layer = newLayer(core, a.enqueue)
	return a
}

func (a *acknowledger) Handle(ev *routing.Event, out *routing.Actions) {
	a.event = *ev
	switch ev.Kind {
	case routing.Heard:
		a.hear(ev, out)
	case routing.Transmitted:
		a.refused(ev, out)
	case routing.Wake:
		a.retransmit(ev.Now, out)
		a.wakeCore(out)
	default:
		a.callCore(out)
	}
	if ev.Kind == routing.Stop {
		a.flush(ev.Now, out)
		return
	}
	a.reportResults(out)
	a.scheduleWake(out)
}

func (a *acknowledger) hear(ev *routing.Event, out *routing.Actions) {
	r := wire.NewReader(ev.Header)
	kind, sequence := r.Uint8(), r.Uint16()
	a.event.Header = r.Take(r.Len())
	switch {
	case !r.OK(), kind < frameBroadcast, kind > frameAck,
		(kind == frameBroadcast) != (ev.Cast == routing.Broadcast),
		kind == frameAck && (len(a.event.Header) > 0 || ev.Payload.Present()):
		out.Reject(ev)
	case kind == frameAck:
		if i := a.firstTo(ev.Peer); ev.Cast == routing.Unicast && i >= 0 && a.waiting[i].sequence == sequence {
			a.finish(i, routing.Acknowledged, ev.Now, out)
		}
	case ev.Cast == routing.Unicast:
		out.Send(ev.Peer, a.pack(frameAck, sequence, nil), routing.Payload{})
		duplicate := a.recordSequence(ev.Peer, sequence, ev.Now)
		if duplicate {
			out.Discard(ev.Payload)
			return
		}
		a.callCore(out)
	default:
		a.callCore(out)
	}
}

// refused gives up on a frame that the host would not send. Retries would end
// as Unacknowledged, and the core would take a working link for a broken one.
func (a *acknowledger) refused(ev *routing.Event, out *routing.Actions) {
	r := wire.NewReader(ev.Header)
	kind, sequence := r.Uint8(), r.Uint16()
	if i := a.firstTo(ev.Peer); r.OK() && kind == frameUnicast && i >= 0 && a.waiting[i].sequence == sequence {
		a.finish(i, routing.Congested, ev.Now, out)
	}
}

// recordSequence remembers a neighbour's latest sequence number, and reports whether it equals the previous one.
func (a *acknowledger) recordSequence(from routing.Address, sequence uint16, now routing.Time) (duplicate bool) {
	a.senders = slices.DeleteFunc(a.senders, func(s sender) bool { return now-s.heard > a.timeout<<(attempts+1) })
	for i := range a.senders {
		if s := &a.senders[i]; s.address == from {
			duplicate = s.sequence == sequence
			s.sequence, s.heard = sequence, now
			return duplicate
		}
	}
	if len(a.senders) < maxSenders {
		a.senders = append(a.senders, sender{from, sequence, now})
	}
	return false
}

func (a *acknowledger) enqueue(action routing.Action, out *routing.Actions) {
	if action.To == routing.Everyone {
		out.SendCopy(action.To, a.pack(frameBroadcast, 0, action.Header), action.Payload)
		a.payloads.discard(action.Payload, out)
		return
	}
	var buffer []byte
	if n := len(a.buffers); n > 0 {
		buffer, a.buffers = a.buffers[n-1], a.buffers[:n-1]
	}
	a.sequence++
	frame := unicast{
		to: action.To, sequence: a.sequence, header: append(buffer[:0], action.Header...),
		payload: action.Payload, deadline: routing.Never,
	}
	if len(a.waiting) == maxWaiting {
		frame.result = routing.Congested
		a.finished = append(a.finished, frame)
		return
	}
	if a.firstTo(frame.to) < 0 {
		a.transmit(&frame, a.event.Now, out)
	}
	a.waiting = append(a.waiting, frame)
}

func (a *acknowledger) firstTo(neighbor routing.Address) int {
	return slices.IndexFunc(a.waiting, func(u unicast) bool { return u.to == neighbor })
}

func (a *acknowledger) transmit(frame *unicast, now routing.Time, out *routing.Actions) {
	out.SendCopy(frame.to, a.pack(frameUnicast, frame.sequence, frame.header), frame.payload)
	frame.deadline = now + a.timeout<<frame.tries
	frame.tries++
}

func (a *acknowledger) pack(kind uint8, sequence uint16, header []byte) []byte {
	a.header.Reset()
	a.header.Uint8(kind)
	a.header.Uint16(sequence)
	a.header.Append(header)
	return a.header.Bytes()
}

func (a *acknowledger) retransmit(now routing.Time, out *routing.Actions) {
	for i := 0; i < len(a.waiting); {
		frame := &a.waiting[i]
		switch {
		case frame.deadline > now:
			i++
		case frame.tries < attempts:
			a.transmit(frame, now, out)
		default:
			a.finish(i, routing.Unacknowledged, now, out)
		}
	}
}

// finish records a frame's result, and sends the next frame for the same neighbour.
func (a *acknowledger) finish(i int, result routing.Result, now routing.Time, out *routing.Actions) {
	frame := a.waiting[i]
	frame.result = result
	a.finished = append(a.finished, frame)
	a.waiting = slices.Delete(a.waiting, i, i+1)
	if next := a.firstTo(frame.to); next >= 0 {
		a.transmit(&a.waiting[next], now, out)
	}
}

// reportResults tells the core the results of the finished frames. If the core's
// answers overflow the queue, those new results wait for the next wake-up.
// Otherwise a core that retries at once would loop for ever.
func (a *acknowledger) reportResults(out *routing.Actions) {
	count := len(a.finished)
	for i := range count {
		frame := a.finished[i]
		a.report(frame.to, frame.header, frame.payload, frame.result, out)
		a.buffers = append(a.buffers, frame.header)
	}
	a.finished = slices.Delete(a.finished, 0, count)
}

// flush sends, once, each frame that a leaving node has not sent yet.
func (a *acknowledger) flush(now routing.Time, out *routing.Actions) {
	for i := range a.waiting {
		if frame := &a.waiting[i]; frame.tries == 0 {
			a.transmit(frame, now, out)
		}
	}
}

func (a *acknowledger) scheduleWake(out *routing.Actions) {
	next := routing.Never
	if len(a.finished) > 0 {
		next = a.event.Now + a.timeout
	}
	for i := range a.waiting {
		next = min(next, a.waiting[i].deadline)
	}
	a.wakeBy(next, out)
}

func (a *acknowledger) Tables() []routing.Table {
	waiting := routing.Table{Name: "awaiting acknowledgement", Columns: []string{"to", "tries"}, Limit: maxWaiting}
	for _, frame := range a.waiting {
		waiting.Add(frame.to, frame.tries)
	}
	return append(a.core.Tables(), waiting)
}
