package geo

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Greedy returns the neighbour closest to target. The first in the list wins a tie. At a local maximum, where
// no neighbour is strictly closer than here, Greedy returns [routing.Nobody].
func Greedy(here *geom.Point, neighbors []neighbor.Node, target *geom.Point) routing.Address {
	next, nearest := routing.Nobody, geom.NewNearest(target, here)
	for i := range neighbors {
		if nearest.Offer(&neighbors[i].Position) {
			next = neighbors[i].Address
		}
	}
	return next
}
