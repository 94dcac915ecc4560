// Package landmark has the nodes of a network agree on a few of them, and learn how many hops
// away each is, from what rides on their hellos.
//
// Those of the lowest ranks win. A landmark's entry has a pulse that only it advances, so one
// that has gone is noticed, although its neighbours would count hops up for ever.
package landmark

import (
	"cmp"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Entry is what a node says of one landmark.
type Entry struct {
	Address routing.Address
	// Rank is not on the air here: a protocol sends it, or works it out.
	Rank        float64
	Pulse, Hops uint16
}

// EntrySize is in bytes.
const EntrySize = 8

// Write appends all but the rank.
func (e *Entry) Write(w *wire.Writer) {
	w.Address(e.Address)
	w.Uint16(e.Pulse)
	w.Uint16(e.Hops)
}

// Read takes what Write wrote.
func Read(r *wire.Reader) Entry {
	return Entry{Address: r.Address(), Pulse: r.Uint16(), Hops: r.Uint16()}
}

func compare(a, b Entry) int {
	return cmp.Or(cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.Address, b.Address))
}

const (
	maxPulses = 2048
	// patience is the hello periods that a pulse may stand still at a landmark's neighbour. Further
	// out, hellos skip more of its values, so each four hops add one.
	patience = 8
)

type pulse struct {
	value    uint16
	advanced routing.Time
}

// Election is one node's view.
type Election struct {
	self   routing.Address
	seats  int
	period routing.Time
	pulses cache.Map[routing.Address, pulse]
	// Chosen has the landmarks, best first, with this node's hops to them.
	Chosen []Entry
}

// New is for a node that says hello about once a period.
func New(self routing.Address, seats int, period routing.Time) Election {
	return Election{self: self, seats: seats, period: period, pulses: cache.New[routing.Address, pulse](maxPulses, 4*patience*period)}
}

// Hear takes an entry of a hello that has just come.
func (e *Election) Hear(entry Entry, now routing.Time) {
	known, found := e.pulses.Get(entry.Address)
	if !found || int16(entry.Pulse-known.value) > 0 {
		known = pulse{entry.Pulse, now}
	}
	e.pulses.Put(entry.Address, known, now)
}

// Begin starts a count, with this node as the only candidate. Offer has to follow for each entry of each neighbour.
func (e *Election) Begin(rank float64, now routing.Time) {
	e.pulses.Expire(now)
	e.Chosen = append(e.Chosen[:0], Entry{e.self, rank, uint16(2 * now / e.period), 0})
}

// Offer counts what a neighbour last said.
func (e *Election) Offer(entry Entry, now routing.Time) {
	if entry.Address == e.self || entry.Hops == math.MaxUint16 {
		return
	}
	entry.Hops++
	// A landmark that moves has other ranks in older entries.
	i := slices.IndexFunc(e.Chosen, func(chosen Entry) bool { return chosen.Address == entry.Address })
	if i >= 0 && e.Chosen[i].Hops <= entry.Hops || i < 0 && len(e.Chosen) == e.seats && compare(entry, e.Chosen[e.seats-1]) > 0 {
		return
	}
	known, found := e.pulses.Get(entry.Address)
	if !found || now-known.advanced > routing.Time(patience+min(entry.Hops/4, 4*patience))*e.period {
		return
	}
	if entry.Pulse = known.value; i >= 0 {
		e.Chosen = slices.Delete(e.Chosen, i, i+1)
	}
	i, _ = slices.BinarySearchFunc(e.Chosen, entry, compare)
	e.Chosen = slices.Insert(e.Chosen, i, entry)
	e.Chosen = e.Chosen[:min(len(e.Chosen), e.seats)]
}

// Show returns the tables for people to read.
func (e *Election) Show(name string) []routing.Table {
	chosen := routing.Table{Name: name, Columns: []string{"address", "hops"}, Limit: e.seats}
	for _, entry := range e.Chosen {
		chosen.Add(entry.Address, entry.Hops)
	}
	return []routing.Table{chosen, e.pulses.Show("pulses of candidates for "+name, []string{"address", "advanced"},
		func(address routing.Address, p pulse) []any { return []any{address, p.advanced} })}
}
