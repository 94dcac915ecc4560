package geom

import (
	"cmp"
	"math"
	"math/big"
)

// SegmentDistance is the distance from a point to a segment. It does not depend on the order of the segment's ends.
type SegmentDistance struct {
	// AtEnd says that the segment's closest point is the end Near. Otherwise the closest point is between the
	// ends, and Near is the end that [Compare] puts first.
	AtEnd     bool
	Near, Far XY
	// Distance has a rounding error of at most margin.
	Distance, margin float64
	to               XY
}

// Compare orders points by x, and then by y.
func Compare(a, b XY) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }

// Distance is the rounded distance between two points.
func Distance(a, b XY) float64 { return math.Sqrt(squaredDistance(a[:], b[:])) }

// DistanceToSegment returns the distance from p to the segment between a and b.
func DistanceToSegment(p, a, b XY) SegmentDistance {
	if Compare(b, a) < 0 {
		a, b = b, a
	}
	d := SegmentDistance{AtEnd: true, Near: a, Far: b, to: p}
	switch {
	case dotSign(a, b, a, p) <= 0:
	case dotSign(b, a, b, p) <= 0:
		d.Near, d.Far = b, a
	default:
		d.AtEnd = false
	}
	d.Distance = Distance(p, d.Near)
	d.margin = float64(roundoff * d.Distance)
	if !d.AtEnd {
		x, y := float64(b[0])-float64(a[0]), float64(b[1])-float64(a[1])
		cross := float64(x*(float64(p[1])-float64(a[1]))) - float64(y*(float64(p[0])-float64(a[0])))
		d.Distance = math.Abs(cross) / Distance(a, b)
	}
	return d
}

// CompareDistance returns -1 if d is the smaller distance, +1 if other is, and 0 if they are exactly equal.
// Both must be measured from the same point. Only a near tie allocates.
func (d *SegmentDistance) CompareDistance(other *SegmentDistance) int {
	switch {
	case math.Abs(d.Distance-other.Distance) > d.margin+other.margin:
		return cmp.Compare(d.Distance, other.Distance)
	case d.AtEnd && other.AtEnd:
		return compareDistances(d.to[:], d.Near[:], other.Near[:])
	case *d == *other:
		return 0
	}
	return d.squared().Cmp(other.squared())
}

func (d *SegmentDistance) squared() *big.Rat {
	from := func(to XY, axis int) *big.Rat {
		r := new(big.Rat).SetFloat64(float64(to[axis]))
		return r.Sub(r, new(big.Rat).SetFloat64(float64(d.Near[axis])))
	}
	times := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
	px, py, x, y := from(d.to, 0), from(d.to, 1), from(d.Far, 0), from(d.Far, 1)
	if d.AtEnd {
		return new(big.Rat).Add(times(px, px), times(py, py))
	}
	cross := new(big.Rat).Sub(times(x, py), times(y, px))
	return cross.Quo(times(cross, cross), new(big.Rat).Add(times(x, x), times(y, y)))
}
