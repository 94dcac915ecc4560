package cldp

import (
	"maps"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// link is a link that this node owns, and that has no Gabriel witness.
type link struct {
	to routing.Address
	// isRemoved says that a probe has made the link non-routable.
	isRemoved bool
	due       routing.Time
	// serial distinguishes the latest probes from older ones. unanswered counts the consecutive rounds of
	// probes without a result.
	serial, unanswered uint8
	// clearFaces has a bit for each of the two faces in which a probe found no reason to remove the link.
	clearFaces uint8
	// removalPending says that a removal probe for the link is under way.
	removalPending bool
}

func (n *node) ownLink(to routing.Address) *link {
	if i := slices.IndexFunc(n.owned, func(l *link) bool { return l.to == to }); i >= 0 {
		return n.owned[i]
	}
	return nil
}

// hasWitness reports whether a common neighbour of both ends is in the link's Gabriel disk. Such a link is the
// longest side of a triangle, so all such links can be removed at once, without probes.
func (n *node) hasWitness(hop *geo.Hop, far *neighbor.Node) bool {
	theirs, _ := n.twoHop.NeighborsOf(far.Address)
	for i := range theirs {
		if w := hop.Neighbors.Find(theirs[i].Address); w != nil && geom.InDisk(hop.Self.Position.XY(), far.Position.XY(), w.Position.XY()) {
			return true
		}
	}
	return false
}

func (n *node) chooseLinks(hop *geo.Hop) {
	var owned []*link
	for _, far := range hop.Neighbors.Nodes() {
		if far.Address < hop.Self.Address || len(owned) == n.maxOwned || n.hasWitness(hop, &far) {
			continue
		}
		l := n.ownLink(far.Address)
		if l == nil {
			// The first probe waits for the neighbour lists, which give most new links a witness.
			l = &link{to: far.Address, due: hop.Now + 4*n.hello + n.randomDelay(2*n.hello)}
		}
		owned = append(owned, l)
	}
	n.owned = owned
	n.routableIsCurrent = false
}

// updateRoutable rebuilds the table of routable links, if it is out of date.
func (n *node) updateRoutable(hop *geo.Hop) {
	if !n.routableIsCurrent || n.version != hop.Neighbors.Version() {
		for _, old := range slices.Clone(n.routable.Nodes()) {
			n.routable.Remove(old.Address)
		}
		for _, far := range hop.Neighbors.Nodes() {
			if l := n.ownLink(far.Address); n.routableFrom[far.Address] || l != nil && !l.isRemoved {
				n.routable.Hear(&far, &hop.Self.Position, hop.Now)
			}
		}
		n.routableIsCurrent, n.version = true, hop.Neighbors.Version()
	}
}

func (n *node) WriteBeacon(w *wire.Writer, hop *geo.Hop) {
	maps.DeleteFunc(n.routableFrom, func(address routing.Address, _ bool) bool { return hop.Neighbors.Find(address) == nil })
	n.chooseLinks(hop)
	n.updateRoutable(hop)
	announced := slices.DeleteFunc(slices.Clone(n.owned), func(l *link) bool { return l.isRemoved })
	w.Uint8(uint8(len(announced)))
	for _, l := range announced {
		w.Address(l.to)
	}
	n.twoHop.WriteBeacon(w, hop)
}

func (n *node) ReadBeacon(r *wire.Reader) {
	n.heardRoutable = n.heardRoutable[:0]
	for count := r.Uint8(); count > 0 && r.OK(); count-- {
		n.heardRoutable = append(n.heardRoutable, r.Address())
	}
	n.twoHop.ReadBeacon(r)
}

func (n *node) StoreBeacon(from routing.Address, hop *geo.Hop) {
	n.twoHop.StoreBeacon(from, hop)
	n.setRoutableFrom(from, from < hop.Self.Address && slices.Contains(n.heardRoutable, hop.Self.Address))
}

func (n *node) setRoutableFrom(by routing.Address, isRoutable bool) {
	n.routableIsCurrent = n.routableIsCurrent && isRoutable == n.routableFrom[by]
	delete(n.routableFrom, by)
	if isRoutable && len(n.routableFrom) < neighbor.Limit {
		n.routableFrom[by] = true
	}
}

func (n *node) DecodedBeacon() any {
	return &struct {
		routable []routing.Address
		any
	}{n.heardRoutable, n.twoHop.DecodedBeacon()}
}

func (n *node) randomDelay(limit routing.Time) routing.Time {
	return routing.Time(n.random.Int64N(int64(limit)))
}
