package weave

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// point is a position as it goes on the air. In the plane, z is 0.
type point [3]float32

func (p *point) set(position *routing.Position, dimensions int) {
	for i, c := range position.Coord[:dimensions] {
		if math.Abs(c) > math.MaxFloat32 {
			c = math.Copysign(math.MaxFloat32, c)
		}
		p[i] = float32(c)
	}
}

func (p point) String() string {
	if p[2] == 0 {
		return fmt.Sprintf("(%v, %v)", p[0], p[1])
	}
	return fmt.Sprintf("(%v, %v, %v)", p[0], p[1], p[2])
}

func squaredDistance(a, b *point) float64 {
	x, y, z := float64(a[0])-float64(b[0]), float64(a[1])-float64(b[1]), float64(a[2])-float64(b[2])
	// The conversions forbid fused multiply-adds, which only some CPUs have.
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// distanceKey is the bits of a squared distance as a float32, so keys are ordered as distances are.
// All nodes get the same key for the same two points, and a header can carry it exactly.
type distanceKey uint32

const infiniteDistance distanceKey = math.MaxUint32

func distanceBetween(a, b *point) distanceKey {
	return distanceKey(math.Float32bits(float32(min(squaredDistance(a, b), math.MaxFloat32))))
}

func (d distanceKey) metres() float64 { return math.Sqrt(float64(math.Float32frombits(uint32(d)))) }

func powerOfTwo(exponent int) float64 { return math.Float64frombits(uint64(1023+exponent) << 52) }

// region is a cube of the tree, as one node sees it. It holds the cube's level, and one bit per
// axis that distinguishes the cube from its siblings. The cube that contains the node is region 0.
type region uint16

const octantBits, maxLevel = 3, 64

// level is 1 for the siblings of the node's own cube, 2 for those of its parent, and so on.
func (r region) level() int { return int(r >> octantBits) }

const (
	// These are the limits of the exponent in the edge length of a node's own cube.
	minEdge, maxEdge = -40, 100
	// quantizationBits is how many times a node halves its own cube to quantise its position.
	quantizationBits = 5
)

// partition is a node's view of the address space (section 3.5). The tree is the same for
// all nodes and has no root: its cubes have edges of 2^k metres, and corners at multiples
// of that. Cubes on opposite sides of an axis meet at a level above all others. Nodes in
// a plane never see more than four cubes of eight, which makes the octree a quadtree.
type partition struct {
	edge     int      // of the node's own cube, as a power of two
	cube     [3]int64 // its position, in edges from the origin
	perMetre float64  // edges per metre
}

// newPartition stops dividing at the first edge that is no longer than the neighbourhood's
// diameter, which is twice the distance to the farthest neighbour.
func newPartition(here *point, farthest float64) partition {
	p := partition{edge: minEdge}
	if farthest > 0 {
		_, exponent := math.Frexp(farthest)
		p.edge = min(max(exponent, minEdge), maxEdge)
	}
	p.perMetre = powerOfTwo(-p.edge)
	return p.seenFrom(here)
}

// index returns a coordinate's cube along an axis. Coordinates that would overflow share the
// outermost cube.
func (p *partition) index(coordinate float32) int64 {
	cubes := math.Floor(float64(coordinate) * p.perMetre)
	if cubes*cubes > 0x1p124 {
		cubes = math.Copysign(0x1p62, cubes)
	}
	return int64(cubes)
}

func (p *partition) regionOf(at *point) region {
	x, y, z := uint64(p.index(at[0])^p.cube[0]), uint64(p.index(at[1])^p.cube[1]), uint64(p.cube[2])
	if at[2] != 0 {
		z ^= uint64(p.index(at[2]))
	}
	level := bits.Len64(x | y | z)
	// At level 0 all three are 0, so any shift will do.
	top := (level - 1) & 63
	return region(uint64(level)<<octantBits | x>>top | y>>top<<1 | z>>top<<2)
}

// seenFrom returns the partition of a node at another position, with the same cube size.
func (p *partition) seenFrom(at *point) partition {
	return partition{p.edge, [3]int64{p.index(at[0]), p.index(at[1]), p.index(at[2])}, p.perMetre}
}

// levelsFrom returns the levels of this node's region and of other's region, as a node at from sees
// them.
func (p *partition) levelsFrom(from, other *point) (own, others int) {
	var toOwn, toOther int64
	for axis, c := range from {
		if c == 0 && other[axis] == 0 {
			toOwn |= p.cube[axis]
			continue
		}
		i := p.index(c)
		toOwn, toOther = toOwn|(i^p.cube[axis]), toOther|(i^p.index(other[axis]))
	}
	return bits.Len64(uint64(toOwn)), bits.Len64(uint64(toOther))
}

// quantize returns the position that identifies a node as a waypoint or a checkpoint: the corner of
// a small cube of the tree that contains the node. That corner is in the same regions as the node,
// and has few enough significant bits for a short header at any scale.
func (p *partition) quantize(here *point) (quantized point) {
	for i, c := range here {
		corner := math.Floor(float64(c)*powerOfTwo(quantizationBits-p.edge)) * powerOfTwo(p.edge-quantizationBits)
		quantized[i] = float32(max(corner, -math.MaxFloat32))
	}
	return quantized
}

// isAt reports whether a node at here has the quantised position, or is too close to it to tell.
func (p *partition) isAt(here, quantized *point) bool {
	return squaredDistance(here, quantized) <= 3*powerOfTwo(2*(p.edge-quantizationBits))
}
