package facetree

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// The loss reasons of a search, in addition to zone.NotInZone.
const (
	// facesChanged means that the packet kept looping, because links changed during the search or cross each other.
	facesChanged routing.Reason = "faces-changed"
	// headerFull means that the queue of faces no longer fits in a frame.
	headerFull routing.Reason = "header-full"
)

const (
	// maxRestarts is how often a search may restart after a link failure or a loop.
	maxRestarts = 5
	// maxSteps is far more than the thesis's networks need. The length of a traversal grows with the square of
	// the length of a face.
	maxSteps = 1 << 20
	maxMarks = 8192
)

// search is a node's [zone.Search].
type search struct {
	algorithm algorithm
	maxFrame  int
	planar    face.Graph
	lastTag   uint32
	// With walk=mark, marks records the entry edges. With walk=parallel, it records the edges at which a
	// packet was copied: if nodes disagree about the faces, the copies would otherwise multiply for ever.
	marks cache.Map[markedCorner, marks]

	// These fields belong to the current packet.
	header
	hop  *geo.Hop
	zone zone.Zone
	// crossings counts the packet's face changes at this node.
	crossings int
}

// markedCorner identifies a packet, and a corner by the neighbour that its outgoing half-edge leads to.
type markedCorner struct {
	tag  uint32
	next routing.Address
}

// marks say whether a corner's incoming and outgoing half-edges are the entry edge of its face.
type marks struct{ in, out bool }

func newSearch(config routing.Config) *search {
	return &search{
		algorithm: algorithmOf(config.Options), maxFrame: config.Link.MaxFrame, planar: face.NewGraph(face.Gabriel),
		lastTag: config.Rand().Uint32(),
		marks:   cache.New[markedCorner, marks](maxMarks, max(20*time.Second, 2000*config.Link.FrameTime)),
	}
}

// Begin implements [zone.Search].
func (s *search) Begin(hop *geo.Hop, z zone.Zone) (routing.Address, routing.Reason) {
	s.loadPacket(hop, z)
	s.lastTag++
	s.header = header{tag: s.lastTag}
	return s.countHop(s.begin())
}

func (s *search) loadPacket(hop *geo.Hop, z zone.Zone) {
	s.hop, s.zone = hop, z
	s.crossings = 0
	s.planar.Update(&hop.Self, &hop.Neighbors)
	hop.Header.Hops = 0 // a search can exceed the common hop limit, so it counts its hops in steps
}

func (s *search) begin() (routing.Address, routing.Reason) {
	if len(s.planar.Adjacent()) == 0 {
		return routing.Nobody, routing.Unreachable
	}
	first := s.planar.After(s.zone.Centre)
	s.start = s.halfEdgeTo(first).id()
	return s.traverse(first, unknown, unknown)
}

// Next implements [zone.Search].
func (s *search) Next(hop *geo.Hop, z zone.Zone) (routing.Address, routing.Reason) {
	s.loadPacket(hop, z)
	switch {
	case hop.DestinationIsNeighbor():
		return hop.Header.Destination, ""
	case hop.Failed != routing.Nobody:
		return s.countHop(s.restart(routing.LinkFailed))
	case len(s.planar.Adjacent()) == 0:
		return s.countHop(s.restart(facesChanged))
	}
	isLooping := s.detectLoop()
	if isLooping {
		return s.countHop(s.restart(facesChanged))
	}
	from := s.planar.Representative(face.Vertex{Address: hop.From, At: hop.Header.Sender.XY()})
	if s.task == traversing {
		return s.countHop(s.advance(s.planar.After(from.At)))
	}
	return s.countHop(s.continueCheck(from))
}

// restart begins the search again. It discards what the packet has learnt, because the faces have changed.
func (s *search) restart(cause routing.Reason) (routing.Address, routing.Reason) {
	if s.restarts == maxRestarts {
		return routing.Nobody, cause
	}
	s.header = header{tag: s.tag, restarts: s.restarts + 1}
	if s.algorithm == mark {
		// With a new tag, the packet ignores its old marks.
		s.tag += 1 << 24
	}
	return s.begin()
}

// countHop counts the hop to next, or drops the packet if it exceeds the hop limit or the frame size.
func (s *search) countHop(next routing.Address, reason routing.Reason) (routing.Address, routing.Reason) {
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

// detectLoop is Brent's cycle detection, and saves the state when steps is a power of two. On a static graph,
// a packet is never in the same state twice.
func (s *search) detectLoop() bool {
	state := s.digest(face.Edge{From: s.hop.From, To: s.hop.Self.Address})
	if s.steps&(s.steps-1) == 0 {
		s.landmark = state
		return false
	}
	return state == s.landmark
}

func (s *search) halfEdgeTo(v face.Vertex) halfEdge { return halfEdge{s.planar.Self(), v} }

// Expire implements [zone.Search].
func (s *search) Expire(now routing.Time) { s.marks.Expire(now) }

// Tables implements [zone.Search].
func (s *search) Tables() []routing.Table {
	return []routing.Table{s.marks.Show("marks", []string{"packet", "next hop", "entry in", "entry out"},
		func(c markedCorner, m marks) []any { return []any{c.tag, c.next, m.in, m.out} })}
}
