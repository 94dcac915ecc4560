package geom

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// The reference implementation computes each predicate in the slow and obvious way, with rational numbers.

func minus(a, b float32) *big.Rat {
	return new(big.Rat).Sub(new(big.Rat).SetFloat64(float64(a)), new(big.Rat).SetFloat64(float64(b)))
}

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func plus(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

func referenceSquared(a, b []float32) *big.Rat {
	sum := new(big.Rat)
	for i := range a {
		sum = plus(sum, times(minus(a[i], b[i]), minus(a[i], b[i])))
	}
	return sum
}

// referenceCross is the cross product of the vectors a to b and c to d.
func referenceCross(a, b, c, d XY) *big.Rat {
	return plus(times(minus(b[0], a[0]), minus(d[1], c[1])), times(minus(a[1], b[1]), minus(d[0], c[0])))
}

// referenceBearing grows with the angle from the x axis, from 0 up to 4. It measures the position along a diamond
// around the centre.
func referenceBearing(centre, p XY) *big.Rat {
	x, y := minus(p[0], centre[0]), minus(p[1], centre[1])
	for quarter := range int64(4) {
		if x.Sign() > 0 && y.Sign() >= 0 {
			return plus(big.NewRat(quarter, 1), new(big.Rat).Quo(y, plus(x, y)))
		}
		x, y = y, new(big.Rat).Neg(x)
	}
	return new(big.Rat)
}

// referenceTurn measures the counterclockwise angle between the directions of from and p. It is above 0 and at most 4.
func referenceTurn(centre, from, p XY) *big.Rat {
	turn := new(big.Rat).Sub(referenceBearing(centre, p), referenceBearing(centre, from))
	if turn.Sign() <= 0 {
		return plus(turn, big.NewRat(4, 1))
	}
	return turn
}

// referenceCrossing solves for the point that the two lines share.
func referenceCrossing(a, b, u, v XY) (float64, bool) {
	determinant := referenceCross(a, b, u, v)
	if determinant.Sign() >= 0 {
		return 0, false
	}
	along := new(big.Rat).Quo(referenceCross(a, u, u, v), determinant)
	across := new(big.Rat).Quo(referenceCross(a, u, a, b), determinant)
	inside := func(x *big.Rat) bool { return x.Sign() > 0 && x.Cmp(big.NewRat(1, 1)) < 0 }
	share, _ := along.Float64()
	return share, inside(along) && inside(across)
}

// degenerateCoordinates returns a source of coordinates for one case. They come from a small lattice, which
// causes ties. Some differ from the lattice by less than a float64 sum can resolve, which causes near ties.
func degenerateCoordinates(random *rand.Rand) func() float32 {
	spacing := []float32{1, 0.1, 250, 0x1p-140, 0x1p124}[random.IntN(5)]
	offLattice := random.IntN(8) == 0
	return func() float32 {
		c := spacing * float32(random.IntN(5)-2)
		switch {
		case offLattice:
			return float32(math.Ldexp(random.Float64()-0.5, random.IntN(270)-145))
		case c == 0 && random.IntN(2) == 0:
			return spacing * float32(math.Ldexp(random.Float64()-0.5, -40-random.IntN(40)))
		case random.IntN(10) == 0:
			return math.Nextafter32(c, 0)
		}
		return c
	}
}

func TestPlanePredicatesAgreeWithTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 8000 {
		c := degenerateCoordinates(random)
		a, b, u, v := XY{c(), c()}, XY{c(), c()}, XY{c(), c()}, XY{c(), c()}
		check := func(name string, got, want any) {
			if got != want {
				t.Fatalf("%s of %v %v %v %v is %v, and the reference says %v", name, a, b, u, v, got, want)
			}
		}
		ab, au, bu := referenceSquared(a[:], b[:]), referenceSquared(a[:], u[:]), referenceSquared(b[:], u[:])
		check("SideOf", SideOf(a, b, u), Side(referenceCross(a, b, a, u).Sign()))
		check("Closer", Closer(u, a, b), au.Cmp(bu) < 0)
		check("InDisk", InDisk(a, b, u), au.Sign() > 0 && bu.Sign() > 0 && plus(au, bu).Cmp(ab) <= 0)
		check("InLune", InLune(a, b, u), InLune(b, a, u) && au.Cmp(ab) < 0 && bu.Cmp(ab) < 0)
		check("InLune, swapped,", InLune(b, a, u), InLune(a, b, u))
		if u != a && v != a {
			check("SweepsFirst", SweepsFirst(a, b, u, v), referenceTurn(a, b, u).Cmp(referenceTurn(a, b, v)) < 0)
		}
		share, crosses := Crossing(a, b, u, v)
		wantShare, wantCrosses := referenceCrossing(a, b, u, v)
		check("Crossing", crosses, wantCrosses)
		if crosses && (share <= 0 || math.Abs(float64(share)-wantShare) > 0x1p-23*wantShare+0x1p-149) {
			check("the share of Crossing", share, wantShare)
		}
	}
}

func TestDistancesAgreeWithTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for range 3000 {
		c, dimensions := degenerateCoordinates(random), 2+random.IntN(7)
		var points [6]Point
		for i := range points {
			for j := range dimensions - random.IntN(2) {
				points[i].set(j, c())
			}
		}
		if random.IntN(2) == 0 {
			// The same coordinates in another order tie, but their estimates differ.
			points[0], points[2] = Point{}, Point{}
			for j, k := range random.Perm(dimensions) {
				points[2].set(j, points[1].coord[k])
			}
		}
		target, best := &points[0], &points[1]
		nearest := NewNearest(target, best)
		for i := 2; i < len(points); i++ {
			p := &points[i]
			want := referenceSquared(target.coord[:], p.coord[:]).Cmp(referenceSquared(target.coord[:], best.coord[:]))
			if got, won := CompareDistances(target, p, best), nearest.Offer(p); got != want || won != (want < 0) {
				t.Fatalf("from %v, %v against %v compares as %d and wins: %v; the reference says %d", target, p, best, got, won, want)
			}
			if want < 0 {
				best = p
			}
		}
	}
}
