package geo

import (
	"maps"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// TwoHop is a [BeaconExtension] that lists a node's neighbours in its beacons, and stores the lists that the
// neighbours send.
type TwoHop struct {
	dimensions, maxEntries int
	lists                  map[routing.Address]*neighborList
	heard                  neighborList
}

type neighborList struct {
	nodes []neighbor.Node
	// isCut says that the list is truncated: the sender has more neighbours than fit in its beacon.
	isCut bool
}

// NewTwoHop returns an extension that uses at most the given bytes of a beacon. If no entry fits, it sends an
// empty list that is marked as truncated.
func NewTwoHop(dimensions, bytes int) *TwoHop {
	return &TwoHop{dimensions: dimensions, maxEntries: min(max(bytes-2, 0)/(4+4*dimensions), math.MaxUint8), lists: map[routing.Address]*neighborList{}}
}

// NeighborsOf returns a neighbour's neighbours, and whether that list is complete.
func (t *TwoHop) NeighborsOf(address routing.Address) (nodes []neighbor.Node, isComplete bool) {
	if l := t.lists[address]; l != nil {
		return l.nodes, !l.isCut
	}
	return nil, false
}

// Prune deletes the lists of nodes that have left the neighbour table.
func (t *TwoHop) Prune(hop *Hop) {
	maps.DeleteFunc(t.lists, func(address routing.Address, _ *neighborList) bool { return hop.Neighbors.Find(address) == nil })
}

// WriteBeacon implements [BeaconExtension].
func (t *TwoHop) WriteBeacon(w *wire.Writer, hop *Hop) {
	t.Prune(hop)
	nodes, dimensions := hop.Neighbors.Nodes(), 2
	for i := range nodes {
		dimensions = max(dimensions, nodes[i].Position.Dimensions())
	}
	format := uint8(dimensions) << 1
	if len(nodes) > t.maxEntries {
		nodes = nodes[:t.maxEntries]
		format |= 1
	}
	w.Uint8(format)
	w.Uint8(uint8(len(nodes)))
	for i := range nodes {
		w.Address(nodes[i].Address)
		nodes[i].Position.Write(w, dimensions)
	}
}

// ReadBeacon implements [BeaconExtension].
func (t *TwoHop) ReadBeacon(r *wire.Reader) {
	format, count := r.Uint8(), r.Uint8()
	dimensions := int(format >> 1)
	t.heard = neighborList{t.heard.nodes[:0], format&1 != 0}
	if dimensions < 2 || dimensions > t.dimensions {
		r.Fail()
	}
	for ; count > 0 && r.OK(); count-- {
		node := neighbor.Node{Address: r.Address()}
		node.Position.Read(r, dimensions)
		t.heard.nodes = append(t.heard.nodes, node)
	}
}

// StoreBeacon implements [BeaconExtension].
func (t *TwoHop) StoreBeacon(from routing.Address, _ *Hop) {
	if t.lists[from] == nil && len(t.lists) < neighbor.Limit {
		t.lists[from] = &neighborList{}
	}
	if l := t.lists[from]; l != nil {
		// The swap lets the next beacon reuse the old list's memory.
		*l, t.heard = t.heard, *l
	}
}

// DecodedBeacon implements [BeaconExtension].
func (t *TwoHop) DecodedBeacon() any { return &t.heard }

// Show returns the table for people to read.
func (t *TwoHop) Show() routing.Table {
	table := routing.Table{Name: "two-hop neighbours", Columns: []string{"neighbour", "its neighbours"}, Limit: neighbor.Limit}
	for _, address := range slices.Sorted(maps.Keys(t.lists)) {
		var addresses []routing.Address
		for _, node := range t.lists[address].nodes {
			addresses = append(addresses, node.Address)
		}
		table.Add(address, addresses)
	}
	return table
}
