package gdstr

import (
	"maps"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/landmark"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// advert is what a beacon announces about one tree. The root's rank is its x coordinate, negated in the second tree.
type advert struct {
	root   landmark.Entry
	parent routing.Address
	hull   hull
}

// advertSize is in bytes, without the hull's bounds.
const advertSize = landmark.EntrySize + 4 + 4 + 1

// tree is a node's state in one minimum-depth spanning tree.
type tree struct {
	advert
	election landmark.Election
	children []routing.Address // in ascending order
}

// updateTrees recomputes both trees from the neighbours' latest beacons. It reports whether a change needs a
// triggered beacon.
func (n *node) updateTrees(hop *geo.Hop) (changed bool) {
	nodes, is3D := hop.Neighbors.Nodes(), hop.Self.Position.Dimensions() > 2
	for i := range nodes {
		is3D = is3D || nodes[i].Position.Dimensions() > 2
	}
	n.usesTwoHops = n.lookAhead == "2" || n.lookAhead == "auto" && is3D
	bounds := n.maxBounds
	if !is3D {
		bounds = min(bounds, directionsIn2D)
	}
	own := hullOf(&hop.Self.Position, bounds)
	for i := range n.trees {
		t := &n.trees[i]
		before := t.advert
		t.election.Begin(float64(1-2*i)*float64(hop.Self.Position.XY()[0]), hop.Now)
		for j := range nodes {
			if theirs := n.adverts[nodes[j].Address]; theirs != nil && theirs[i].parent != hop.Self.Address {
				t.election.Offer(theirs[i].root, hop.Now)
			}
		}
		t.advert = advert{root: t.election.Chosen[0], hull: own}
		t.children = t.children[:0]
		n.findParentAndChildren(i, hop)
		// Under mobility, hulls and ranks change all the time, so those changes wait for the periodic beacon.
		changed = changed || t.root.Address != before.root.Address || t.parent != before.parent || t.root.Hops < before.root.Hops ||
			t.hull != before.hull && n.announcedPosition == hop.Self.Position
	}
	return changed
}

// updateAndAnnounce recomputes both trees, and triggers a beacon if the neighbours need to know the result.
func (n *node) updateAndAnnounce(hop *geo.Hop) {
	changed := n.updateTrees(hop)
	if changed {
		hop.TriggerBeacon()
	}
}

// findParentAndChildren also merges the children's hulls into the node's hull. The parent is the nearest of the
// neighbours that are one hop closer to the root.
func (n *node) findParentAndChildren(index int, hop *geo.Hop) {
	t, nodes := &n.trees[index], hop.Neighbors.Nodes()
	var parent *neighbor.Node
	for i := range nodes {
		theirs := n.adverts[nodes[i].Address]
		switch {
		case theirs == nil || theirs[index].root.Address != t.root.Address:
		case theirs[index].parent == hop.Self.Address:
			t.children = append(t.children, nodes[i].Address)
			t.hull.merge(&theirs[index].hull)
		case int(theirs[index].root.Hops)+1 == int(t.root.Hops):
			if parent == nil || geom.CompareDistances(&hop.Self.Position, &nodes[i].Position, &parent.Position) < 0 {
				parent, t.parent = &nodes[i], nodes[i].Address
			}
		}
	}
}

func (n *node) WriteBeacon(w *wire.Writer, hop *geo.Hop) {
	n.updateTrees(hop)
	n.announcedPosition = hop.Self.Position
	maps.DeleteFunc(n.adverts, func(address routing.Address, _ *[2]advert) bool { return hop.Neighbors.Find(address) == nil })
	for i := range n.trees {
		t := &n.trees[i]
		t.root.Write(w)
		w.Float32(float32(t.root.Rank))
		w.Uint32(uint32(t.parent))
		t.hull.write(w)
	}
	if !n.usesTwoHops {
		w.Uint8(0)
		n.twoHop.Prune(hop)
		return
	}
	w.Uint8(1)
	n.twoHop.WriteBeacon(w, hop)
}

func (n *node) ReadBeacon(r *wire.Reader) {
	for i := range n.heard.trees {
		a := &n.heard.trees[i]
		a.root = landmark.Read(r)
		a.root.Rank, a.parent = float64(r.Float32()), routing.Address(r.Uint32())
		a.hull.read(r)
	}
	listFollows := r.Uint8()
	if listFollows > 1 {
		r.Fail()
		return
	}
	n.heard.hasList = listFollows == 1
	if n.heard.hasList {
		n.twoHop.ReadBeacon(r)
	}
}

func (n *node) StoreBeacon(from routing.Address, hop *geo.Hop) {
	if n.adverts[from] == nil {
		if len(n.adverts) >= 2*neighbor.Limit {
			return
		}
		n.adverts[from] = new([2]advert)
	}
	known, isSame := n.adverts[from], true
	for i, heard := range n.heard.trees {
		n.trees[i].election.Hear(heard.root, hop.Now)
		// A new heartbeat alone does not count as a change.
		known[i].root.Pulse = heard.root.Pulse
		isSame = isSame && known[i] == heard
		known[i] = heard
	}
	if n.heard.hasList {
		n.twoHop.StoreBeacon(from, hop)
	}
	if !isSame || n.version != hop.Neighbors.Version() {
		n.updateAndAnnounce(hop)
	}
	n.version = hop.Neighbors.Version()
}

func (n *node) DecodedBeacon() any {
	return &struct {
		trees [2]advert
		any
	}{n.heard.trees, n.twoHop.DecodedBeacon()}
}
