package geom

import "slices"

// CompareDistances returns -1 if a is closer to target than b is, +1 if it is
// farther, and 0 if they are exactly as far.
func CompareDistances(target, a, b *Point) int {
	n := 2 + max(target.beyondPlane, a.beyondPlane, b.beyondPlane)
	return compareDistances(target.coord[:n], a.coord[:n], b.coord[:n])
}

// Closer reports whether a is strictly closer to target than b is.
func Closer(target, a, b XY) bool { return compareDistances(target[:], a[:], b[:]) < 0 }

func compareDistances(target, a, b []float32) int {
	toA, toB := squaredDistance(target, a), squaredDistance(target, b)
	switch margin := float64(roundoff * (toA + toB)); {
	case toA-toB > margin:
		return 1
	case toB-toA > margin:
		return -1
	case slices.Equal(a, b):
		return 0
	}
	var difference exactSum
	for i, t := range target {
		// The squares of t cancel.
		difference.addProduct(a[i], a[i])
		difference.addProduct(-b[i], b[i])
		difference.add(float64(2 * float64(t) * float64(b[i])))
		difference.add(float64(-2 * float64(t) * float64(a[i])))
	}
	return difference.sign()
}

func squaredDistance(a, b []float32) float64 {
	var sum float64
	for i := range a {
		d := float64(a[i]) - float64(b[i])
		sum += float64(d * d)
	}
	return sum
}

// Nearest finds which of many points is closest to a target. It agrees with [CompareDistances], but computes
// the distance of most points only once.
type Nearest struct {
	target, best *Point
	// A point is closer than best if its estimated squared distance is below surelyCloser, and farther if the
	// estimate is above surelyFarther. Between the two, an exact comparison decides.
	surelyCloser, surelyFarther float64
}

// NewNearest starts a search in which first is the closest point so far.
func NewNearest(target, first *Point) Nearest {
	n := Nearest{target: target}
	n.keep(first, n.estimate(first))
	return n
}

// Offer reports whether p is strictly closer than every earlier point, so the earlier point wins a tie. If p
// is closer, the search keeps the pointer as its new best point.
func (n *Nearest) Offer(p *Point) bool {
	squared := n.estimate(p)
	if squared > n.surelyFarther || squared >= n.surelyCloser && CompareDistances(n.target, p, n.best) >= 0 {
		return false
	}
	n.keep(p, squared)
	return true
}

func (n *Nearest) estimate(p *Point) float64 {
	count := 2 + max(n.target.beyondPlane, p.beyondPlane)
	return squaredDistance(n.target.coord[:count], p.coord[:count])
}

func (n *Nearest) keep(p *Point, squared float64) {
	n.best, n.surelyCloser, n.surelyFarther = p, squared*(1-2*roundoff), squared*(1+2*roundoff)
}
