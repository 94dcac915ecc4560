package dcbm

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// neighbor holds the distances that one neighbour has announced.
type neighbor struct {
	address routing.Address
	// advertised is from the neighbour's MSG1 or MSG2, and current is from its latest data packet.
	advertised, current distance
	// lost marks a neighbour that has sent Down, or that packets did not reach.
	lost bool
}

// neighbors is a bounded list. When it is full, it keeps the neighbours that are closest to the sink.
type neighbors []neighbor

func (list neighbors) find(address routing.Address) *neighbor {
	for i := range list {
		if list[i].address == address {
			return &list[i]
		}
	}
	return nil
}

func (list *neighbors) put(address routing.Address, d distance) {
	entry := list.find(address)
	if entry == nil && len(*list) < maxNeighbors {
		*list = append(*list, neighbor{})
		entry = &(*list)[len(*list)-1]
	} else if entry == nil {
		farthest := slices.MaxFunc(*list, func(a, b neighbor) int { return cmp.Compare(a.advertised, b.advertised) })
		if farthest.advertised <= d {
			return
		}
		entry = list.find(farthest.address)
	}
	*entry = neighbor{address: address, advertised: d, current: d}
}
