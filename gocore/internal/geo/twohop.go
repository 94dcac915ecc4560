package geo

import (
	"maps"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// TwoHop is a [BeaconExtension] that lists a node's neighbours in its beacons, and keeps theirs.
type TwoHop struct {
	dimensions, room int
	lists            map[routing.Address]*list
	heard            list
}

type list struct {
	nodes []neighbor.Node
	// isCut says that the sender has more than its beacon could hold.
	isCut bool
}

// NewTwoHop takes at most that many bytes of a beacon. With none, its lists are all cut short.
func NewTwoHop(dimensions, bytes int) *TwoHop {
	return &TwoHop{dimensions: dimensions, room: min(max(bytes-2, 0)/(4+4*dimensions), math.MaxUint8), lists: map[routing.Address]*list{}}
}

// Of returns a neighbour's neighbours, and whether those are all that it has.
func (t *TwoHop) Of(address routing.Address) (nodes []neighbor.Node, isWhole bool) {
	if l := t.lists[address]; l != nil {
		return l.nodes, !l.isCut
	}
	return nil, false
}

// Prune forgets the lists of those that are neighbours no more.
func (t *TwoHop) Prune(hop *Hop) {
	maps.DeleteFunc(t.lists, func(address routing.Address, _ *list) bool { return hop.Neighbors.Find(address) == nil })
}

// WriteBeacon implements [BeaconExtension].
func (t *TwoHop) WriteBeacon(w *wire.Writer, hop *Hop) {
	t.Prune(hop)
	nodes, dimensions := hop.Neighbors.Nodes(), 2
	for i := range nodes {
		dimensions = max(dimensions, nodes[i].Position.Dimensions())
	}
	format := uint8(dimensions) << 1
	if len(nodes) > t.room {
		nodes, format = nodes[:t.room], format|1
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
	if t.heard = (list{t.heard.nodes[:0], format&1 != 0}); dimensions < 2 || dimensions > t.dimensions {
		r.Fail()
	}
	for ; count > 0 && r.OK(); count-- {
		node := neighbor.Node{Address: r.Address()}
		node.Position.Read(r, dimensions)
		t.heard.nodes = append(t.heard.nodes, node)
	}
}

// KeepBeacon implements [BeaconExtension].
func (t *TwoHop) KeepBeacon(from routing.Address, _ *Hop) {
	if t.lists[from] == nil && len(t.lists) < neighbor.Limit {
		t.lists[from] = &list{}
	}
	if l := t.lists[from]; l != nil {
		*l, t.heard = t.heard, *l
	}
}

// DecodedBeacon implements [BeaconExtension].
func (t *TwoHop) DecodedBeacon() any { return &t.heard }

// Show returns the table for people to read.
func (t *TwoHop) Show() routing.Table {
	table := routing.Table{Name: "two hops away", Columns: []string{"neighbour", "its neighbours"}, Limit: neighbor.Limit}
	for _, address := range slices.Sorted(maps.Keys(t.lists)) {
		var far []routing.Address
		for _, node := range t.lists[address].nodes {
			far = append(far, node.Address)
		}
		table.Add(address, far)
	}
	return table
}
