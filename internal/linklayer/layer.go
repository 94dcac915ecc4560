package linklayer

import "github.com/hopbridge/hopbridge/gocore/routing"

// layer is the common part of the wrappers of a core. A wrapper shares payloads,
// and the node's single wake-up time, with the core that it wraps.
type layer struct {
	core     routing.Core
	payloads sharedPayloads
	// send takes each of the core's frames, and its share of the payload.
	send func(action routing.Action, out *routing.Actions)

	coreWake, wake routing.Time

	// event is the core's next input, and coreOut is its output. Both are reused, to avoid allocations.
	event   routing.Event
	coreOut routing.Actions
}

func newLayer(core routing.Core, send func(routing.Action, *routing.Actions)) layer {
	return layer{core: core, payloads: sharedPayloads{}, send: send, coreWake: routing.Never, wake: routing.Never}
}

// callCore gives the core l.event, and translates its answer.
func (l *layer) callCore(out *routing.Actions) {
	l.coreOut.Reset()
	l.core.Handle(&l.event, &l.coreOut)
	for _, action := range l.coreOut.List() {
		switch action.Kind {
		case routing.Send, routing.SendCopy:
			if action.Kind == routing.SendCopy {
				l.payloads.share(action.Payload)
			}
			l.send(action, out)
		case routing.WakeAt:
			l.coreWake = action.At
		case routing.ReportInterest:
			out.ReportInterest(action.Header)
		default:
			l.payloads.end(action, out)
		}
	}
}

// wakeCore passes on a Wake event, if it is the one that the core asked for.
func (l *layer) wakeCore(out *routing.Actions) {
	l.wake = routing.Never
	if l.coreWake <= l.event.Now {
		l.coreWake = routing.Never
		l.callCore(out)
	}
}

// wakeBy asks the host for the earlier of a deadline and the core's own time.
func (l *layer) wakeBy(deadline routing.Time, out *routing.Actions) {
	if next := min(deadline, l.coreWake); next != l.wake {
		l.wake = next
		out.WakeAt(next)
	}
}

// report tells the core how a unicast ended, and gives the payload back or ends it.
func (l *layer) report(to routing.Address, header []byte, payload routing.Payload, result routing.Result, out *routing.Actions) {
	l.event.Kind, l.event.Peer, l.event.Result = routing.Transmitted, to, result
	l.event.Header, l.event.Payload = header, routing.Payload{}
	switch result {
	case routing.Acknowledged:
		l.payloads.discard(payload, out)
	case routing.Unacknowledged:
		l.event.Payload = payload
	case routing.Congested:
		l.payloads.drop(payload, routing.QueueFull, out)
	}
	l.callCore(out)
}
