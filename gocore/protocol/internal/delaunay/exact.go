package delaunay

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
)

// exactSign returns the sign of a determinant whose magnitude is at most limit.
//
// All coordinates are integer multiples of some power of two. In that unit, a determinant whose
// sign is uncertain is usually small, although its terms are large. Arithmetic modulo 2^128 then
// gives its exact value, which keeps grids fast.
func (s *Star) exactSign(m *matrix, limit float64) int {
	unit, dimensions := lowestBit(&s.centre.Position), s.centre.Position.Dimensions()
	for _, v := range m.rows[:m.order] {
		position := &s.vertices[v].Position
		unit, dimensions = min(unit, lowestBit(position)), max(dimensions, position.Dimensions())
	}
	// A row for infinity lowers the degree, so a unit above 1 would make the limit too low.
	unit = min(unit, 0)
	if degree := m.order - 1 + int(m.last.kind); math.Ldexp(limit, -unit*degree) < 0x1p126 {
		return expand(s, m, unit, dimensions, &s.residues)
	}
	return expand(s, m, unit, dimensions, new([]unbounded))
}

// decompose returns x as an odd integer, or zero, times a power of two.
func decompose(x float32) (odd int64, exponent int) {
	fraction, exponent := math.Frexp(float64(x))
	whole := int64(fraction * (1 << 24))
	zeros := bits.TrailingZeros64(uint64(whole))
	return whole >> zeros, exponent - 24 + zeros
}

// lowestBit returns an exponent e such that all coordinates are multiples of 2^e.
func lowestBit(p *geom.Point) int {
	lowest := math.MaxInt
	for axis := range p.Dimensions() {
		_, exponent := decompose(p.Coordinate(axis))
		lowest = min(lowest, exponent)
	}
	return lowest
}

// integer is the arithmetic that residue and unbounded share.
type integer[T any] interface {
	// shifted ignores its receiver, and returns x times 2^by.
	shifted(x int64, by int) T
	plus(T) T
	minus(T) T
	times(T) T
	sign() int
}

// expand returns the sign of a determinant. It expands by minors, which needs no division.
func expand[T integer[T]](s *Star, m *matrix, unit, dimensions int, buffer *[]T) int {
	var kind T
	zero, one := kind.shifted(0, 0), kind.shifted(1, 0)
	whole := func(p *geom.Point, axis int) T {
		odd, exponent := decompose(p.Coordinate(axis))
		return kind.shifted(odd, exponent-unit)
	}
	var centre [maxOrder]T
	for axis := range maxOrder - 1 {
		centre[axis] = zero
		if axis < dimensions {
			centre[axis] = whole(&s.centre.Position, axis)
		}
	}
	var rows [maxOrder][maxOrder]T
	for r, v := range m.rows[:m.order] {
		var offset [maxOrder]T
		lift := zero
		for axis := range offset {
			offset[axis] = zero
			if v != infinity && axis < dimensions {
				offset[axis] = whole(&s.vertices[v].Position, axis).minus(centre[axis])
				lift = lift.plus(offset[axis].times(offset[axis]))
			}
		}
		for c, axis := range s.axes {
			rows[r][c] = offset[axis]
		}
		switch last := &rows[r][m.order-1]; {
		case v == infinity:
			*last = one
		case m.last.kind == lifts:
			*last = lift
		case m.last.kind == offsets:
			*last = offset[m.last.axis]
		default:
			*last = kind.shifted(m.last.growthIn(r), 0)
		}
	}
	minors := append((*buffer)[:0], one)
	for columns := uint(1); columns < 1<<m.order; columns++ {
		r, sum := bits.OnesCount(columns)-1, zero
		// Each step negates the sum so far, so the signs alternate and the last term is positive.
		for rest := columns; rest != 0; rest &= rest - 1 {
			sum = rows[r][bits.TrailingZeros(rest)].times(minors[columns^(rest&-rest)]).minus(sum)
		}
		minors = append(minors, sum)
	}
	*buffer = minors
	return minors[len(minors)-1].sign()
}

// residue is an integer modulo 2^128, in two's complement.
type residue struct{ high, low uint64 }

func (residue) shifted(x int64, by int) residue {
	high, low := uint64(x>>63), uint64(x)
	if by >= 64 {
		return residue{low << (by - 64), 0}
	}
	return residue{high<<by | low>>(64-by), low << by}
}

func (a residue) plus(b residue) residue {
	low, carry := bits.Add64(a.low, b.low, 0)
	return residue{a.high + b.high + carry, low}
}

func (a residue) minus(b residue) residue {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return residue{a.high - b.high - borrow, low}
}

func (a residue) times(b residue) residue {
	high, low := bits.Mul64(a.low, b.low)
	return residue{high + a.high*b.low + a.low*b.high, low}
}

func (a residue) sign() int {
	if a == (residue{}) {
		return 0
	}
	return 1 - 2*int(a.high>>63)
}

// unbounded is an integer of any size.
type unbounded struct{ *big.Int }

func (unbounded) shifted(x int64, by int) unbounded {
	return unbounded{new(big.Int).Lsh(big.NewInt(x), uint(by))}
}

func (a unbounded) plus(b unbounded) unbounded  { return unbounded{new(big.Int).Add(a.Int, b.Int)} }
func (a unbounded) minus(b unbounded) unbounded { return unbounded{new(big.Int).Sub(a.Int, b.Int)} }
func (a unbounded) times(b unbounded) unbounded { return unbounded{new(big.Int).Mul(a.Int, b.Int)} }
func (a unbounded) sign() int                   { return a.Sign() }
