package weave

import (
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// hopID is a node's local one-byte identifier for a neighbour (section 3.2). A trace holds each
// node's identifier for the previous hop. On the way back, each byte is read by the node that wrote
// it, so nodes need not agree on identifiers.
type hopID = uint8

const (
	noHop    hopID = 0
	maxLinks       = math.MaxUint8
	// spareLinks is the capacity reserved for neighbours that send data before a hello, so that
	// forwarding does not allocate.
	spareLinks = 2
)

// link is a neighbour.
type link struct {
	address routing.Address
	id      hopID
	// located is false for a neighbour that has sent data but no hello. Packets can go back to that
	// neighbour, but it is never chosen by position.
	located bool
	at      point
	heard   routing.Time
}

// links is the neighbour table, sorted by address. A *link is valid until the table changes.
type links []link

func (ls links) find(address routing.Address) *link {
	for i := range ls {
		if ls[i].address == address {
			return &ls[i]
		}
	}
	return nil
}

func (ls links) byID(id hopID) *link {
	for i := range ls {
		if ls[i].id == id {
			return &ls[i]
		}
	}
	return nil
}

// add inserts a neighbour into a table that is not full. The identifier is derived from the address
// if possible, so that other nodes' routes stay valid when either end of the link restarts.
func (ls *links) add(address routing.Address, now routing.Time) *link {
	id := hopID((address-1)%maxLinks + 1)
	for ls.byID(id) != nil {
		id = id%maxLinks + 1
	}
	i := 0
	for i < len(*ls) && (*ls)[i].address < address {
		i++
	}
	*ls = slices.Insert(*ls, i, link{address: address, id: id, heard: now})
	return &(*ls)[i]
}

// findOrAdd returns the link that data came over, or nil if it is new and there is no room.
func (ls *links) findOrAdd(address routing.Address, now routing.Time) *link {
	l := ls.find(address)
	if l == nil && len(*ls) < min(cap(*ls), maxLinks) {
		return ls.add(address, now)
	}
	return l
}

// farthest returns the located neighbour that is farthest from here, or nil, and its distance.
func (ls links) farthest(here *point) (farthest *link, distance float64) {
	for i := range ls {
		if d := squaredDistance(here, &ls[i].at); ls[i].located && d >= distance {
			farthest, distance = &ls[i], d
		}
	}
	return farthest, math.Sqrt(distance)
}

// closest returns the neighbour closest to target, if its distance is less than toBeat.
func (ls links) closest(target *point, toBeat distanceKey) (closest *link, least distanceKey) {
	for i := range ls {
		if d := distanceBetween(&ls[i].at, target); d < toBeat && ls[i].located {
			closest, toBeat = &ls[i], d
		}
	}
	return closest, toBeat
}

func (ls links) show() routing.Table {
	table := routing.Table{Name: "neighbours", Columns: []string{"address", "hop", "position", "heard"}, Limit: maxLinks}
	for _, l := range ls {
		position := "unknown"
		if l.located {
			position = l.at.String()
		}
		table.Add(l.address, l.id, position, l.heard)
	}
	return table
}
