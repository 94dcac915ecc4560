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

// advert is what a beacon says of one tree. The root's rank is its x, negated in the second tree.
type advert struct {
	root   landmark.Entry
	parent routing.Address
	hull   hull
}

// advertSize leaves out the hull's bounds.
const advertSize = landmark.EntrySize + 4 + 4 + 1

// tree is a node's place in a tree of least depth.
type tree struct {
	advert
	election landmark.Election
	children []routing.Address // in ascending order
}

// mend works both trees out anew from the neighbours' last beacons, and reports whether others should hear of it.
func (n *node) mend(hop *geo.Hop) (isNews bool) {
	nodes, inSpace := hop.Neighbors.Nodes(), hop.Self.Position.Dimensions() > 2
	for i := range nodes {
		inSpace = inSpace || nodes[i].Position.Dimensions() > 2
	}
	n.looksTwo = n.lookAhead == "2" || n.lookAhead == "auto" && inSpace
	bounds := n.mostBounds
	if !inSpace {
		bounds = min(bounds, inPlane)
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
		t.advert, t.children = advert{root: t.election.Chosen[0], hull: own}, t.children[:0]
		n.findFamily(i, hop)
		// Hulls and ranks drift all the time where nodes move, and wait for the usual beacon.
		isNews = isNews || t.root.Address != before.root.Address || t.parent != before.parent || t.root.Hops < before.root.Hops ||
			t.hull != before.hull && n.stoodAt == hop.Self.Position
	}
	return isNews
}

// findFamily takes the nearest of the neighbours that are a hop closer to the root as the parent.
func (n *node) findFamily(index int, hop *geo.Hop) {
	t, nodes := &n.trees[index], hop.Neighbors.Nodes()
	var parent *neighbor.Node
	for i := range nodes {
		theirs := n.adverts[nodes[i].Address]
		switch {
		case theirs == nil || theirs[index].root.Address != t.root.Address:
		case theirs[index].parent == hop.Self.Address:
			t.children = append(t.children, nodes[i].Address)
			t.hull.include(&theirs[index].hull)
		case int(theirs[index].root.Hops)+1 == int(t.root.Hops):
			if parent == nil || geom.CompareDistances(&hop.Self.Position, &nodes[i].Position, &parent.Position) < 0 {
				parent, t.parent = &nodes[i], nodes[i].Address
			}
		}
	}
}

func (n *node) WriteBeacon(w *wire.Writer, hop *geo.Hop) {
	n.mend(hop)
	n.stoodAt = hop.Self.Position
	maps.DeleteFunc(n.adverts, func(address routing.Address, _ *[2]advert) bool { return hop.Neighbors.Find(address) == nil })
	for i := range n.trees {
		t := &n.trees[i]
		t.root.Write(w)
		w.Float32(float32(t.root.Rank))
		w.Uint32(uint32(t.parent))
		t.hull.write(w)
	}
	if !n.looksTwo {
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
	if follows := r.Uint8(); follows > 1 {
		r.Fail()
	} else if n.heard.hasList = follows == 1; n.heard.hasList {
		n.twoHop.ReadBeacon(r)
	}
}

func (n *node) KeepBeacon(from routing.Address, hop *geo.Hop) {
	if n.adverts[from] == nil {
		if len(n.adverts) >= 2*neighbor.Limit {
			return
		}
		n.adverts[from] = new([2]advert)
	}
	known, isSame := n.adverts[from], true
	for i, heard := range n.heard.trees {
		n.trees[i].election.Hear(heard.root, hop.Now)
		known[i].root.Pulse = heard.root.Pulse
		isSame, known[i] = isSame && known[i] == heard, heard
	}
	if n.heard.hasList {
		n.twoHop.KeepBeacon(from, hop)
	}
	if (!isSame || n.version != hop.Neighbors.Version()) && n.mend(hop) {
		hop.HurryBeacon()
	}
	n.version = hop.Neighbors.Version()
}

func (n *node) DecodedBeacon() any {
	return &struct {
		trees [2]advert
		any
	}{n.heard.trees, n.twoHop.DecodedBeacon()}
}
