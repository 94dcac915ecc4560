package vrr

import (
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// reorderingNode adds two faults that ideal links do not have. The node's control frames overtake each other,
// as in a fair queue, and the node receives some control frames twice.
type reorderingNode struct {
	*node
	random   *rand.Rand
	maxDelay routing.Time
	delayed  []delayedFrame
	nodeWake routing.Time
}

// delayedFrame is a frame to send later, or a duplicate to receive later.
type delayedFrame struct {
	until routing.Time
	send  bool
	event routing.Event
}

func withReordering(spec routing.Spec, maxDelay routing.Time) routing.Spec {
	spec.Protocol.New = func(config routing.Config) routing.Core {
		return &reorderingNode{node: newNode(config), random: rand.New(rand.NewPCG(config.Seed, uint64(config.Address))), maxDelay: maxDelay}
	}
	return spec
}

func (u *reorderingNode) delay(ev routing.Event, send bool) {
	ev.Header = slices.Clone(ev.Header)
	u.delayed = append(u.delayed, delayedFrame{ev.Now + routing.Time(u.random.Int64N(int64(u.maxDelay))), send, ev})
}

func (u *reorderingNode) Handle(ev *routing.Event, out *routing.Actions) {
	if ev.Kind != routing.Wake || ev.Now >= u.nodeWake {
		u.pass(ev, out)
	}
	if ev.Kind == routing.Heard && !ev.Payload.Present() && u.random.IntN(10) == 0 {
		u.delay(*ev, false)
	}
	for {
		i := slices.IndexFunc(u.delayed, func(f delayedFrame) bool { return f.until <= ev.Now })
		if i < 0 {
			break
		}
		frame := u.delayed[i]
		u.delayed = slices.Delete(u.delayed, i, i+1)
		frame.event.Now = ev.Now
		if frame.send {
			out.Send(frame.event.Peer, frame.event.Header, routing.Payload{})
		} else {
			u.pass(&frame.event, out)
		}
	}
	wake := u.nodeWake
	for _, frame := range u.delayed {
		wake = min(wake, frame.until)
	}
	out.WakeAt(wake)
}

func (u *reorderingNode) pass(ev *routing.Event, out *routing.Actions) {
	var answer routing.Actions
	u.node.Handle(ev, &answer)
	for _, action := range answer.List() {
		switch {
		case action.Kind == routing.WakeAt:
			u.nodeWake = action.At
		case action.Kind == routing.Deliver:
			out.Deliver(action.Payload)
		case action.Kind == routing.Drop:
			out.Drop(action.Payload, action.Reason)
		case !action.Payload.Present() && u.random.IntN(4) == 0:
			u.delay(routing.Event{Now: ev.Now, Peer: action.To, Header: action.Header}, true)
		default:
			out.Send(action.To, action.Header, action.Payload)
		}
	}
}
