package gdstr

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// A header's flags are its mode.
const (
	greedy = iota
	// relayed is greedy, on the way to a node two hops from the one that chose it.
	relayed
	inFirstTree
	inSecondTree
)

// treeChanged is the reason for a packet whose search was upset too often.
const treeChanged routing.Reason = "tree-changed"

const (
	maxSize     = 4 + 1 + 4 + 4 + 2
	maxRestarts = 8
)

// search is what a packet carries. In a tree it has searched all below top, or is doing so.
type search struct {
	// record is the least distance to the target of a node that it has been at or headed for.
	record   float32
	restarts uint8
	// top is Nobody while it climbs. done is the child of top's that it came up from.
	top, done routing.Address
	// depth is the sender's.
	depth uint16
}

func distance(a, b *geom.Point) float32 {
	var sum float64
	for axis := range dimensions {
		d := float64(a.Coordinate(axis)) - float64(b.Coordinate(axis))
		sum += float64(d * d)
	}
	return float32(min(math.Sqrt(sum), math.MaxFloat32))
}

func (n *node) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	header := &hop.Header
	here := distance(&hop.Self.Position, &header.Target)
	if hop.Origin != nil {
		n.search = search{record: here}
	}
	if hop.Failed != routing.Nobody {
		if n.mend(hop) {
			hop.HurryBeacon()
		}
		if header.Flags >= inFirstTree {
			return n.restart(hop)
		}
		n.record = here
	}
	n.record = min(n.record, here)
	next, least, isDirect := n.closest(hop)
	if least < n.record || least == n.record && isDirect && header.Flags == relayed || least < 0 && isDirect {
		if n.record, header.Flags = least, greedy; !isDirect {
			header.Flags = relayed
		}
		return next, ""
	}
	target := hullOf(&header.Target, len(directions))
	if header.Flags < inFirstTree {
		header.Flags, n.top, n.done = n.chooseTree(&target), hop.Self.Address, routing.Nobody
		return n.step(hop, &target, routing.Nobody)
	}
	switch t := &n.trees[header.Flags-inFirstTree]; {
	case hop.From == t.parent && n.top != routing.Nobody && t.root.Hops > n.depth:
		return n.step(hop, &target, routing.Nobody)
	case t.root.Hops >= n.depth:
		return n.restart(hop)
	case n.top == routing.Nobody:
		n.top, n.done = hop.Self.Address, hop.From
		return n.step(hop, &target, routing.Nobody)
	}
	return n.step(hop, &target, hop.From)
}

// closest returns the way to the node that is closest to the target, of those in sight. The destination's distance is -1.
func (n *node) closest(hop *geo.Hop) (next routing.Address, least float32, isDirect bool) {
	least = float32(math.Inf(1))
	offer := func(via routing.Address, candidate *neighbor.Node) {
		d := float32(-1)
		if candidate.Address != hop.Header.Destination {
			d = distance(&candidate.Position, &hop.Header.Target)
		}
		if d < least && candidate.Address != hop.Self.Address {
			next, least, isDirect = via, d, via == candidate.Address
		}
	}
	nodes := hop.Neighbors.Nodes()
	for i := range nodes {
		offer(nodes[i].Address, &nodes[i])
	}
	for i := 0; n.looksTwo && i < len(nodes); i++ {
		far, _ := n.twoHop.Of(nodes[i].Address)
		for j := range far {
			offer(nodes[i].Address, &far[j])
		}
	}
	return next, least, isDirect
}

// chooseTree takes one in which the node's own hull holds the target, or else the one whose root is nearer to it along x.
func (n *node) chooseTree(target *hull) uint8 {
	west, east := &n.trees[0], &n.trees[1]
	isEastern := east.hull.holds(target)
	if isEastern == west.hull.holds(target) {
		isEastern = 2*float64(target.low[0]) > west.root.Rank-east.root.Rank
	}
	if isEastern {
		return inSecondTree
	}
	return inFirstTree
}

// step goes down to the next child after one whose hull holds the target, or else up.
func (n *node) step(hop *geo.Hop, target *hull, after routing.Address) (routing.Address, routing.Reason) {
	index := hop.Header.Flags - inFirstTree
	t, isTop := &n.trees[index], n.top == hop.Self.Address
	n.depth = t.root.Hops
	for _, child := range t.children {
		if child > after && (!isTop || child != n.done) && n.adverts[child][index].hull.holds(target) {
			return child, ""
		}
	}
	if t.parent == routing.Nobody {
		return routing.Nobody, routing.Unreachable
	}
	if isTop {
		n.top = routing.Nobody
	}
	return t.parent, ""
}

// restart is for a packet that has found the tree other than the node before it believed.
func (n *node) restart(hop *geo.Hop) (routing.Address, routing.Reason) {
	if n.restarts >= maxRestarts {
		return routing.Nobody, treeChanged
	}
	n.search = search{record: math.MaxFloat32, restarts: n.restarts + 1}
	hop.Header.Flags, hop.Failed, hop.Origin = greedy, routing.Nobody, nil
	return n.Next(hop)
}

func (n *node) Read(r *wire.Reader, mode uint8) {
	if n.search = (search{record: r.Float32(), restarts: r.Uint8()}); mode > inSecondTree {
		r.Fail()
	} else if mode >= inFirstTree {
		n.top, n.done, n.depth = routing.Address(r.Uint32()), routing.Address(r.Uint32()), r.Uint16()
	}
}

func (n *node) Write(w *wire.Writer, mode uint8) {
	w.Float32(n.record)
	if w.Uint8(n.restarts); mode >= inFirstTree {
		w.Address(n.top)
		w.Address(n.done)
		w.Uint16(n.depth)
	}
}

func (n *node) DecodedHeader() any { return &n.search }
