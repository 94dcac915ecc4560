package linklayer

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

const maxMessage = 400

// endpoint is a node whose host keeps payloads as bytes. Its core sends header with
// each packet, and delivers or keeps what it gets.
type endpoint struct {
	*Fragmenter
	header   []byte
	got      []routing.Event
	payloads map[uint64][]byte
	handles  uint64
	wake     routing.Time
	rejected int
}

type frame struct{ header, payload []byte }

type endpointCore struct{ *endpoint }

func (e endpointCore) Handle(ev *routing.Event, out *routing.Actions) {
	if ev.Kind == routing.Originate {
		out.Send(2, e.header, ev.Payload)
		return
	}
	e.got = append(e.got, *ev)
	e.got[len(e.got)-1].Header = slices.Clone(ev.Header)
}

func (endpointCore) Tables() []routing.Table { return nil }

func newEndpoint(t rapid.TB, maxFrame int) *endpoint {
	e := &endpoint{payloads: map[uint64][]byte{}}
	spec := routing.Spec{Protocol: routing.Protocol{
		Traits: func(routing.Values) routing.Traits { return routing.Traits{} },
		New:    func(routing.Config) routing.Core { return endpointCore{e} },
	}}
	core, err := NewCore(spec, 1, 0, Link{routing.Link{MaxFrame: maxFrame, FrameTime: time.Millisecond}, true, maxMessage})
	if err != nil {
		t.Fatal(err)
	}
	e.Fragmenter = core.(*Fragmenter)
	return e
}

// give passes an event with a payload, if that is not nil, and returns the frames sent.
func (e *endpoint) give(ev routing.Event, payload []byte) (sent []frame) {
	if payload != nil {
		e.handles++
		e.payloads[e.handles] = slices.Clone(payload)
		ev.Payload = routing.Payload{Handle: e.handles, Length: len(payload)}
	}
	var out routing.Actions
	e.Handle(&ev, &out)
	for i, action := range out.List() {
		part, whole := e.Part(i), e.payloads[action.Payload.Handle]
		switch {
		case action.Kind == routing.SendCopy:
			sent = append(sent, frame{action.Header, whole[part.Offset:][:action.Payload.Length]})
			if !action.Payload.Present() {
				sent[len(sent)-1].payload = nil
			}
			continue
		case action.Kind == routing.WakeAt:
			e.wake = action.At
		case action.Reason == routing.Malformed:
			e.rejected++
		case part.Onto != 0:
			e.payloads[part.Onto] = append(e.payloads[part.Onto], whole...)
		}
		delete(e.payloads, action.Payload.Handle)
	}
	return sent
}

func (e *endpoint) hear(from routing.Address, f frame) {
	e.give(routing.Event{Kind: routing.Heard, Peer: from, Header: f.header}, f.payload)
}

func fragmentsOf(t rapid.TB, payload []byte) (*endpoint, []frame) {
	sender := newEndpoint(t, 30)
	sender.header = []byte("header")
	return sender, sender.give(routing.Event{Kind: routing.Originate}, payload)
}

func TestMessagesSurviveAnyOrderAndDuplicates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		maxFrame := rapid.IntRange(minFragment, 127).Draw(t, "frame")
		sender, receiver := newEndpoint(t, maxFrame), newEndpoint(t, maxFrame)
		sender.header = rapid.SliceOfN(rapid.Byte(), 1, 150).Draw(t, "header")
		payload := append([]byte{}, rapid.SliceOfN(rapid.Byte(), 0, 250).Draw(t, "payload")...)
		frames := rapid.Permutation(sender.give(routing.Event{Kind: routing.Originate}, payload)).Draw(t, "order")
		for i, f := range frames {
			if len(f.header)+len(f.payload) > maxFrame {
				t.Fatalf("a frame has %d and %d bytes", len(f.header), len(f.payload))
			}
			receiver.hear(1, f)
			if i < len(frames)-1 {
				receiver.hear(1, f) // a duplicate
			}
		}
		if len(receiver.got) != 1 || len(receiver.payloads) != 1 {
			t.Fatalf("the core got %v, and the host keeps %v", receiver.got, receiver.payloads)
		}
		got := receiver.got[0]
		if !bytes.Equal(got.Header, sender.header) || !bytes.Equal(receiver.payloads[got.Payload.Handle], payload) || got.Payload.Length != len(payload) {
			t.Fatalf("got %+v with %x", got, receiver.payloads)
		}
	})
}

