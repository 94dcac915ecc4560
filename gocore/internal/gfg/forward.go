// Package gfg is greedy-face-greedy (GFG) forwarding. It implements the two modes of GPSR, which package gpsr
// explains. The protocols that search an uncertainty zone use it to reach the zone.
package gfg

import (
	"cmp"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// PerimeterLoop is the loss reason of a packet that loops without returning to the first edge of its face.
// Unlike a complete tour of the face, such a loop does not show that the destination is unreachable.
const PerimeterLoop routing.Reason = "perimeter-loop"

// Forwarder is a [geo.Forwarder]. It uses the lower two of a header's three flags.
type Forwarder struct {
	rule   face.Rule
	planar face.Graph
	// Links, if set, is planarized in place of the neighbour table.
	Links  *neighbor.Table
	recent recentSteps
	// lastTag counts the packets that enter perimeter mode here, from a random start.
	lastTag uint32

	// These fields belong to the current packet. Its flags say which of them are valid.
	walk face.Walk
	tag  uint32
}

// New returns the forwarder of one node, which planarizes with the given rule.
func New(config routing.Config, rule face.Rule) *Forwarder {
	// The first tag is random, because other nodes may remember this node's tags from before a restart.
	return &Forwarder{rule: rule, planar: face.NewGraph(rule), lastTag: config.Rand().Uint32()}
}

// Next implements [geo.Forwarder].
func (f *Forwarder) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	header := &hop.Header
	from, walking := f.resume(hop)
	if !walking {
		header.Flags &^= perimeter
	}
	switch {
	case hop.DestinationIsNeighbor():
		// If this hop fails, the walk continues from this node.
		f.walk.Pivot = from.Address
		return header.Destination, ""
	case !walking:
		return f.greedy(hop)
	}
	f.planar.Update(&hop.Self, cmp.Or(f.Links, &hop.Neighbors))
	next, outcome := f.walk.Step(&f.planar, from, header.Target.XY())
	if outcome == face.Onward && header.Flags&rerouted != 0 {
		isNew := f.recent.add(step{f.tag, f.walk.Entry.Address, f.walk.Crossed, next}, hop.Now)
		if !isNew {
			return routing.Nobody, PerimeterLoop
		}
	}
	return next, reasonFor(outcome, hop)
}

// resume reports whether the packet is in perimeter mode and stays in it. If so, from is the neighbour at
// which the right-hand rule starts.
func (f *Forwarder) resume(hop *geo.Hop) (from face.Vertex, walking bool) {
	header, self := &hop.Header, face.Vertex{Address: hop.Self.Address, At: hop.Self.Position.XY()}
	if header.Flags&perimeter == 0 || f.walk.Passed(self, header.Target.XY()) {
		return face.Vertex{}, false
	}
	if hop.Failed == routing.Nobody {
		return face.Vertex{Address: hop.From, At: header.Sender.XY()}, true
	}
	header.Flags |= rerouted
	// The failed neighbour may have been the witness against other edges, which now return. Continuing from
	// the failed edge would skip them, so the right-hand rule starts again from the incoming edge.
	pivot := hop.Neighbors.Find(f.walk.Pivot)
	if pivot == nil {
		// The walk began at this node, or the incoming link has failed too, so a new walk begins.
		return face.Vertex{}, false
	}
	f.walk.Retract(hop.Failed)
	return face.Vertex{Address: pivot.Address, At: pivot.Position.XY()}, true
}

// greedy forwards in greedy mode, or enters perimeter mode at a local maximum.
func (f *Forwarder) greedy(hop *geo.Hop) (routing.Address, routing.Reason) {
	if next := hop.Greedy(); next != routing.Nobody {
		return next, ""
	}
	if hop.Header.Flags&rerouted == 0 {
		// A rerouted packet may have duplicates, so it keeps the tag that they share.
		f.lastTag++
		f.tag = f.lastTag
	}
	hop.Header.Flags |= perimeter
	f.planar.Update(&hop.Self, cmp.Or(f.Links, &hop.Neighbors))
	next, outcome := f.walk.Begin(&f.planar, hop.Header.Target.XY())
	return next, reasonFor(outcome, hop)
}

func reasonFor(outcome face.Outcome, hop *geo.Hop) routing.Reason {
	switch {
	case outcome == face.Onward:
		return ""
	case outcome == face.Looped:
		return PerimeterLoop
	case outcome == face.Isolated && hop.Failed != routing.Nobody:
		return routing.LinkFailed
	}
	return routing.Unreachable
}

// Expire implements [geo.Forwarder].
func (f *Forwarder) Expire(now routing.Time) { f.recent.expire(now) }

// Tables implements [geo.Forwarder].
func (f *Forwarder) Tables(self *neighbor.Node, neighbors *neighbor.Table) []routing.Table {
	// f.planar is only as recent as the last packet in perimeter mode.
	planar := face.NewGraph(f.rule)
	planar.Update(self, cmp.Or(f.Links, neighbors))
	table := routing.Table{Name: "planar neighbours", Columns: []string{"address", "position"}, Limit: neighbor.Limit}
	for _, v := range planar.Adjacent() {
		table.Add(v.Address, v.At)
	}
	return []routing.Table{table, f.recent.show()}
}
