// Package neighbor tracks the nodes in radio range and their positions. It has a [Table] of the nodes heard
// recently, and a [Timer] for this node's own beacons.
package neighbor

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Limit is the most neighbours that a Table holds.
const Limit = 1024

// Node is a node's address and the position that it last announced.
type Node struct {
	Address  routing.Address
	Position geom.Point
}

// Table holds the neighbours that were heard within a time-out.
type Table struct {
	timeout routing.Time
	nodes   []Node
	heard   []routing.Time // indexed like nodes
	version uint64
}

// NewTable returns an empty table.
func NewTable(timeout routing.Time) Table { return Table{timeout: timeout} }

// Nodes returns the neighbours in the order of their addresses. The list is
// valid until the table changes, and must not be changed.
func (t *Table) Nodes() []Node { return t.nodes }

// HeardAt returns when a neighbour was last heard, given its index in Nodes.
func (t *Table) HeardAt(index int) routing.Time { return t.heard[index] }

// Version changes whenever a neighbour comes, goes or moves.
func (t *Table) Version() uint64 { return t.version }

// Find returns a neighbour, or nil. It is valid until the table changes.
func (t *Table) Find(address routing.Address) *Node {
	if i, found := t.search(address); found {
		return &t.nodes[i]
	}
	return nil
}

// search is a binary search. It runs for every frame, and slices.BinarySearchFunc would copy a Node for each
// comparison.
func (t *Table) search(address routing.Address) (int, bool) {
	low, high := 0, len(t.nodes)
	for low < high {
		if middle := (low + high) / 2; t.nodes[middle].Address < address {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(t.nodes) && t.nodes[low].Address == address
}

// Hear records a node that was just heard. A full table keeps the nodes closest to here, which is like having
// a shorter range. Planarization and a packet's last hop depend on the closest nodes.
func (t *Table) Hear(node *Node, here *geom.Point, now routing.Time) {
	i, found := t.search(node.Address)
	if found {
		t.heard[i] = now
		if t.nodes[i].Position != node.Position {
			t.nodes[i].Position = node.Position
			t.version++
		}
		return
	}
	if len(t.nodes) == Limit {
		farthest := t.farthest(here)
		if geom.CompareDistances(here, &node.Position, &farthest.Position) >= 0 {
			return
		}
		t.Remove(farthest.Address)
		i, _ = t.search(node.Address)
	}
	t.nodes, t.heard = slices.Insert(t.nodes, i, *node), slices.Insert(t.heard, i, now)
	t.version++
}

func (t *Table) farthest(here *geom.Point) *Node {
	farthest := &t.nodes[0]
	for i := range t.nodes {
		if geom.CompareDistances(here, &t.nodes[i].Position, &farthest.Position) > 0 {
			farthest = &t.nodes[i]
		}
	}
	return farthest
}

// Remove forgets a neighbour until it is heard again.
func (t *Table) Remove(address routing.Address) {
	if i, found := t.search(address); found {
		t.nodes, t.heard = slices.Delete(t.nodes, i, i+1), slices.Delete(t.heard, i, i+1)
		t.version++
	}
}

// Expire removes the neighbours that have been silent for the time-out. It returns when the next neighbour
// will expire, or [routing.Never].
func (t *Table) Expire(now routing.Time) routing.Time {
	next := routing.Never
	for i := len(t.nodes) - 1; i >= 0; i-- {
		if expiry := t.heard[i] + t.timeout; expiry <= now {
			t.Remove(t.nodes[i].Address)
		} else {
			next = min(next, expiry)
		}
	}
	return next
}

// Show returns the table for people to read.
func (t *Table) Show() routing.Table {
	table := routing.Table{Name: "neighbours", Columns: []string{"address", "position", "heard"}, Limit: Limit}
	for i, node := range t.nodes {
		table.Add(node.Address, node.Position, t.heard[i])
	}
	return table
}
