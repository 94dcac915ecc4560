package scenario

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/internal/city"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// cityDegree returns the mean degree of a city. The default is that of the map of Grenoble in Król et al., "WEAVE".
func (s Settings) cityDegree() float64 { return cmp.Or(s.Degree, 5) }

func (s Settings) checkCity() error {
	if s.Placement != City || s.Topology != nil {
		return nil
	}
	const ownPlan = "cannot be given for a city, whose plan follows from nodes, degree and range: leave it out"
	degree := s.cityDegree()
	return firstBroken(
		rule{s.Width != 0, "area", ownPlan},
		rule{s.AreaNodes != 0, "area_nodes", ownPlan},
		rule{s.Fixed != nil, "fixed_nodes", ownPlan},
		rule{s.Obstacles != nil, "obstacles", ownPlan},
		rule{s.Dimensions == 3, "dimensions", "cannot be given for a city, which is flat: leave it out"},
		rule{degree < city.MinDegree || degree > city.MaxDegree, "degree", fmt.Sprintf("is out of range for a city: use %d to %d", city.MinDegree, city.MaxDegree)},
		rule{s.Nodes < city.LeastNodes(degree), "nodes", fmt.Sprintf("is too few for a city of mean degree %s: use at least %d", formatNumber(degree), city.LeastNodes(degree))},
	)
}

// estimatedCityBox estimates a city's extent, for the checks that run before any city is generated.
func (s Settings) estimatedCityBox() box {
	side := s.Range * math.Sqrt(math.Pi*float64(s.Nodes)/s.cityDegree())
	return box{routing.At(0, 0), routing.At(side, side)}
}

func (d *generator) drawCity(random *rand.Rand) error {
	town, err := city.New(random, d.Nodes, d.Range, d.cityDegree())
	d.buildings = town.Positions
	for _, outline := range town.Outlines {
		d.outlines = append(d.outlines, Obstacle{Corners: outline.Corners})
	}
	return err
}
