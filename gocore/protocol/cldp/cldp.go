// Package cldp is GPSR on the graph that the Cross-Link Detection Protocol leaves, from Kim, Govindan,
// Karp and Shenker, "Geographic Routing Made Practical" (NSDI 2005).
//
// A link belongs to its end with the lower address, whose beacons say whether faces may use it
// (links.go). That end sends probes round the two faces beside the link, and removes it if a face
// crosses it and the network stays connected (probe.go).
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
	return geo.Complete(routing.Protocol{
		Name:    "cldp",
		Summary: "GPSR on a graph whose crossing links are found by probes and removed",
		Options: geo.Options(routing.Option{
			Name: "probe", Type: routing.Duration, Default: "120s", FrameTimes: 30720, Min: 1, Max: 1e6,
			Help: "the longest time between the probes of a link whose faces have not changed",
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
	random      *rand.Rand
	hello, calm routing.Time
	mostGranted int
	twoHop      *geo.TwoHop
	owned       []*link // by the far end's address
	grantedBy   map[routing.Address]bool
	routable    neighbor.Table
	// isGathered says that routable is up to date, for that version of the neighbours.
	isGathered   bool
	version      uint64
	graph        face.Graph
	heardGranted []routing.Address
	probe        probe // in hand
}

func keepAll(_, _, _ geom.XY) bool { return false }

func newNode(config routing.Config) *node {
	room := config.Link.MaxFrame - geo.BeaconSize(2) - 3
	n := &node{
		Forwarder: gfg.New(config, keepAll), hello: config.Options.Duration("hello"), calm: config.Options.Duration("probe"),
		mostGranted: min(room/8, 64), grantedBy: map[routing.Address]bool{}, graph: face.NewGraph(keepAll),
	}
	config.Seed++ // the core draws from the stream of config itself
	n.random, n.twoHop, n.Links = config.Rand(), geo.NewTwoHop(2, room-4*n.mostGranted), &n.routable
	return n
}

func (n *node) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	n.gatherRoutable(hop)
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
		owned.Add(l.to, l.isDormant, l.due)
	}
	return append(n.Forwarder.Tables(self, neighbors), owned, n.twoHop.Show())
}
