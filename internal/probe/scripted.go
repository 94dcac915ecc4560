package probe

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// The reasons for which Scripted drops a packet. No host uses them.
const (
	droppedBySource   routing.Reason = "dropped-by-source"
	droppedByReceiver routing.Reason = "dropped-by-receiver"
	gaveUp            routing.Reason = "gave-up"
)

// Scripted treats each packet as its options say, so that a test can make a packet end
// in any way. The cases are in packet-outcomes.txt.
func Scripted() routing.Protocol {
	return routing.Protocol{
		Name: "scripted", Summary: "Treats each packet as its options say, to test how a host ends packets.",
		Options: []routing.Option{{
			Name: "source", Type: routing.Choice, Default: "unicast", Help: "What the source does with a packet.",
			Choices: []string{"drop", "discard", "hold", "unicast", "unicast-copy", "broadcast", "broadcast-twice", "broadcast-drop"},
		}, {
			Name: "receiver", Type: routing.Choice, Default: "deliver", Help: "What a node does with a packet that it hears.",
			Choices: []string{"deliver", "drop", "discard", "hold"},
		}, {
			Name: "fillers", Type: routing.Int, Default: "0", Max: 100, Help: "How many frames the source queues before the packet.",
		}},
		Traits: func(routing.Values) routing.Traits { return routing.Traits{MaxDataHeader: 1} },
		New:    func(config routing.Config) routing.Core { return &scripted{Config: config} },
	}
}

type scripted struct {
	routing.Config
	// kept is the source's own copy of the packet, after unicast-copy.
	kept routing.Payload
}

var (
	dataHeader   = []byte{'d'}
	fillerHeader = []byte{'f'}
)

func (s *scripted) Handle(ev *routing.Event, out *routing.Actions) {
	switch ev.Kind {
	case routing.Start:
		out.WakeAt(ev.Now + routing.Time(s.Address%3)*300*time.Millisecond)
	case routing.Wake:
		// In ns-3, a node learns a neighbour's MAC address from the neighbour's frames.
		out.Send(routing.Everyone, fillerHeader, routing.Payload{})
	case routing.Originate:
		for range s.Options.Int("fillers") {
			out.Send(routing.Everyone, fillerHeader, routing.Payload{})
		}
		s.originate(ev.Destination.Address, ev.Payload, out)
	case routing.Heard:
		s.receive(ev.Payload, out)
	case routing.Transmitted:
		out.Drop(ev.Payload, routing.LinkFailed)
		if ev.Result == routing.Acknowledged {
			out.Discard(s.kept)
		} else {
			out.Drop(s.kept, gaveUp)
		}
		s.kept = routing.Payload{}
	}
}

func (s *scripted) originate(to routing.Address, packet routing.Payload, out *routing.Actions) {
	switch s.Options.Choice("source") {
	case "drop":
		out.Drop(packet, droppedBySource)
	case "discard":
		out.Discard(packet)
	case "unicast":
		out.Send(to, dataHeader, packet)
	case "unicast-copy":
		out.SendCopy(to, dataHeader, packet)
		s.kept = packet
	case "broadcast":
		out.Send(routing.Everyone, dataHeader, packet)
	case "broadcast-twice":
		out.SendCopy(routing.Everyone, dataHeader, packet)
		out.Send(routing.Everyone, dataHeader, packet)
	case "broadcast-drop":
		out.SendCopy(routing.Everyone, dataHeader, packet)
		out.Drop(packet, droppedBySource)
	}
}

func (s *scripted) receive(packet routing.Payload, out *routing.Actions) {
	if !packet.Present() {
		return
	}
	switch s.Options.Choice("receiver") {
	case "deliver":
		out.Deliver(packet)
	case "drop":
		out.Drop(packet, droppedByReceiver)
	case "discard":
		out.Discard(packet)
	}
}

func (s *scripted) Tables() []routing.Table { return nil }
