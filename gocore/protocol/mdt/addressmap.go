package mdt

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// addressMap is a map that is sorted by address. The addresses have their own slice, because a
// large run spends much of its time searching them.
type addressMap[T any] struct {
	addresses []routing.Address
	all       []*T
}

// find returns nil for a node that is not in the map.
func (r *addressMap[T]) find(address routing.Address) *T {
	if i, found := slices.BinarySearch(r.addresses, address); found {
		return r.all[i]
	}
	return nil
}

// add inserts a node, which must not be in the map yet.
func (r *addressMap[T]) add(address routing.Address, value *T) {
	i, _ := slices.BinarySearch(r.addresses, address)
	r.addresses, r.all = slices.Insert(r.addresses, i, address), slices.Insert(r.all, i, value)
}

func (r *addressMap[T]) remove(address routing.Address) {
	if i, found := slices.BinarySearch(r.addresses, address); found {
		r.addresses, r.all = slices.Delete(r.addresses, i, i+1), slices.Delete(r.all, i, i+1)
	}
}
