package mdt

import (
	"fmt"
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// mobility tracks a node's physical position.
type mobility struct {
	dimensions int
	// version counts the node's moves in the triangulation, so that other nodes can recognise a
	// stale position.
	version uint8
	// lastSeen is the node's position at its last hello.
	lastSeen geom.Point
}

// arbitraryExtent is the largest magnitude of an arbitrary coordinate. In VPoD the unit is a hop.
const arbitraryExtent = 4

// arbitraryPosition is a hash of an address, so a source needs no oracle to know it.
func arbitraryPosition(address routing.Address, dimensions int) geom.Point {
	p := routing.Position{Dimensions: dimensions}
	for axis := range dimensions {
		hash := hash32(hash32(uint32(address)) + uint32(axis+1)*0x9e3779b9)
		p.Coord[axis] = arbitraryExtent * float64(int32(hash)) / (1 << 31)
	}
	return geom.Round(&p, dimensions)
}

func (n *node) initCoordinates(position *routing.Position) {
	if n.virtual > 0 {
		n.self.Position = arbitraryPosition(n.self.Address, n.virtual)
		n.vpod.draft = draft{n.self.Position, 1}
	} else {
		n.dimensions = position.Dimensions
		n.self.Position = n.roundOwn(position)
		n.lastSeen = n.self.Position
	}
	n.star.Reset(n.self)
}

// roundOwn rounds this node's position as it is sent. It panics if the host gave an invalid
// position: hosts report a panic as an error, and a core has no other way to raise one.
func (n *node) roundOwn(position *routing.Position) geom.Point {
	if err := position.Check(); err != nil {
		panic(fmt.Sprintf("mdt cannot use this node's position: %v", err))
	}
	if position.Dimensions != n.dimensions {
		panic(fmt.Sprintf("this node had %d coordinates and now has %d: give every position the same number", n.dimensions, position.Dimensions))
	}
	return geom.Round(position, routing.MaxDimensions)
}

// followPosition moves a node in the triangulation when it has moved far enough, or has stopped.
// Delivery is guaranteed only to a node that is at the position with which it joined.
func (n *node) followPosition(position *routing.Position) {
	if n.virtual > 0 {
		return
	}
	here := n.roundOwn(position)
	atRest := here == n.lastSeen
	n.lastSeen = here
	if here == n.self.Position {
		return
	}
	var lengths, count float64
	for _, l := range n.links.all {
		if l.helloHeard {
			lengths += distance(&n.self.Position, &l.Position)
			count++
		}
	}
	if atRest || n.stage == waiting || count*distance(&here, &n.self.Position) >= n.rejoin*lengths {
		n.moveTo(here)
	}
}

// moveTo joins again at new coordinates. The paths stay, because they do not depend on coordinates.
func (n *node) moveTo(position geom.Point) {
	for _, c := range n.neighbors {
		c.unannounced = true
	}
	n.self.Position = position
	n.version++
	n.starOutdated = true
	if n.stage != waiting {
		n.join(nil)
	}
}

func distance(a, b *geom.Point) float64 {
	var sum float64
	for axis := range max(a.Dimensions(), b.Dimensions()) {
		d := float64(a.Coordinate(axis)) - float64(b.Coordinate(axis))
		// The conversion forbids a fused multiply-add, which only some CPUs have.
		sum += float64(d * d)
	}
	return math.Sqrt(sum)
}
