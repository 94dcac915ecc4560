package geom

import "github.com/hopbridge/hopbridge/gocore/routing"

// roundoff bounds the error of each float64 estimate in this package, relative to the magnitudes of its terms.
// The worst case is a squared distance in eight dimensions, with ten roundings of 2^-53. The bound allows for
// 32.
const roundoff = 0x1p-48

// exactSum adds products of float32 values without rounding. Such a product always fits in a float64, in both
// mantissa and exponent. The total is kept as parts whose digits do not overlap, smallest first. Each term
// adds at most one part.
type exactSum struct {
	parts [4 * routing.MaxDimensions]float64
	count int
}

func (s *exactSum) addProduct(a, b float32) { s.add(float64(float64(a) * float64(b))) }

func (s *exactSum) add(term float64) {
	if term == 0 {
		return
	}
	kept := 0
	for _, part := range s.parts[:s.count] {
		var lost float64
		term, lost = twoSum(term, part)
		if lost != 0 {
			s.parts[kept] = lost
			kept++
		}
	}
	if term != 0 {
		s.parts[kept] = term
		kept++
	}
	s.count = kept
}

// addDifferences adds (a-b)(c-d).
func (s *exactSum) addDifferences(a, b, c, d float32) {
	s.addProduct(a, c)
	s.addProduct(-a, d)
	s.addProduct(-b, c)
	s.addProduct(b, d)
}

// sign returns the sign of the largest part, which outweighs all the other parts together.
func (s *exactSum) sign() int {
	switch {
	case s.count == 0:
		return 0
	case s.parts[s.count-1] < 0:
		return -1
	}
	return 1
}

// rounded returns the total as one number.
func (s *exactSum) rounded() float64 {
	var total float64
	for _, part := range s.parts[:s.count] {
		total += part
	}
	return total
}

// twoSum returns the rounded value of a+b, and the rounding error.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}
