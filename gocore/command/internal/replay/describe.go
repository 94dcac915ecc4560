package replay

import (
	"fmt"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/dissect"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/trace"
	"github.com/hopbridge/hopbridge/internal/version"
)

// Difference is an answer that is not the recorded one.
type Difference struct {
	*Step
	Recorded []routing.Action
}

func (d *Difference) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "the replay differs from the trace\n%v", d.Step)
	for i, actions := range [][]routing.Action{d.Recorded, d.Actions.List()} {
		text.WriteString([]string{"\nRecorded:", "\nNow:"}[i])
		if len(actions) == 0 {
			text.WriteString("\n  nothing")
		}
		for j := range actions {
			text.WriteString("\n  " + d.Node.Action(&actions[j]))
		}
	}
	if d.Node.Release != version.Number {
		fmt.Fprintf(&text, "\nhopbridge %q recorded it, and this is %q.", d.Node.Release, version.Number)
	}
	return text.String()
}

// String describes the event.
func (s *Step) String() string {
	ev, what := &s.Event, s.Event.Kind.String()
	switch ev.Kind {
	case routing.Originate:
		what += fmt.Sprintf(" for %v", ev.Destination.Address)
	case routing.Heard:
		what = fmt.Sprintf("heard (%v) from %v: %s", ev.Cast, ev.Peer, s.Node.header(ev.Header))
	case routing.Transmitted:
		what = fmt.Sprintf("%v by %v: %s", ev.Result, ev.Peer, s.Node.header(ev.Header))
	case routing.SetInterest:
		what += fmt.Sprintf(" %q", ev.Header)
	}
	return fmt.Sprintf("Event %d at %.6f s, node %v: %s%s", s.Number, ev.Now.Seconds(), s.Node.Address, what, packetText(ev.Payload))
}

// Action describes one of the node's actions.
func (n *Node) Action(action *routing.Action) string {
	what := action.Kind.String()
	switch action.Kind {
	case routing.Send, routing.SendCopy:
		what += fmt.Sprintf(" to %v: %s", action.To, n.header(action.Header))
	case routing.Drop:
		what += fmt.Sprintf(" as %q", action.Reason)
	case routing.WakeAt:
		if action.At == routing.Never {
			return "wake never"
		}
		what = fmt.Sprintf("wake at %.9f s", action.At.Seconds())
	case routing.ReportInterest:
		what += fmt.Sprintf(" %q", action.Header)
	}
	return what + packetText(action.Payload)
}

func (n *Node) header(bytes []byte) string { return dissect.Line(n.Spec, n.Link, bytes) }

func packetText(payload routing.Payload) string {
	switch packet := trace.PacketOf(payload.Handle); {
	case packet != 0:
		return fmt.Sprintf(" [packet %d]", packet)
	case payload.Present():
		return fmt.Sprintf(" [%d bytes]", payload.Length)
	}
	return ""
}
