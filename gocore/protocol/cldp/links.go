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

// link is one of a node's own, that no witness has ruled out.
type link struct {
	to routing.Address
	// isDormant says that a probe has removed it.
	isDormant bool
	due       routing.Time
	// serial tells the latest probes from older ones, and silences counts the rounds in a row that went unanswered.
	serial, silences uint8
	// clean has a bit for each face that has been found not to cross it.
	clean uint8
	// isDoomed says that a walk is under way that will remove it.
	isDoomed bool
}

func (n *node) ownLink(to routing.Address) *link {
	if i := slices.IndexFunc(n.owned, func(l *link) bool { return l.to == to }); i >= 0 {
		return n.owned[i]
	}
	return nil
}

// hasWitness reports whether a neighbour of both ends is in the link's Gabriel disk. Such a link is the
// longest of a triangle, so all of them can go at once, and need no probe.
func (n *node) hasWitness(hop *geo.Hop, far *neighbor.Node) bool {
	theirs, _ := n.twoHop.Of(far.Address)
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
		if far.Address < hop.Self.Address || len(owned) == n.mostGranted || n.hasWitness(hop, &far) {
			continue
		}
		l := n.ownLink(far.Address)
		if l == nil {
			// By then the neighbours' lists are in, and most new links have a witness.
			l = &link{to: far.Address, due: hop.Now + 4*n.hello + n.upTo(2*n.hello)}
		}
		owned = append(owned, l)
	}
	n.owned, n.isGathered = owned, false
}

// gatherRoutable brings the links that faces use up to date.
func (n *node) gatherRoutable(hop *geo.Hop) {
	if !n.isGathered || n.version != hop.Neighbors.Version() {
		for _, old := range slices.Clone(n.routable.Nodes()) {
			n.routable.Remove(old.Address)
		}
		for _, far := range hop.Neighbors.Nodes() {
			if l := n.ownLink(far.Address); n.grantedBy[far.Address] || l != nil && !l.isDormant {
				n.routable.Hear(&far, &hop.Self.Position, hop.Now)
			}
		}
		n.isGathered, n.version = true, hop.Neighbors.Version()
	}
}

func (n *node) WriteBeacon(w *wire.Writer, hop *geo.Hop) {
	maps.DeleteFunc(n.grantedBy, func(address routing.Address, _ bool) bool { return hop.Neighbors.Find(address) == nil })
	n.chooseLinks(hop)
	n.gatherRoutable(hop)
	granted := slices.DeleteFunc(slices.Clone(n.owned), func(l *link) bool { return l.isDormant })
	w.Uint8(uint8(len(granted)))
	for _, l := range granted {
		w.Address(l.to)
	}
	n.twoHop.WriteBeacon(w, hop)
}

func (n *node) ReadBeacon(r *wire.Reader) {
	n.heardGranted = n.heardGranted[:0]
	for count := r.Uint8(); count > 0 && r.OK(); count-- {
		n.heardGranted = append(n.heardGranted, r.Address())
	}
	n.twoHop.ReadBeacon(r)
}

func (n *node) KeepBeacon(from routing.Address, hop *geo.Hop) {
	n.twoHop.KeepBeacon(from, hop)
	n.setGranted(from, from < hop.Self.Address && slices.Contains(n.heardGranted, hop.Self.Address))
}

func (n *node) setGranted(by routing.Address, isGranted bool) {
	n.isGathered = n.isGathered && isGranted == n.grantedBy[by]
	if delete(n.grantedBy, by); isGranted && len(n.grantedBy) < neighbor.Limit {
		n.grantedBy[by] = true
	}
}

func (n *node) DecodedBeacon() any {
	return &struct {
		routable []routing.Address
		any
	}{n.heardGranted, n.twoHop.DecodedBeacon()}
}

func (n *node) upTo(limit routing.Time) routing.Time {
	return routing.Time(n.random.Int64N(int64(limit)))
}
