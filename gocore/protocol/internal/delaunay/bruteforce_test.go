package delaunay

import (
	"math/big"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// bruteForce implements the package's definition independently of its method. It tests each set of
// sites, in rational arithmetic, for being a simplex with an empty sphere.
func bruteForce(sites []Site) map[routing.Address][]routing.Address {
	edges := map[routing.Address][]routing.Address{}
	join := func(a, b routing.Address) {
		if !slices.Contains(edges[a], b) {
			edges[a], edges[b] = append(edges[a], b), append(edges[b], a)
			slices.Sort(edges[a])
			slices.Sort(edges[b])
		}
	}
	sites = slices.Clone(sites)
	slices.SortFunc(sites, func(a, b Site) int {
		if order := geom.ComparePoints(&a.Position, &b.Position); order != 0 {
			return order
		}
		return int(a.Address) - int(b.Address)
	})
	var distinct []Site
	for _, site := range sites {
		if last := len(distinct) - 1; last >= 0 && distinct[last].Position == site.Position {
			join(distinct[last].Address, site.Address)
		} else {
			distinct = append(distinct, site)
		}
	}
	corners, _ := eliminate(distinct, len(distinct))
	for set := range 1 << len(distinct) {
		var simplex, others []Site
		for i, site := range distinct {
			if set>>i&1 == 1 {
				simplex = append(simplex, site)
			} else {
				others = append(others, site)
			}
		}
		if len(simplex) == corners && isDelaunay(simplex, others) {
			for i, a := range simplex {
				for _, b := range simplex[:i] {
					join(a.Address, b.Address)
				}
			}
		}
	}
	return edges
}

func isDelaunay(simplex, others []Site) bool {
	rank, weights := eliminate(slices.Concat(simplex, others), len(simplex))
	if rank < len(simplex) {
		return false
	}
	for i, other := range others {
		// The other site is a weighted sum of the corners. It is outside their sphere if its lift
		// is above the same weighted sum of their lifts.
		height, latest, growth := exactLift(other), other, 1
		for c, corner := range simplex {
			weight := weights[c][len(simplex)+i]
			height.Sub(height, new(big.Rat).Mul(weight, exactLift(corner)))
			if weight.Sign() != 0 && geom.ComparePoints(&corner.Position, &latest.Position) > 0 {
				latest, growth = corner, -weight.Sign()
			}
		}
		if height.Sign() < 0 || height.Sign() == 0 && growth < 0 {
			return false
		}
	}
	return true
}

func rational(site Site, axis int) *big.Rat {
	return new(big.Rat).SetFloat64(float64(site.Position.Coordinate(axis)))
}

func exactLift(site Site) *big.Rat {
	sum := new(big.Rat)
	for axis := range site.Position.Dimensions() {
		x := rational(site, axis)
		sum.Add(sum, x.Mul(x, x))
	}
	return sum
}

// eliminate reduces the matrix that has a column (1, position) for each site, with
// pivots from its first columns.
func eliminate(sites []Site, first int) (rank int, rows [][]*big.Rat) {
	dimensions := 0
	for _, site := range sites {
		dimensions = max(dimensions, site.Position.Dimensions())
	}
	rows = make([][]*big.Rat, dimensions+1)
	for _, site := range sites {
		rows[0] = append(rows[0], big.NewRat(1, 1))
		for axis := range dimensions {
			rows[axis+1] = append(rows[axis+1], rational(site, axis))
		}
	}
	for c := range first {
		at := slices.IndexFunc(rows[rank:], func(row []*big.Rat) bool { return row[c].Sign() != 0 })
		if at < 0 {
			continue
		}
		rows[rank], rows[rank+at] = rows[rank+at], rows[rank]
		pivot, scale := rows[rank], new(big.Rat).Inv(rows[rank][c])
		for _, x := range pivot {
			x.Mul(x, scale)
		}
		for r, row := range rows {
			factor := new(big.Rat).Set(row[c])
			for i := c; r != rank && factor.Sign() != 0 && i < len(row); i++ {
				row[i].Sub(row[i], new(big.Rat).Mul(factor, pivot[i]))
			}
		}
		rank++
	}
	return rank, rows
}
