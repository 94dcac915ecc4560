// Package city generates a topology with one node in each building of a synthetic city.
//
// It replaces the map of Grenoble in Król et al., "WEAVE: Efficient Geographical Routing in
// Large-Scale Networks", which is not public. Like Grenoble, the city has districts whose streets
// run at different angles, parks, and two rivers that meet and have few bridges. So nodes are
// spaced more regularly than in a uniform random topology, and the voids are few and large.
//
// The unit of length is the lot, which is the distance between neighbouring buildings. The finished
// city is scaled so that the radio range gives the requested mean degree.
package city

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// The limits of a city's mean degree. Below the minimum, the streets partition the network.
const (
	MinDegree = 4
	MaxDegree = 50
)

// LeastNodes returns how many nodes a city needs for a mean degree.
func LeastNodes(degree float64) int { return int(math.Ceil(4 * degree)) }

// Kind is the type of feature that an outline shows.
type Kind string

// The kinds of outline. Neither contains buildings, but there are nodes on the bridges.
const (
	River Kind = "river"
	Park  Kind = "park"
)

// Outline is a polygon to draw under the nodes in a plot. It may extend beyond the nodes.
type Outline struct {
	Kind    Kind
	Corners [][2]float64
}

// City is a connected unit-disk network in the plane. Its smallest x and y are 0.
type City struct {
	Positions []routing.Position
	Outlines  []Outline
}

// New generates a city with exactly the given number of nodes. Its mean degree is the lowest
// possible one at or above the given degree. With hundreds of nodes, the two differ by at most
// about 1%.
func New(random *rand.Rand, nodes int, radioRange, degree float64) (City, error) {
	switch {
	case !(degree >= MinDegree && degree <= MaxDegree):
		return City{}, fmt.Errorf("a city cannot have a mean degree of %v: use %d to %d", degree, MinDegree, MaxDegree)
	case nodes < LeastNodes(degree):
		return City{}, fmt.Errorf("%d nodes are too few for a city of mean degree %v: use at least %d", nodes, degree, LeastNodes(degree))
	case !(radioRange > 0) || math.IsInf(radioRange, 0):
		return City{}, fmt.Errorf("a city cannot have a radio range of %v: use a positive number of metres", radioRange)
	}
	// At about 0.65 buildings per square lot, this leaves room for twice the nodes.
	plan := newPlan(random, math.Sqrt(float64(nodes))+2*riverWidth)
	sites := plan.sites(random)
	slices.SortStableFunc(sites, func(a, b point) int { return cmp.Compare(a.length(), b.length()) })
	chosen, rangeInLots := chooseSites(sites, nodes, degree)
	if chosen == nil {
		return City{}, fmt.Errorf("no city of %d nodes with a mean degree of %v was found: use more nodes or another seed", nodes, degree)
	}
	return inMetres(chosen, plan, radioRange/rangeInLots), nil
}

func inMetres(sites []point, plan *plan, scale float64) City {
	corner := sites[0]
	for _, p := range sites {
		corner = point{min(corner.x, p.x), min(corner.y, p.y)}
	}
	place := func(p point) [2]float64 { return [2]float64{scale * (p.x - corner.x), scale * (p.y - corner.y)} }
	var city City
	for _, p := range sites {
		at := place(p)
		city.Positions = append(city.Positions, routing.At(at[:]...))
	}
	add := func(kind Kind, corners []point) {
		outline := Outline{Kind: kind}
		for _, p := range corners {
			outline.Corners = append(outline.Corners, place(p))
		}
		city.Outlines = append(city.Outlines, outline)
	}
	edge := slices.MaxFunc(sites, func(a, b point) int { return cmp.Compare(a.length(), b.length()) }).length()
	for _, park := range plan.parks {
		if park.centre.length() < edge {
			add(Park, park.outline())
		}
	}
	for _, river := range plan.rivers {
		if banks := river.outline(edge + riverWidth); len(banks) > 2 {
			add(River, banks)
		}
	}
	return city
}