func TestAMessageHasOneResult(t *testing.T) {
	const ack, silence, full = routing.Acknowledged, routing.Unacknowledged, routing.Congested
	for _, results := range [][4]routing.Result{{ack, ack, ack, ack}, {ack, silence, ack, silence}, {full, ack, ack, full}, {silence, ack, full, silence}} {
		payload := bytes.Repeat([]byte{7}, 60)
		sender, frames := fragmentsOf(t, payload)
		for i, f := range frames {
			if results[i] != silence {
				f.payload = nil
			}
			sender.give(routing.Event{Kind: routing.Transmitted, Peer: 2, Result: results[i], Header: f.header}, f.payload)
		}
		if len(frames) != 3 || len(sender.got) != 1 || sender.got[0].Result != results[3] || string(sender.got[0].Header) != "header" {
			t.Fatalf("after %v the core got %+v", results[:3], sender.got)
		}
		returned := sender.payloads[sender.got[0].Payload.Handle]
		if wanted := results[3] == silence; bytes.Equal(returned, payload) != wanted || (len(sender.payloads) > 0) != wanted {
			t.Errorf("after %v the host keeps %v", results[:3], sender.payloads)
		}
	}
}

func TestIncompleteMessagesAreBoundedAndAge(t *testing.T) {
	_, frames := fragmentsOf(t, make([]byte, 60))
	receiver := newEndpoint(t, 30)
	for from := range routing.Address(1000) {
		receiver.hear(from+1, frames[0])
	}
	if len(receiver.payloads) != maxIncomplete || receiver.wake != 5*time.Second {
		t.Fatalf("%d parts wait until %v", len(receiver.payloads), receiver.wake)
	}
	receiver.give(routing.Event{Kind: routing.Wake, Now: receiver.wake}, nil)
	if len(receiver.payloads) != 0 || len(receiver.Tables()[0].Rows) != 0 || len(receiver.got) != 0 {
		t.Errorf("%d parts are left, and the core got %v", len(receiver.payloads), receiver.got)
	}
}

func TestBadFragmentsAreRejected(t *testing.T) {
	receiver := newEndpoint(t, 30)
	for _, header := range [][]byte{{}, {isFragment}, {isFragment, 0}, {isLast, 0, 0}} {
		receiver.hear(1, frame{header, []byte{1}})
	}
	for index := range byte(maxMessage/27 + 1) {
		receiver.hear(1, frame{[]byte{isFragment | index, 0, 0}, make([]byte, 27)})
	}
	if receiver.rejected != 5 || len(receiver.payloads) != 0 || len(receiver.got) != 0 {
		t.Errorf("%d were rejected, %d parts are left, and the core got %v", receiver.rejected, len(receiver.payloads), receiver.got)
	}
}

func TestUnusableLinksAreRefused(t *testing.T) {
	spec := routing.Spec{Protocol: routing.Protocol{Traits: func(routing.Values) routing.Traits { return routing.Traits{} }}}
	for want, link := range map[string]Link{
		"frame time":                 {Link: routing.Link{MaxFrame: 100}},
		"frames of at least 99":      {Link: routing.Link{MaxFrame: 98, FrameTime: 1}},
		"frames of at least 16":      {Link: routing.Link{MaxFrame: 15, FrameTime: 1}, MaxMessage: 200},
		"this link: use 114 to 7104": {Link: routing.Link{MaxFrame: 114, FrameTime: 1}, MaxMessage: 8000},
	} {
		if _, err := NewCore(spec, 1, 0, link); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
