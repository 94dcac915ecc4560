package gfg

import (
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// If a frame arrives but its acknowledgements are lost, rerouting creates a duplicate of the packet. Each
// duplicate can be duplicated again, so on a long perimeter their number grows exponentially. Duplicates
// follow the same face. A node can therefore drop them by remembering the steps of the few packets that were
// rerouted.
const (
	maxSteps = 64
	// stepLifetime is longer than the MAC retries that separate two duplicates, even on a duty-cycled radio.
	stepLifetime = 10 * time.Second
)

// step is one packet leaving this node by one edge, on one face of one walk.
type step struct {
	tag     uint32
	entry   routing.Address
	crossed float32
	next    routing.Address
}

// recentSteps is a duplicate cache, with the oldest step first.
type recentSteps []recentStep

type recentStep struct {
	step
	taken routing.Time
}

// add remembers a step, and reports whether it is new.
func (r *recentSteps) add(s step, now routing.Time) bool {
	if slices.ContainsFunc(*r, func(old recentStep) bool { return old.step == s }) {
		return false
	}
	if len(*r) == maxSteps {
		*r = slices.Delete(*r, 0, 1)
	}
	*r = append(*r, recentStep{s, now})
	return true
}

func (r *recentSteps) expire(now routing.Time) {
	*r = slices.DeleteFunc(*r, func(old recentStep) bool { return now-old.taken >= stepLifetime })
}

func (r recentSteps) show() routing.Table {
	table := routing.Table{Name: "rerouted packets", Columns: []string{"tag", "entry node", "next hop", "seen"}, Limit: maxSteps}
	for _, s := range r {
		table.Add(s.tag, s.entry, s.next, s.taken)
	}
	return table
}
