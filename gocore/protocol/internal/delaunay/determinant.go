package delaunay

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const maxOrder = routing.MaxDimensions + 1

// matrix is square, with a row for each of some vertices. A row is the vertex's
// offsets from the centre on the star's axes, and then one more column.
type matrix struct {
	rows  [maxOrder]index
	order int
	last  column
}

// column says what the last column of a matrix holds.
type column struct {
	kind columnKind
	axis int // for offsets
	// raised is the row whose lift is perturbed, or theCentre.
	raised int
}

type columnKind uint8

// A column's kind is also its degree as a polynomial in the coordinates.
const (
	growth  columnKind = iota // the derivative of the lifts when one site is perturbed
	offsets                   // on one more axis
	lifts
)

const theCentre = -1

func (c column) growthIn(row int) int64 {
	switch c.raised {
	case theCentre:
		return -1
	case row:
		return 1
	}
	return 0
}

func matrixOf(first []index, last index, c column) matrix {
	m := matrix{order: len(first) + 1, last: c}
	m.rows[copy(m.rows[:], first)] = last
	return m
}

// estimate is a sum of products in floating point, and the sum of their magnitudes.
type estimate struct{ value, size float64 }

// roundoff bounds the error of an estimate, relative to its size. A term of the largest determinant
// is rounded 63 times, each by at most 2^-53. The bound allows for 128 roundings.
const roundoff = 0x1p-46

func (e estimate) isCertain() bool { return math.Abs(e.value) > roundoff*e.size || e.size == 0 }

// isExtreme reports whether a product of ten offsets like this position's could overflow or
// underflow.
func (s *Star) isExtreme(p *geom.Point) bool {
	for axis := range max(p.Dimensions(), s.centre.Position.Dimensions()) {
		if size := math.Abs(s.offset(p, axis)); size > 0x1p80 || size > 0 && size < 0x1p-80 {
			return true
		}
	}
	return false
}

func (s *Star) offset(p *geom.Point, axis int) float64 {
	return float64(p.Coordinate(axis)) - float64(s.centre.Position.Coordinate(axis))
}

func (s *Star) liftOf(p *geom.Point) float64 {
	var sum float64
	for axis := range max(p.Dimensions(), s.centre.Position.Dimensions()) {
		offset := s.offset(p, axis)
		// The conversion forbids a fused multiply-add, so AddAll sorts sites alike on every CPU.
		sum += float64(offset * offset)
	}
	return sum
}

type row [maxOrder]float64

// rowOf returns a vertex as the row with the given number.
func (s *Star) rowOf(v index, last column, number int) (r row) {
	vertex, k := &s.vertices[v], len(s.axes)
	if v != infinity {
		for i, axis := range s.axes {
			r[i] = s.offset(&vertex.Position, axis)
		}
	}
	switch last.kind {
	case lifts:
		r[k] = vertex.lift
	case offsets:
		r[k] = s.offset(&vertex.Position, last.axis)
	case growth:
		r[k] = float64(last.growthIn(number))
	}
	return r
}

// appendCofactors appends the cofactors of the last row, times a factor of 1 or -1.
func (s *Star) appendCofactors(list []estimate, m *matrix, factor float64) []estimate {
	var rows [maxOrder]row
	for i := range m.order - 1 {
		rows[i] = s.rowOf(m.rows[i], m.last, i)
	}
	// minors is indexed by a bit set of columns. The minor of n columns uses the first n rows.
	all := uint(1)<<m.order - 1
	minors := append(s.minors[:0], estimate{factor, 1})
	for columns := uint(1); columns < all; columns++ {
		r := bits.OnesCount(columns) - 1
		var sum estimate
		for rest, sign := columns, float64(1-r%2*2); rest != 0; rest, sign = rest&(rest-1), -sign {
			entry, minor := rows[r][bits.TrailingZeros(rest)], minors[columns^(rest&-rest)]
			sum.value += sign * entry * minor.value
			sum.size += math.Abs(entry) * minor.size
		}
		minors = append(minors, sum)
	}
	s.minors = minors
	for c := range m.order {
		cofactor := minors[all^1<<c]
		if (m.order-1+c)%2 == 1 {
			cofactor.value = -cofactor.value
		}
		list = append(list, cofactor)
	}
	return list
}

func dot(cofactors []estimate, r *row) (sum estimate) {
	for i, cofactor := range cofactors {
		sum.value += cofactor.value * r[i]
		sum.size += cofactor.size * math.Abs(r[i])
	}
	return sum
}

// sign returns the sign of a matrix's determinant.
func (s *Star) sign(m matrix) int {
	var buffer [maxOrder]estimate
	last := s.rowOf(m.rows[m.order-1], m.last, m.order-1)
	return s.resolveSign(&m, dot(s.appendCofactors(buffer[:0], &m, 1), &last))
}

// resolveSign returns the sign of a determinant from its estimate, or computes it exactly if the
// estimate is too close to zero.
func (s *Star) resolveSign(m *matrix, approx estimate) int {
	switch {
	case s.extreme:
		return s.exactSign(m, math.Inf(1))
	case !approx.isCertain():
		return s.exactSign(m, 2*roundoff*approx.size)
	case approx.value > 0:
		return 1
	case approx.value < 0:
		return -1
	}
	return 0
}

// breakTie returns the sign of a zero determinant under the symbolic perturbation. Each site's lift
// is raised infinitely more than the lifts of the sites before it. The first rows form a simplex
// with the centre, so at least the last row's perturbation changes the determinant.
func (s *Star) breakTie(m matrix) int {
	var buffer [maxOrder + 1]int
	latestFirst := buffer[:0]
	for r := theCentre; r < m.order; r++ {
		latestFirst = append(latestFirst, r)
	}
	position := func(r int) *geom.Point {
		if r == theCentre {
			return &s.centre.Position
		}
		return &s.vertices[m.rows[r]].Position
	}
	slices.SortFunc(latestFirst, func(a, b int) int { return geom.ComparePoints(position(b), position(a)) })
	for _, r := range latestFirst {
		m.last = column{kind: growth, raised: r}
		if sign := s.sign(m); sign != 0 {
			return sign
		}
	}
	panic("a simplex is flat")
}
