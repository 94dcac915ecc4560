package weave

import (
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// maxWalkFailures bounds the link failures in one face traversal. Each failure can duplicate the
// packet, if only the acknowledgements were lost.
const maxWalkFailures = 3

// perimeterLoop is the loss reason of a face traversal that loops, as in package gpsr.
const perimeterLoop routing.Reason = "perimeter-loop"

// planar is a node's part of the Gabriel graph, made when a packet needs it.
type planar struct {
	graph  face.Graph
	nodes  []neighbor.Node
	fresh  bool
	writer wire.Writer
}

func newPlanar() *planar { return &planar{graph: face.NewGraph(face.Gabriel)} }

func (g *planar) appendWalk(header []byte, walk *face.Walk) []byte {
	g.writer.Reset()
	walk.Write(&g.writer)
	return append(header, g.writer.Bytes()...)
}

// invalidate notes that a neighbour was added, was removed or has moved. g may be nil.
func (g *planar) invalidate() {
	if g != nil {
		g.fresh = false
	}
}

func (p *point) xy() geom.XY { return geom.XY{p[0], p[1]} }

func (l *link) vertex() face.Vertex { return face.Vertex{Address: l.address, At: l.at.xy()} }

func (n *node) planarize() *face.Graph {
	g := n.planar
	if !g.fresh || g.graph.Self().At != n.here.xy() {
		g.nodes = g.nodes[:0]
		g.fresh = true
		for _, l := range n.links {
			if l.located {
				position := routing.At(float64(l.at[0]), float64(l.at[1]))
				g.nodes = append(g.nodes, neighbor.Node{Address: l.address, Position: geom.Round(&position, 2)})
			}
		}
		g.graph.Planarize(face.Vertex{Address: n.address, At: n.here.xy()}, g.nodes)
	}
	return &g.graph
}

// greedyOrFaceHop runs GPSR towards the current target, in place of a search (section 3.10). An
// unreachable checkpoint or waypoint is skipped, so at worst the packet uses GPSR towards its
// destination.
func (n *node) greedyOrFaceHop(p *packet, arrived *arrival) (*link, routing.Reason) {
	for {
		target := p.currentTarget().xy()
		if p.mode == faceRouting && p.walk.Passed(face.Vertex{Address: n.address, At: n.here.xy()}, target) {
			p.mode = greedy
		}
		var next routing.Address
		var outcome face.Outcome
		if p.mode != faceRouting {
			if next := n.greedyHop(p); next != nil {
				return next, ""
			}
			p.mode, p.depth = faceRouting, 0
			next, outcome = p.walk.Begin(n.planarize(), target)
		} else {
			from, resumes := n.resumeWalk(p, arrived)
			if !resumes {
				return nil, routing.LinkFailed
			}
			if from == nil {
				next, outcome = p.walk.Begin(n.planarize(), target)
			} else {
				next, outcome = p.walk.Step(n.planarize(), from.vertex(), target)
			}
		}
		switch {
		case outcome == face.Onward:
			return n.links.find(next), ""
		case p.hasIntermediateTarget():
			p.nextStage()
		case outcome == face.Looped:
			return nil, perimeterLoop
		case arrived.failed:
			return nil, routing.LinkFailed
		default:
			return nil, routing.Unreachable
		}
	}
}

// resumeWalk returns the neighbour from whose direction the right-hand rule turns. It returns nil
// if that neighbour is unknown, and the traversal must then restart. It also reports whether the
// traversal may continue.
func (n *node) resumeWalk(p *packet, arrived *arrival) (from *link, resumes bool) {
	from = &arrived.link
	if arrived.failed {
		p.walk.Retract(arrived.link.address)
		from = n.links.find(p.walk.Pivot)
	}
	if from != nil && !from.located {
		from = nil
	}
	if arrived.failed || from == nil {
		p.depth++
	}
	return from, p.depth <= maxWalkFailures
}
