// Package cldp is GPSR on the subgraph that the Cross-Link Detection Protocol (CLDP) produces, from Kim,
// Govindan, Karp and Shenker, "Geographic Routing Made Practical" (NSDI 2005).
//
// The owner of a link is its end with the lower address. The owner's beacons say whether the link is routable,
// which means that face routing may use it (links.go). The owner sends probes round the two faces next to the
// link. It removes the link if another link of a face crosses it and the network stays connected (probe.go).
package cldp

import (
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/gfg"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Protocol describes CLDP to hosts and tools.
func Protocol() routing.Protocol {
	return geo.NewProtocol(routing.Protocol{
		Name:    "cldp",
		Summary: "GPSR on a graph whose crossing links are found by probes and removed",
		Options: geo.Options(routing.Option{
			Name: "probe", Type: routing.Duration, Default: "120s", FrameTimes: 30720, Min: 1, Max: 1e6,
			Help: "maximum interval between probes of a link whose faces have not changed",
		}),
		Traits: func(options routing.Values) routing.Traits {
			traits := geo.Traits(options, 2, gfg.MaxSize)
			traits.Promise = routing.OnUnitDisks
			return traits
		},
		New: func(config routing.Config) routing.Core { return geo.New(config, 2, newNode(config)) },
	})
}

// node is a [geo.Forwarder], a [geo.BeaconExtension] and a [geo.Controller].
type node struct {
	*gfg.Forwarder
	random             *rand.Rand
	hello, probePeriod routing.Time
	maxOwned           int
	twoHop             *geo.TwoHop
	owned              []*link // sorted by the far end's address
	// routableFrom holds the neighbours that have announced their link to this node as routable.
	routableFrom map[routing.Address]bool
	routable     neighbor.Table
	// routableIsCurrent says that routable is up to date, provided that the neighbour table still has this version.
	routableIsCurrent bool
	version           uint64
	graph             face.Graph
	heardRoutable     []routing.Address
	probe             probe // the probe that was read last
}

func keepAll(_, _, _ geom.XY) bool { return false }

func newNode(config routing.Config) *node {
	freeBytes := config.Link.MaxFrame - geo.BeaconSize(2) - 3
	n := &node{
		Forwarder: gfg.New(config, keepAll), hello: config.Options.Duration("hello"), probePeriod: config.Options.Duration("probe"),
		maxOwned: min(freeBytes/8, 64), routableFrom: map[routing.Address]bool{}, graph: face.NewGraph(keepAll),
	}
	config.Seed++ // a separate random stream, since the core uses config.Rand() too
	n.random = config.Rand()
	n.twoHop = geo.NewTwoHop(2, freeBytes-4*n.maxOwned)
	n.Links = &n.routable
	return n
}

func (n *node) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	n.updateRoutable(hop)
	return n.Forwarder.Next(hop)
}

func (n *node) DecodedHeader() any {
	return &struct {
		any
		probe *probe
	}{n.Forwarder.DecodedHeader(), &n.probe}
}

func (n *node) Tables(self *neighbor.Node, neighbors *neighbor.Table) []routing.Table {
	owned := routing.Table{Name: "links to probe", Columns: []string{"to", "removed", "next probe"}, Limit: neighbor.Limit}
	for _, l := range n.owned {
		owned.Add(l.to, l.isRemoved, l.due)
	}
	return append(n.Forwarder.Tables(self, neighbors), owned, n.twoHop.Show())
}
