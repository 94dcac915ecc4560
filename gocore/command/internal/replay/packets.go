package replay

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/capture"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/trace"
)

// Follower prints what happens to one packet and its copies.
type Follower struct {
	Packet uint64
	Out    io.Writer
	// Found says whether the packet has appeared in the trace.
	Found bool

	// A received fragment's handle has no packet number. So a fragment is matched to the frame
	// that was sent by its header, which contains the message's number.
	sent  map[frame]bool
	parts map[nodeHandle]bool
}

type frame struct {
	from   routing.Address
	header string
}

// nodeHandle is a payload's handle at one node.
type nodeHandle struct{ life, handle uint64 }

// Watch is for [Player.Watch].
func (f *Follower) Watch(step *Step) {
	if f.sent == nil {
		f.sent, f.parts = map[frame]bool{}, map[nodeHandle]bool{}
	}
	ev, node := &step.Event, step.Node
	if ev.Payload.Present() && trace.PacketOf(ev.Payload.Handle) == 0 && f.sent[frame{ev.Peer, string(ev.Header)}] {
		f.parts[nodeHandle{node.Number, ev.Payload.Handle}] = true
	}
	isOurs := func(p routing.Payload) bool {
		return trace.PacketOf(p.Handle) == f.Packet || f.parts[nodeHandle{node.Number, p.Handle}]
	}
	var lines []string
	matters := isOurs(ev.Payload) && (ev.Kind != routing.Heard || ev.Cast == routing.Unicast)
	for i := range step.Actions.List() {
		if action := &step.Actions.List()[i]; isOurs(action.Payload) {
			lines = append(lines, "  "+node.Action(action)+"\n")
			matters = matters || action.Kind != routing.Discard
			if action.Kind == routing.Send || action.Kind == routing.SendCopy {
				f.sent[frame{node.Address, string(action.Header)}] = true
			}
		}
	}
	if matters {
		f.Found = true
		fmt.Fprintf(f.Out, "%v\n%s", step, strings.Join(lines, ""))
	}
}

// Tally counts the packets that the recorded nodes sent, delivered and dropped.
type Tally struct {
	sent      int
	delivered map[uint64]bool
	dropped   map[uint64]routing.Reason
}

// Watch is for [Player.Watch].
func (t *Tally) Watch(step *Step) {
	if t.delivered == nil {
		t.delivered, t.dropped = map[uint64]bool{}, map[uint64]routing.Reason{}
	}
	if step.Event.Kind == routing.Originate {
		t.sent++
	}
	for i := range step.Actions.List() {
		action := &step.Actions.List()[i]
		packet := trace.PacketOf(action.Payload.Handle)
		if packet == 0 {
			continue
		}
		switch action.Kind {
		case routing.Drop:
			t.dropped[packet] = action.Reason
		case routing.Deliver:
			t.delivered[packet] = true
		}
	}
}

// String lists a few packets for each loss reason, so that the user can follow one. It does not count
// losses: the host drops packets too, and a node that was not recorded may deliver a copy.
func (t *Tally) String() string {
	const examples = 5
	byReason := map[routing.Reason][]string{}
	for _, packet := range slices.Sorted(maps.Keys(t.dropped)) {
		if reason := t.dropped[packet]; !t.delivered[packet] && len(byReason[reason]) < examples {
			byReason[reason] = append(byReason[reason], fmt.Sprint(packet))
		}
	}
	text := fmt.Sprintf("The nodes originated %d packets.\n", t.sent)
	for _, reason := range slices.Sorted(maps.Keys(byReason)) {
		text += fmt.Sprintf("The first packets dropped as %q: %s.\n", reason, strings.Join(byReason[reason], ", "))
	}
	return text
}

// Capture adds the frames that the step sent to a pcap.
func (s *Step) Capture(pcap *capture.File) {
	for i := range s.Actions.List() {
		if action := &s.Actions.List()[i]; action.Kind == routing.Send || action.Kind == routing.SendCopy {
			pcap.Sent(s.Event.Now, s.Node.Address, s.Node.Protocol, s.Node.Link, action)
		}
	}
}
