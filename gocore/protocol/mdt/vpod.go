package mdt

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// vpod moves a node from its arbitrary coordinates to a position where distances approximate hop
// counts (section 5.5). In each period, the node waits for the triangulation to converge, adjusts a
// draft of its position against the neighbours' drafts, and then joins again at the draft.
type vpod struct {
	draft draft
	// steps counts the hellos since the node joined.
	steps int
}

// draft is a provisional position, with its relative error. The zero value means no draft.
type draft struct {
	position geom.Point
	error    float32
}

const (
	settleSteps = 4
	periodSteps = 12
	// pull is the largest fraction of a distance's error that one adjustment removes. smoothing is
	// the weight of the newest error in the moving average.
	pull      = 0.1
	smoothing = 0.25
	// These limits keep every node's weight in an adjustment above 0 and below 1.
	minError, maxError = 0.01, 10
)

func isValidError(e float32) bool { return e >= minError && e <= maxError }

// hasFinalPosition reports whether VPoD has ended, if it runs at all.
func (n *node) hasFinalPosition() bool { return n.vpod.steps >= n.vpodPeriods*periodSteps }

func (n *node) isAdjusting() bool { return n.vpod.steps%periodSteps > settleSteps }

func (n *node) stepVPoD() {
	if n.stage != joined || n.hasFinalPosition() {
		return
	}
	n.vpod.steps++
	switch {
	case n.isAdjusting():
		n.adjust()
		m := message{kind: kindAdjustment, origin: site{Address: n.self.Address, Position: n.vpod.draft.position}, value: math.Float32bits(n.vpod.draft.error)}
		for _, c := range n.neighbors {
			if n.link(c.Address) == nil {
				m.target, m.bound = c.Address, anyBound
				n.relay(&m, nil)
			}
		}
	case n.vpod.steps%periodSteps == 0:
		n.adjust()
		n.moveTo(n.vpod.draft.position)
	}
}

// adjust pulls the draft towards physical neighbours that are more than a hop away
// in the virtual space, and towards the right distance from the ends of virtual links.
func (n *node) adjust() {
	own := &n.vpod.draft
	var errors, count float64
	for _, c := range n.candidates.all {
		w := n.routeTo(c.Address, anyBound)
		if w.next == nil || w.hops > 1 && !c.isNeighbor() {
			continue
		}
		other := c.draft
		if other == (draft{}) {
			other = draft{c.Position, own.error}
		}
		count++
		apart, hops := distance(&own.position, &other.position), float64(w.hops)
		if apart == 0 || w.hops == 1 && apart <= 1 {
			continue
		}
		// The node with the larger error moves more.
		share := pull * float64(own.error) / float64(own.error+other.error) * (hops - apart) / apart
		moved := routing.Position{Dimensions: n.virtual}
		for axis := range n.virtual {
			x := float64(own.position.Coordinate(axis))
			moved.Coord[axis] = x + float64(share*(x-float64(other.position.Coordinate(axis))))
		}
		own.position = geom.Round(&moved, n.virtual)
		errors += math.Abs(hops-apart) / apart
	}
	if count > 0 {
		mean := float64((1-smoothing)*float64(own.error)) + float64(smoothing*errors/count)
		own.error = min(max(float32(mean), minError), maxError)
	}
}

func (n *node) hearAdjustment(m *message) {
	if c := n.candidate(m.origin.Address); c != nil {
		c.draft = draft{m.origin.Position, math.Float32frombits(m.value)}
	}
}
