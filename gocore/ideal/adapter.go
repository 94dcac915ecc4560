package ideal

import (
	"fmt"
	"math"
	"runtime/debug"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// newEvent clears n.event for filling in. Assigning a literal with fields would cost a copy.
func (n *Network) newEvent(kind routing.EventKind) *routing.Event {
	n.event = routing.Event{}
	n.event.Kind = kind
	return &n.event
}

// handle gives n.event to a node's core, and carries out the answer.
func (n *Network) handle(node int) {
	core := n.nodes[node].core
	if core == nil || n.err != nil {
		return
	}
	ev := &n.event
	ev.Now = n.now
	switch {
	case n.traits.NeedsPosition && n.tables.positions != nil:
		ev.Position = n.tables.positions[node]
	case n.traits.NeedsPosition:
		ev.Position = n.config.World.Position(node, n.now)
	}
	if n.traits.NeedsEnergy {
		ev.Energy = math.Inf(1)
		if n.config.Energy != nil {
			ev.Energy = n.config.Energy(node, n.now)
		}
	}
	n.callCore(node, core)
	if n.err != nil {
		return
	}
	if n.config.Observe != nil {
		n.config.Observe(node, ev, n.actions.List())
	}
	for i := range n.actions.List() {
		if err := n.carryOut(node, &n.actions.List()[i]); err != nil {
			n.fault(node, err)
			return
		}
	}
}

func (n *Network) callCore(node int, core routing.Core) {
	defer n.recoverPanic(node)
	n.actions.Reset()
	core.Handle(&n.event, &n.actions)
}

func (n *Network) recoverPanic(node int) {
	if cause := recover(); cause != nil {
		n.fault(node, fmt.Errorf("the core panicked: %v\n%s", cause, debug.Stack()))
	}
}

func (n *Network) fault(node int, cause error) {
	n.err = fmt.Errorf("%v on node %d at %v: %w", n.config.Protocol, node, n.now, cause)
}

func (n *Network) setWake(node int, at routing.Time) {
	self := &n.nodes[node]
	if at != self.wake && at != routing.Never {
		n.queue.push(at, node, nil)
	}
	self.wake = at
}

func (n *Network) carryOut(node int, action *routing.Action) error {
	if action.Kind == routing.WakeAt {
		n.setWake(node, max(action.At, n.now))
		return nil
	}
	if err := n.link.CheckAction(action, &n.traits); err != nil {
		return err
	}
	if action.Kind == routing.ReportInterest {
		n.nodes[node].interest = string(action.Header)
		return nil
	}
	carried, err := n.ledger.claim(node, action.Payload, action.Kind == routing.SendCopy)
	if err != nil {
		return fmt.Errorf("%v: %w", action.Kind, err)
	}
	switch action.Kind {
	case routing.Send, routing.SendCopy:
		carried.length = action.Payload.Length
		n.transmit(node, action, carried)
	case routing.Deliver:
		carried.deliver(node, n.now)
	default:
		if action.Reason == routing.Malformed {
			n.totals.Malformed++
		}
		carried.end(action.Reason)
	}
	return nil
}
