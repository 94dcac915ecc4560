package delaunay

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Neighbors triangulates sites that have different addresses, and returns the
// neighbours of each, by address.
func Neighbors(sites []Site) map[routing.Address][]Site {
	// In a pseudo-random order, each new site changes few stars. A duplicate comes after the site
	// that represents its position.
	sites = slices.Clone(sites)
	slices.SortFunc(sites, func(a, b Site) int {
		return cmp.Or(cmp.Compare(hashPosition(&a.Position), hashPosition(&b.Position)), cmp.Compare(a.Address, b.Address))
	})
	neighbors := make(map[routing.Address][]Site, len(sites))
	stars, reached := map[routing.Address]*Star{}, map[routing.Address]bool{}
	for _, site := range sites {
		own := new(Star)
		own.Reset(site)
		if len(stars) > 0 {
			// The nearest site is a neighbour. A search from it over the edges finds the other
			// neighbours.
			nearest := greedyWalk(neighbors, sites[0], &site.Position)
			clear(reached)
			reached[nearest.Address] = true
			for queue := []Site{nearest}; len(queue) > 0; queue = queue[1:] {
				other := queue[0]
				star := stars[other.Address]
				changed := star.Add(site)
				if !changed {
					continue
				}
				own.Add(other)
				for _, next := range neighbors[other.Address] {
					if !reached[next.Address] && next.Position != other.Position && !own.isDuplicate() {
						reached[next.Address] = true
						queue = append(queue, next)
					}
				}
				neighbors[other.Address] = star.AppendNeighbors(neighbors[other.Address][:0])
			}
		}
		stars[site.Address], neighbors[site.Address] = own, own.AppendNeighbors(nil)
	}
	return neighbors
}

// greedyWalk goes greedily to a site that is nearest to the target.
func greedyWalk(neighbors map[routing.Address][]Site, from Site, target *geom.Point) Site {
	for moved := true; moved; {
		moved = false
		for _, next := range neighbors[from.Address] {
			if geom.CompareDistances(target, &next.Position, &from.Position) < 0 {
				from, moved = next, true
			}
		}
	}
	return from
}

func hashPosition(p *geom.Point) (mixed uint64) {
	for axis := range p.Dimensions() {
		odd, exponent := decompose(p.Coordinate(axis))
		mixed = (mixed ^ mixed>>29 + uint64(odd)<<10 + uint64(exponent)) * 0x9e3779b97f4a7c15
	}
	return mixed
}
