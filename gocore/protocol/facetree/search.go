package facetree

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Reasons that a search ends, beside zone.NotInZone.
const (
	// facesChanged is for one that kept going in circles, because links changed under it or cross.
	facesChanged routing.Reason = "faces-changed"
	// headerFull is for a queue of faces that has outgrown the frame.
	headerFull routing.Reason = "header-full"
)

const (
	// maxRestarts is how often a search begins anew after a failed link or a loop.
	maxRestarts = 5
	// maxSteps is far more than the thesis's networks need. A tour's length grows with the square of a face's.
	maxSteps = 1 << 20
	maxMarks = 8192
)

// search is a node's [zone.Search].
type search struct {
	walk     walk
	maxFrame int
	planar   face.Graph
	lastTag  uint32
	// marks are those that walk=mark leaves. With walk=parallel they are the edges at which
	// a packet has split: where faces do not fit together, copies would otherwise multiply for ever.
	marks cache.Map[markedCorner, marks]

	// These belong to the packet in hand.
	header
	hop  *geo.Hop
	zone zone.Zone
	// crossings counts its changes of face at this node.
	crossings int
}

// markedCorner is where a packet's walk leaves this node by a side.
type markedCorner struct {
	tag  uint32
	next routing.Address
}

// marks say whether the side that leads into a corner, or out of it, is its face's entry.
type marks struct{ in, out bool }

func newSearch(config routing.Config) *search {
	return &search{
		walk: walkOf(config.Options), maxFrame: config.Link.MaxFrame, planar: face.NewGraph(face.Gabriel),
		lastTag: config.Rand().Uint32(),
		marks:   cache.New[markedCorner, marks](maxMarks, max(20*time.Second, 2000*config.Link.FrameTime)),
	}
}

// Begin implements [zone.Search].
func (s *search) Begin(hop *geo.Hop, z zone.Zone) (routing.Address, routing.Reason) {
	s.take(hop, z)
	s.lastTag++
	s.header = header{tag: s.lastTag}
	return s.depart(s.begin())
}

func (s *search) take(hop *geo.Hop, z zone.Zone) {
	s.hop, s.zone, s.crossings = hop, z, 0
	s.planar.Update(&hop.Self, &hop.Neighbors)
	hop.Header.Hops = 0 // a search counts further, in steps
}

func (s *search) begin() (routing.Address, routing.Reason) {
	if len(s.planar.Adjacent()) == 0 {
		return routing.Nobody, routing.Unreachable
	}
	first := s.planar.After(s.zone.Centre)
	s.start = s.sideTo(first).id()
	return s.tour(first, unknown, unknown)
}

// Next implements [zone.Search].
func (s *search) Next(hop *geo.Hop, z zone.Zone) (routing.Address, routing.Reason) {
	s.take(hop, z)
	switch {
	case hop.Adjacent():
		return hop.Header.Destination, ""
	case hop.Failed != routing.Nobody:
		return s.depart(s.restart(routing.LinkFailed))
	case len(s.planar.Adjacent()) == 0 || s.isCircling():
		return s.depart(s.restart(facesChanged))
	}
	from := s.planar.Standing(face.Vertex{Address: hop.From, At: hop.Header.Sender.XY()})
	if s.task == touring {
		return s.depart(s.arrive(s.planar.After(from.At)))
	}
	return s.depart(s.goOnChecking(from))
}

// restart forgets all that the packet has learnt of faces, since they are no longer the same.
func (s *search) restart(cause routing.Reason) (routing.Address, routing.Reason) {
	if s.restarts == maxRestarts {
		return routing.Nobody, cause
	}
	if s.header = (header{tag: s.tag, restarts: s.restarts + 1}); s.walk == mark {
		s.tag += 1 << 24
	}
	return s.begin()
}

func (s *search) depart(next routing.Address, reason routing.Reason) (routing.Address, routing.Reason) {
	switch {
	case next == routing.Nobody:
		return next, reason
	case s.steps == maxSteps:
		return routing.Nobody, routing.HopLimit
	case fixedSize+s.size()+s.hop.Length > s.maxFrame:
		return routing.Nobody, headerFull
	}
	s.steps++
	return next, ""
}

// isCircling is Brent's method. On a graph that stands still, no packet is twice in one state.
func (s *search) isCircling() bool {
	state := s.digest(face.Edge{From: s.hop.From, To: s.hop.Self.Address})
	if s.steps&(s.steps-1) == 0 {
		s.landmark = state
		return false
	}
	return state == s.landmark
}

func (s *search) sideTo(v face.Vertex) side { return side{s.planar.Self(), v} }

// Expire implements [zone.Search].
func (s *search) Expire(now routing.Time) { s.marks.Expire(now) }

// Tables implements [zone.Search].
func (s *search) Tables() []routing.Table {
	return []routing.Table{s.marks.Show("marks", []string{"packet", "next hop", "entry in", "entry out"},
		func(c markedCorner, m marks) []any { return []any{c.tag, c.next, m.in, m.out} })}
}
