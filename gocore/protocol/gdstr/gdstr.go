// Package gdstr is Greedy Distributed Spanning Tree Routing, from Leong, Liskov and Morris, "Geographic
// Routing without Planarization" (NSDI 2006), and its 3D form, from Zhou, Chen, Leong and Sundaramoorthy,
// "Practical 3D Geographic Routing for Wireless Sensor Networks" (SenSys 2010).
//
// Nodes keep two spanning trees, rooted at opposite ends of the network (tree.go). Each node knows a convex
// hull of the positions in its subtree (hull.go). At a local maximum, a packet climbs a tree and searches each
// subtree whose hull contains the target, until greedy forwarding can continue (forward.go).
package gdstr

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/landmark"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const dimensions = 3

// Protocol describes GDSTR to hosts and tools.
func Protocol() routing.Protocol {
	return geo.NewProtocol(routing.Protocol{
		Name:    "gdstr",
		Summary: "forwards greedily by position, and leaves a void on a spanning tree of convex hulls, in 2D or 3D",
		Options: geo.Options(routing.Option{
			Name: "hops", Type: routing.Choice, Default: "auto", Choices: []string{"auto", "1", "2"},
			Help: "hops that greedy forwarding looks ahead; auto is 1 in 2D and 2 in 3D, as in GDSTR-3D",
		}),
		Traits: func(options routing.Values) routing.Traits {
			traits := geo.Traits(options, dimensions, maxSize)
			traits.Promise = routing.OnAnyGraph
			return traits
		},
		New: func(config routing.Config) routing.Core { return geo.New(config, dimensions, newNode(config)) },
	})
}

// node is a [geo.Forwarder] and a [geo.BeaconExtension].
type node struct {
	lookAhead string
	// maxBounds is the number of directions whose hull bounds fit in a beacon.
	maxBounds   int
	trees       [2]tree
	adverts     map[routing.Address]*[2]advert
	twoHop      *geo.TwoHop
	usesTwoHops bool
	// announcedPosition is the position in this node's last beacon.
	announcedPosition geom.Point
	// version is the neighbour table's version when the last beacon was received.
	version uint64

	heard struct {
		trees   [2]advert
		hasList bool
	}
	search // of the current packet
}

func newNode(config routing.Config) *node {
	freeBytes := config.Link.MaxFrame - geo.BeaconSize(dimensions) - 3 - 2*advertSize
	n := &node{lookAhead: config.Options.Choice("hops"), maxBounds: min(freeBytes/2/boundSize, len(directions)), adverts: map[routing.Address]*[2]advert{}}
	n.twoHop = geo.NewTwoHop(dimensions, freeBytes-2*n.maxBounds*boundSize)
	for i := range n.trees {
		n.trees[i].election = landmark.New(config.Address, 1, config.Options.Duration("hello"))
	}
	return n
}

func (*node) Expire(routing.Time) {}

func (n *node) Tables(*neighbor.Node, *neighbor.Table) []routing.Table {
	links := routing.Table{Name: "trees", Columns: []string{"neighbour", "tree", "role"}, Limit: 2 * neighbor.Limit}
	for i, t := range n.trees {
		if t.parent != routing.Nobody {
			links.Add(t.parent, i+1, "parent")
		}
		for _, child := range t.children {
			links.Add(child, i+1, "child")
		}
	}
	return slices.Concat([]routing.Table{links, n.twoHop.Show()}, n.trees[0].election.Show("western root"), n.trees[1].election.Show("eastern root"))
}

// TableBytes implements [geo.TableSizer]. It counts the node's own advert and its children's hulls in each
// tree, and the two-hop neighbours.
func (n *node) TableBytes() (bytes int) {
	for i, t := range n.trees {
		bytes += advertSize + boundSize*t.hull.count
		for _, child := range t.children {
			bytes += 4 + boundSize*n.adverts[child][i].hull.count
		}
	}
	for address := range n.adverts {
		twoHopNodes, _ := n.twoHop.NeighborsOf(address)
		bytes += len(twoHopNodes) * (4 + 4*dimensions)
	}
	return bytes
}
