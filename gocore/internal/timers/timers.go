// Package timers manages a core's single wake-up, and broadcasts that are delayed by a random jitter.
package timers

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Alarm asks a host for a wake-up only when its time changes.
type Alarm struct{ at routing.Time }

// Set requests the next wake-up. A core calls it last when it handles an event.
func (a *Alarm) Set(at routing.Time, ev *routing.Event, out *routing.Actions) {
	if at != a.at || ev.Kind == routing.Wake || ev.Kind == routing.Start {
		a.at = at
		out.WakeAt(at)
	}
}

const maxWaiting = 1024

type frame struct {
	due     routing.Time
	header  []byte
	payload routing.Payload
}

// Broadcasts delays each broadcast by a random jitter, because all nodes that heard a frame would otherwise
// rebroadcast it at the same time.
type Broadcasts struct {
	random  *rand.Rand
	jitter  routing.Time
	waiting []frame // by due time
}

// NewBroadcasts returns a queue whose jitter is up to eight frame times, or 10 ms if that is longer.
func NewBroadcasts(random *rand.Rand, link routing.Link) Broadcasts {
	return Broadcasts{random: random, jitter: max(10*time.Millisecond, 8*link.FrameTime)}
}

// Add queues a broadcast with a copy of the header. It takes over the payload, and drops it if the queue is
// full.
func (b *Broadcasts) Add(header []byte, payload routing.Payload, now routing.Time, out *routing.Actions) {
	if len(b.waiting) == maxWaiting {
		out.Drop(payload, routing.QueueFull)
		return
	}
	f := frame{now + routing.Time(b.random.Int64N(int64(b.jitter))), slices.Clone(header), payload}
	at, _ := slices.BinarySearchFunc(b.waiting, f, func(a, b frame) int { return cmp.Compare(a.due, b.due) })
	b.waiting = slices.Insert(b.waiting, at, f)
}

// Flush sends the broadcasts that are due, and returns the time of the next.
func (b *Broadcasts) Flush(now routing.Time, out *routing.Actions) routing.Time {
	for ; len(b.waiting) > 0; b.waiting = b.waiting[1:] {
		if f := &b.waiting[0]; f.due > now {
			return f.due
		}
		out.Send(routing.Everyone, b.waiting[0].header, b.waiting[0].payload)
	}
	return routing.Never
}

// Show returns the queue as a table for inspection.
func (b *Broadcasts) Show() routing.Table {
	table := routing.Table{Name: "waiting broadcasts", Columns: []string{"until"}, Limit: maxWaiting}
	for _, f := range b.waiting {
		table.Add(f.due)
	}
	return table
}
