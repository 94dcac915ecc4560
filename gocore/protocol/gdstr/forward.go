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
	// relayed is greedy mode on the way to a two-hop neighbour of the node that made the choice.
	relayed
	inFirstTree
	inSecondTree
)

// treeChanged is the loss reason of a packet whose tree search had to restart too often.
const treeChanged routing.Reason = "tree-changed"

const (
	maxSize     = 4 + 1 + 4 + 4 + 2
	maxRestarts = 8
)

// search is the state that a packet carries. In tree mode, the packet has searched the subtree of top, or is
// searching it.
type search struct {
	// record is the smallest distance to the target of any node that the packet has visited or was sent towards.
	record   float32
	restarts uint8
	// top is Nobody while the packet climbs. done is the child of top from which the packet climbed.
	top, done routing.Address
	// depth is the sender's depth in the tree.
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
		n.updateAndAnnounce(hop)
		if header.Flags >= inFirstTree {
			return n.restart(hop)
		}
		n.record = here
	}
	n.record = min(n.record, here)
	next, least, isDirect := n.closest(hop)
	if least < n.record || least == n.record && isDirect && header.Flags == relayed || least < 0 && isDirect {
		n.record = least
		header.Flags = greedy
		if !isDirect {
			header.Flags = relayed
		}
		return next, ""
	}
	target := hullOf(&header.Target, len(directions))
	if header.Flags < inFirstTree {
		header.Flags = n.chooseTree(&target)
		n.top, n.done = hop.Self.Address, routing.Nobody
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

// closest finds the known node that is closest to the target. It returns the next hop towards that node, the
// node's distance to the target, and whether the node is a neighbour. The destination itself has the distance
// -1.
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
	for i := 0; n.usesTwoHops && i < len(nodes); i++ {
		twoHopNodes, _ := n.twoHop.NeighborsOf(nodes[i].Address)
		for j := range twoHopNodes {
			offer(nodes[i].Address, &twoHopNodes[j])
		}
	}
	return next, least, isDirect
}

// chooseTree returns the mode for the tree in which this node's hull contains the target. If both hulls or
// neither contain it, chooseTree picks the tree whose root is nearer to the target along x.
func (n *node) chooseTree(target *hull) uint8 {
	west, east := &n.trees[0], &n.trees[1]
	isEastern := east.hull.contains(target)
	if isEastern == west.hull.contains(target) {
		isEastern = 2*float64(target.low[0]) > west.root.Rank-east.root.Rank
	}
	if isEastern {
		return inSecondTree
	}
	return inFirstTree
}

// step sends the packet down to the next child whose hull contains the target, considering only addresses
// above after. If there is no such child, the packet goes up to the parent.
func (n *node) step(hop *geo.Hop, target *hull, after routing.Address) (routing.Address, routing.Reason) {
	index := hop.Header.Flags - inFirstTree
	t, isTop := &n.trees[index], n.top == hop.Self.Address
	n.depth = t.root.Hops
	for _, child := range t.children {
		if child > after && (!isTop || child != n.done) && n.adverts[child][index].hull.contains(target) {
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

// restart returns a packet to greedy mode, because a tree link has failed or this node's tree disagrees with
// the previous node's.
func (n *node) restart(hop *geo.Hop) (routing.Address, routing.Reason) {
	if n.restarts >= maxRestarts {
		return routing.Nobody, treeChanged
	}
	n.search = search{record: math.MaxFloat32, restarts: n.restarts + 1}
	hop.Header.Flags = greedy
	hop.Failed, hop.Origin = routing.Nobody, nil
	return n.Next(hop)
}

func (n *node) Read(r *wire.Reader, mode uint8) {
	n.search = search{record: r.Float32(), restarts: r.Uint8()}
	if mode > inSecondTree {
		r.Fail()
		return
	}
	if mode >= inFirstTree {
		n.top, n.done, n.depth = routing.Address(r.Uint32()), routing.Address(r.Uint32()), r.Uint16()
	}
}

func (n *node) Write(w *wire.Writer, mode uint8) {
	w.Float32(n.record)
	w.Uint8(n.restarts)
	if mode >= inFirstTree {
		w.Address(n.top)
		w.Address(n.done)
		w.Uint16(n.depth)
	}
}

func (n *node) DecodedHeader() any { return &n.search }
