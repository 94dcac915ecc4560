// Package landmark elects a few landmark nodes, and gives each node its hop count to them. The information is
// carried in the protocol's hellos.
//
// The nodes with the lowest ranks are elected. A landmark's entry has a heartbeat counter that only the
// landmark advances. Nodes detect a failed landmark by that counter, where hop counts alone would count to
// infinity.
package landmark

import (
	"cmp"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Entry is what a node advertises about one landmark.
type Entry struct {
	Address routing.Address
	// Write does not send Rank: each protocol sends or computes the rank itself.
	Rank float64
	// Pulse is the landmark's heartbeat counter. Wireshark filters use the field's name.
	Pulse uint16
	Hops  uint16
}

// EntrySize is in bytes.
const EntrySize = 8

// Write appends all fields except Rank.
func (e *Entry) Write(w *wire.Writer) {
	w.Address(e.Address)
	w.Uint16(e.Pulse)
	w.Uint16(e.Hops)
}

// Read decodes an entry that Write encoded.
func Read(r *wire.Reader) Entry {
	return Entry{Address: r.Address(), Pulse: r.Uint16(), Hops: r.Uint16()}
}

func compare(a, b Entry) int {
	return cmp.Or(cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.Address, b.Address))
}

const (
	maxHeartbeats = 2048
	// timeoutPeriods is how many hello periods a heartbeat may stay unchanged at a landmark's neighbour.
	// Farther away the heartbeat arrives less regularly, so the timeout grows by one period for every four
	// hops.
	timeoutPeriods = 8
)

type heartbeat struct {
	value    uint16
	advanced routing.Time
}

// Election is one node's view of the landmarks.
type Election struct {
	self       routing.Address
	count      int
	period     routing.Time
	heartbeats cache.Map[routing.Address, heartbeat]
	// Chosen holds the landmarks, lowest rank first, with this node's hop count to each.
	Chosen []Entry
}

// New returns an election of count landmarks, for a node that sends about one hello in each period.
func New(self routing.Address, count int, period routing.Time) Election {
	return Election{self: self, count: count, period: period, heartbeats: cache.New[routing.Address, heartbeat](maxHeartbeats, 4*timeoutPeriods*period)}
}

// Hear records the heartbeat of an entry in a hello that has just arrived.
func (e *Election) Hear(entry Entry, now routing.Time) {
	known, found := e.heartbeats.Get(entry.Address)
	if !found || int16(entry.Pulse-known.value) > 0 {
		known = heartbeat{entry.Pulse, now}
	}
	e.heartbeats.Put(entry.Address, known, now)
}

// Begin restarts the election with this node as the only candidate. The caller must then call Offer for each
// entry of each neighbour.
func (e *Election) Begin(rank float64, now routing.Time) {
	e.heartbeats.Expire(now)
	e.Chosen = append(e.Chosen[:0], Entry{e.self, rank, uint16(2 * now / e.period), 0})
}

// Offer considers an entry from a neighbour's latest hello.
func (e *Election) Offer(entry Entry, now routing.Time) {
	if entry.Address == e.self || entry.Hops == math.MaxUint16 {
		return
	}
	entry.Hops++
	// The search is by address, because the rank of a moving landmark differs between entries.
	i := slices.IndexFunc(e.Chosen, func(chosen Entry) bool { return chosen.Address == entry.Address })
	if i >= 0 && e.Chosen[i].Hops <= entry.Hops || i < 0 && len(e.Chosen) == e.count && compare(entry, e.Chosen[e.count-1]) > 0 {
		return
	}
	known, found := e.heartbeats.Get(entry.Address)
	if !found || now-known.advanced > routing.Time(timeoutPeriods+min(entry.Hops/4, 4*timeoutPeriods))*e.period {
		return
	}
	entry.Pulse = known.value
	if i >= 0 {
		e.Chosen = slices.Delete(e.Chosen, i, i+1)
	}
	i, _ = slices.BinarySearchFunc(e.Chosen, entry, compare)
	e.Chosen = slices.Insert(e.Chosen, i, entry)
	e.Chosen = e.Chosen[:min(len(e.Chosen), e.count)]
}

// Show returns the election's tables for inspection.
func (e *Election) Show(name string) []routing.Table {
	chosen := routing.Table{Name: name, Columns: []string{"address", "hops"}, Limit: e.count}
	for _, entry := range e.Chosen {
		chosen.Add(entry.Address, entry.Hops)
	}
	return []routing.Table{chosen, e.heartbeats.Show("heartbeats of candidates for "+name, []string{"address", "last advanced"},
		func(address routing.Address, h heartbeat) []any { return []any{address, h.advanced} })}
}
