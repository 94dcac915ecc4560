package linklayer

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// A message that fits in one frame starts with the byte wholeMessage. A fragment
// starts with a byte that holds these flags and its index, and then the message's 16-bit number.
const (
	wholeMessage = 0x00
	isFragment   = 0x80
	isLast       = 0x40
	indexMask    = 0x3f

	fragmentHeaderSize = 3
	maxFragments       = indexMask + 1
)

// Fragmenter lets a core send messages that are longer than the link's frames.
// A message is the core's header and then the payload, cut wherever a frame is
// full, so some of its actions are about a part of a payload: see [Fragmenter.Part].
type Fragmenter struct {
	layer
	room         int // in a fragment, after our header
	acknowledged bool
	lastMessage  uint16
	unanswered   map[uint16]*outgoing
	reassembler

	parts  []Part
	header wire.Writer
}

// Part completes an action for a host that keeps payloads as bytes. A host that
// transmits only a packet's identifier can ignore it.
type Part struct {
	// Offset is where in the payload the bytes of a Send or SendCopy start.
	Offset int
	// Onto, in a Discard, is a payload to append this one's bytes to first.
	Onto uint64
}

// outgoing is a fragmented unicast that is waiting for the results of its fragments.
type outgoing struct {
	header  []byte
	payload routing.Payload
	pending int
	result  routing.Result
}

// Part returns the Part of the action at the given index in the last answer.
func (f *Fragmenter) Part(action int) Part {
	if action < len(f.parts) {
		return f.parts[action]
	}
	return Part{}
}

// annotate sets the Part of the action that was added last.
func (f *Fragmenter) annotate(part Part, out *routing.Actions) {
	for len(f.parts) < len(out.List())-1 {
		f.parts = append(f.parts, Part{})
	}
	f.parts = append(f.parts, part)
}

// Handle implements [routing.Core]. The list out must be empty.
func (f *Fragmenter) Handle(ev *routing.Event, out *routing.Actions) {
	f.event, f.parts = *ev, f.parts[:0]
	switch ev.Kind {
	case routing.Heard:
		f.hear(ev, out)
	case routing.Transmitted:
		f.transmitted(ev, out)
	case routing.Wake:
		f.expire(ev.Now, out)
		f.wakeCore(out)
	default:
		f.callCore(out)
	}
	f.wakeBy(f.nextExpiry(), out)
}

func (f *Fragmenter) fragment(action routing.Action, out *routing.Actions) {
	header, payload := action.Header, action.Payload
	size := len(header) + payload.Length
	if size+1 <= f.room+fragmentHeaderSize {
		f.header.Reset()
		f.header.Uint8(wholeMessage)
		f.header.Append(header)
		out.SendCopy(action.To, f.header.Bytes(), payload)
		f.payloads.discard(payload, out)
		return
	}
	if size > f.maxMessage {
		// The host's check will reject this oversized frame as a bug in the core.
		out.SendCopy(action.To, header, payload)
		return
	}

	f.lastMessage++
	count := (size + f.room - 1) / f.room
	for index, offset := 0, 0; index < count; index++ {
		mark := isFragment | uint8(index)
		if index == count-1 {
			mark |= isLast
		}
		fromHeader := min(len(header), f.room)
		f.header.Reset()
		f.header.Uint8(mark)
		f.header.Uint16(f.lastMessage)
		f.header.Append(header[:fromHeader])
		header = header[fromHeader:]
		part := routing.Payload{Length: min(payload.Length-offset, f.room-fromHeader)}
		if part.Length > 0 || index == count-1 {
			part.Handle = payload.Handle
		}
		out.SendCopy(action.To, f.header.Bytes(), part)
		f.annotate(Part{Offset: offset}, out)
		offset += part.Length
	}
	if f.acknowledged && action.To != routing.Everyone {
		f.unanswered[f.lastMessage] = &outgoing{header: slices.Clone(action.Header), payload: payload, pending: count}
	} else {
		f.payloads.discard(payload, out)
	}
}

// transmitted reports a message's result to the core when all its fragments have a result.
func (f *Fragmenter) transmitted(ev *routing.Event, out *routing.Actions) {
	r := wire.NewReader(ev.Header)
	mark := r.Uint8()
	if mark == wholeMessage {
		f.event.Header = r.Take(r.Len())
		f.callCore(out)
		return
	}
	number := r.Uint16()
	if !f.acknowledged && mark&indexMask == 0 {
		// The wrapped acknowledger identifies a refused message by its first bytes.
		f.event.Header = r.Take(r.Len())
		f.callCore(out)
	}
	message := f.unanswered[number]
	out.Discard(ev.Payload)
	if message == nil {
		return
	}
	if message.result != routing.Unacknowledged && ev.Result != routing.Acknowledged {
		message.result = ev.Result
	}
	message.pending--
	if message.pending == 0 {
		delete(f.unanswered, number)
		f.report(ev.Peer, message.header, message.payload, message.result, out)
	}
}

func (f *Fragmenter) hear(ev *routing.Event, out *routing.Actions) {
	r := wire.NewReader(ev.Header)
	mark, number := r.Uint8(), uint16(0)
	if mark != wholeMessage {
		number = r.Uint16()
	}
	f.event.Header = r.Take(r.Len())
	switch {
	case !r.OK(), mark != wholeMessage && mark&isFragment == 0:
		out.Reject(ev)
	case mark == wholeMessage:
		f.callCore(out)
	default:
		if pieces := f.add(&f.event, mark, number, out); pieces != nil {
			f.join(pieces, out)
			f.callCore(out)
		}
	}
}

// join reassembles the pieces into the header and payload of f.event.
func (f *Fragmenter) join(pieces []piece, out *routing.Actions) {
	header, payload := []byte(nil), routing.Payload{}
	for _, p := range pieces {
		header = append(header, p.header...)
		switch {
		case !p.payload.Present():
		case !payload.Present():
			payload = p.payload
		default:
			out.Discard(p.payload)
			f.annotate(Part{Onto: payload.Handle}, out)
			payload.Length += p.payload.Length
		}
	}
	f.event.Header, f.event.Payload = header, payload
}

// Tables implements [routing.Core].
func (f *Fragmenter) Tables() []routing.Table { return append(f.core.Tables(), f.table()) }
