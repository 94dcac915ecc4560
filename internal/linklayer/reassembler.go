package linklayer

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// maxIncomplete bounds the messages that wait for fragments. The oldest is evicted first.
const maxIncomplete = 64

// reassembler collects fragments, which a fair queue may send in any order.
type reassembler struct {
	maxMessage, maxPayload int
	timeout                routing.Time
	incomplete             []incoming // oldest first
}

type incoming struct {
	from    routing.Address
	cast    routing.Cast
	number  uint16
	expires routing.Time
	pieces  []piece // by index
}

type piece struct {
	index   int
	last    bool
	header  []byte
	payload routing.Payload
}

// add keeps a fragment, and returns all fragments of the message when it is complete.
func (r *reassembler) add(ev *routing.Event, mark uint8, number uint16, out *routing.Actions) []piece {
	at := slices.IndexFunc(r.incomplete, func(m incoming) bool { return m.from == ev.Peer && m.cast == ev.Cast && m.number == number })
	if at < 0 {
		if len(r.incomplete) == maxIncomplete {
			r.abandon(0, out)
		}
		at = len(r.incomplete)
		r.incomplete = append(r.incomplete, incoming{from: ev.Peer, cast: ev.Cast, number: number, expires: ev.Now + r.timeout})
	}
	message, index := &r.incomplete[at], int(mark&indexMask)
	place, isDuplicate := slices.BinarySearchFunc(message.pieces, index, func(p piece, index int) int { return p.index - index })
	if isDuplicate {
		out.Discard(ev.Payload)
		return nil
	}
	size, payloadSize := len(ev.Header), ev.Payload.Length
	for _, p := range message.pieces {
		size, payloadSize = size+len(p.header), payloadSize+p.payload.Length
	}
	if size+payloadSize > r.maxMessage || payloadSize > r.maxPayload {
		out.Reject(ev)
		r.abandon(at, out)
		return nil
	}
	pieces := slices.Insert(message.pieces, place, piece{index, mark&isLast != 0, slices.Clone(ev.Header), ev.Payload})
	if end := pieces[len(pieces)-1]; !end.last || end.index != len(pieces)-1 {
		message.pieces = pieces
		return nil
	}
	r.incomplete = slices.Delete(r.incomplete, at, at+1)
	return pieces
}

// abandon discards a message's fragments without a loss reason. Either the sender
// reports the loss, or the message was a duplicate.
func (r *reassembler) abandon(at int, out *routing.Actions) {
	for _, p := range r.incomplete[at].pieces {
		out.Discard(p.payload)
	}
	r.incomplete = slices.Delete(r.incomplete, at, at+1)
}

func (r *reassembler) nextExpiry() routing.Time {
	if len(r.incomplete) == 0 {
		return routing.Never
	}
	return r.incomplete[0].expires
}

func (r *reassembler) expire(now routing.Time, out *routing.Actions) {
	for r.nextExpiry() <= now {
		r.abandon(0, out)
	}
}

func (r *reassembler) table() routing.Table {
	table := routing.Table{Name: "incomplete messages", Columns: []string{"from", "fragments"}, Limit: maxIncomplete}
	for _, message := range r.incomplete {
		table.Add(message.from, len(message.pieces))
	}
	return table
}
