package geom

import "math"

// Side says on which side of a directed line a point lies.
type Side int

// The sides of a line.
const (
	Right Side = iota - 1
	On
	Left
)

// SideOf returns the side of the line from a through b on which p lies. If a equals b, the result is On.
func SideOf(a, b, p XY) Side {
	// The cross product is the dot product with one vector rotated by 90 degrees.
	return Side(dotSign(a, b, XY{a[1], -a[0]}, XY{p[1], -p[0]}))
}

// dotSign returns the sign of the dot product of the vectors a to b and c to d.
func dotSign(a, b, c, d XY) int {
	x := float64((float64(b[0]) - float64(a[0])) * (float64(d[0]) - float64(c[0])))
	y := float64((float64(b[1]) - float64(a[1])) * (float64(d[1]) - float64(c[1])))
	switch margin := float64(roundoff * (math.Abs(x) + math.Abs(y))); {
	case x+y > margin:
		return 1
	case x+y < -margin:
		return -1
	case margin == 0:
		return 0
	}
	var dot exactSum
	dot.addDifferences(b[0], a[0], d[0], c[0])
	dot.addDifferences(b[1], a[1], d[1], c[1])
	return dot.sign()
}

// InDisk reports whether w is inside or on the circle whose diameter is uv, and is not at u or v. Including
// the boundary removes both diagonals of a square from a Gabriel graph, where they would cross.
func InDisk(u, v, w XY) bool { return w != u && w != v && dotSign(w, u, w, v) <= 0 }

// InLune reports whether w is closer to both u and v than they are to each other, by more than the rounding of
// the three positions can explain. The margin is needed because a w on the lune's boundary may be in range of
// u and just out of range of v, and then only u would remove the edge. The result is the same with u and v
// swapped, and on every machine.
func InLune(u, v, w XY) bool {
	var largest float64
	for _, c := range [...]float32{u[0], u[1], v[0], v[1], w[0], w[1]} {
		largest = max(largest, math.Abs(float64(c)))
	}
	// Rounding moves a point by less than 1.5 * 2^-24 of the largest coordinate, and each of the two distances
	// has two ends.
	margin := float64(0x1p-21 * largest)
	farther := max(squaredDistance(w[:], u[:]), squaredDistance(w[:], v[:]))
	return math.Sqrt(farther)+margin < math.Sqrt(squaredDistance(u[:], v[:]))
}

// SweepsFirst reports whether a ray that turns counterclockwise about centre,
// starting just past the direction of from, meets a strictly before b. A point in
// the direction of from is met last. If from is the centre itself, the ray starts
// just past the x axis. Neither a nor b may be the centre.
func SweepsFirst(centre, from, a, b XY) bool {
	if halfA, halfB := halfTurn(centre, from, a), halfTurn(centre, from, b); halfA != halfB {
		return halfA < halfB
	}
	return SideOf(centre, a, b) == Left
}

// halfTurn returns 0 if the sweep meets p within half a turn, and 1 if later.
func halfTurn(centre, from, p XY) int {
	tail := centre
	if from == centre {
		tail, from = XY{}, XY{1, 0}
	}
	side := Side(dotSign(tail, from, XY{centre[1], -centre[0]}, XY{p[1], -p[0]}))
	if side == Left || side == On && dotSign(tail, from, centre, p) < 0 {
		return 0
	}
	return 1
}

// Crossing reports whether the edge from u to v passes through the segment from a to b, from the segment's
// left to its right, at a point that is an end of neither. That answer is exact. share is the fraction of the
// segment that lies before the point. It is rounded, to the same value on every machine.
func Crossing(a, b, u, v XY) (share float32, crosses bool) {
	if SideOf(a, b, u) != Left || SideOf(a, b, v) != Right || SideOf(u, v, a) != Right || SideOf(u, v, b) != Left {
		return 0, false
	}
	before, after := area(v, u, a), area(u, v, b)
	return max(float32(before/(before+after)), math.SmallestNonzeroFloat32), true
}

// Cross reports whether two segments meet at a point that is an end of neither.
func Cross(a, b, u, v XY) bool {
	return SideOf(a, b, u)*SideOf(a, b, v) < 0 && SideOf(u, v, a)*SideOf(u, v, b) < 0
}

// area returns twice the area of a counterclockwise triangle. It is accurate even if the triangle is very thin.
func area(a, b, c XY) float64 {
	var cross exactSum
	cross.addDifferences(b[0], a[0], c[1], a[1])
	cross.addDifferences(a[1], b[1], c[0], a[0])
	return cross.rounded()
}
