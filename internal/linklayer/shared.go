package linklayer

import "github.com/hopbridge/hopbridge/gocore/routing"

// sharedPayloads lets a core and its unacknowledged frames hold one handle
// together. The host sees the handle end once, when the last holder releases it.
type sharedPayloads map[uint64]share

type share struct {
	others int
	// ending is the ending that the holders have asked for so far. Deliver overrides
	// Drop, and Drop overrides Discard.
	ending routing.Action
}

func (s sharedPayloads) share(payload routing.Payload) {
	if payload.Present() {
		entry := s[payload.Handle]
		entry.others++
		s[payload.Handle] = entry
	}
}

func (s sharedPayloads) discard(payload routing.Payload, out *routing.Actions) {
	s.end(routing.Action{Kind: routing.Discard, Payload: payload}, out)
}

func (s sharedPayloads) drop(payload routing.Payload, reason routing.Reason, out *routing.Actions) {
	s.end(routing.Action{Kind: routing.Drop, Payload: payload, Reason: reason}, out)
}

// end carries out one holder's Deliver, Drop or Discard.
func (s sharedPayloads) end(action routing.Action, out *routing.Actions) {
	payload := action.Payload
	if entry, shared := s[payload.Handle]; shared {
		if entry.ending.Kind == routing.Deliver || entry.ending.Kind == routing.Drop && action.Kind == routing.Discard {
			action = entry.ending
		}
		if entry.others > 0 {
			s[payload.Handle] = share{entry.others - 1, action}
			return
		}
		delete(s, payload.Handle)
	}
	switch {
	case action.Kind == routing.Deliver:
		out.Deliver(payload)
	case action.Kind == routing.Discard:
		out.Discard(payload)
	case action.Reason == routing.Malformed:
		out.Reject(&routing.Event{Payload: payload})
	default:
		out.Drop(payload, action.Reason)
	}
}
