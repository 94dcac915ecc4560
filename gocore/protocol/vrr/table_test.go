package vrr

import (
	"cmp"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestNextHop(t *testing.T) {
	const now = 10 * time.Second
	a, b, c := &neighbor{address: 1, overdue: now}, &neighbor{address: 2, overdue: now}, &neighbor{address: 3, overdue: now}
	late := &neighbor{address: 4, overdue: now - 1}
	pathRank := func(id uint16) uint64 { return pathKey{id, 9}.rank() }
	tests := []struct {
		name   string
		routes []route
		query  query
		want   *neighbor
	}{
		{"an empty table", nil, query{self: 10, destination: 20}, nil},
		{"the closest endpoint", []route{{30, 1, a}, {48, 1, b}, {60, 1, c}}, query{self: 10, destination: 50}, b},
		{"past the destination", []route{{30, 1, a}, {60, 1, c}}, query{self: 10, destination: 50}, c},
		{"this node is closest", []route{{30, 1, a}}, query{self: 10, destination: 19}, nil},
		{"up across zero", []route{{5, 1, a}, {math.MaxUint32 - 50, 1, b}}, query{self: 1000, destination: math.MaxUint32}, a},
		{"down across zero", []route{{50, 1, a}, {math.MaxUint32, 1, b}}, query{self: 1000, destination: 5}, b},
		{"a tie goes clockwise", []route{{40, 1, a}, {60, 1, b}}, query{self: 10, destination: 50}, b},
		{"a tie that this node wins", []route{{40, 1, a}}, query{self: 60, destination: 50}, nil},
		{"a tie that this node loses", []route{{60, 1, a}}, query{self: 40, destination: 50}, a},
		{"one hop before two", []route{{50, rankTwoHop, a}, {50, rankOneHop, b}}, query{self: 10, destination: 50}, b},
		{"two hops before a vset-path", []route{{50, pathRank(math.MaxUint16), a}, {50, rankTwoHop, late}}, query{self: 10, destination: 50}, late},
		{"the highest path identifier", []route{{50, pathRank(3), a}, {50, pathRank(7), b}, {50, pathRank(5), c}}, query{self: 10, destination: 50}, b},
		{"a relay whose hello is not overdue", []route{{50, rankTwoHop | 2, late}, {50, rankTwoHop | 1, b}}, query{self: 10, destination: 50}, b},
		{"an excluded endpoint", []route{{50, 1, a}, {70, 1, b}}, query{self: 10, destination: 50, exclude: 50}, b},
		{"this node excluded", []route{{900, 1, a}}, query{self: 50, destination: 50, exclude: 50}, a},
		{"another route instead of the sender", []route{{50, 2, a}, {50, 1, b}}, query{self: 10, destination: 50, sender: 1}, b},
		{"another endpoint instead of the sender", []route{{50, 1, a}, {55, 1, b}}, query{self: 10, destination: 50, sender: 1}, b},
		{"the sender, if no other route makes progress", []route{{50, 1, a}, {500, 1, b}}, query{self: 10, destination: 50, sender: 1}, a},
	}
	for _, test := range tests {
		var routes table
		for _, r := range test.routes {
			routes.add(r)
		}
		test.query.now = now
		if got := routes.nextHop(test.query); got != test.want {
			t.Errorf("%s: the next hop is %v, want %v", test.name, addressOf(got), addressOf(test.want))
		}
	}
}

func TestNextHopMatchesAPlainSearch(t *testing.T) {
	// Few identifiers, evenly spaced, give many ties.
	ids := rapid.Map(rapid.Uint32Range(0, 15), func(i uint32) uint32 { return i<<28 + 1 })
	rapid.Check(t, func(t *rapid.T) {
		q := query{self: ids.Draw(t, "self"), destination: ids.Draw(t, "destination"), exclude: ids.Draw(t, "exclude")}
		var routes table
		var eligible []route
		if q.self != q.exclude {
			eligible = append(eligible, route{q.self, math.MaxUint64, nil})
		}
		for i, endpoint := range rapid.SliceOf(ids).Draw(t, "endpoints") {
			r := route{endpoint, uint64(i), &neighbor{address: routing.Address(i + 1)}}
			routes.add(r)
			if endpoint != q.exclude {
				eligible = append(eligible, r)
			}
		}
		distance := func(id uint32) uint32 { return min(id-q.destination, q.destination-id) }
		slices.SortFunc(eligible, func(a, b route) int {
			return cmp.Or(cmp.Compare(distance(a.endpoint), distance(b.endpoint)),
				cmp.Compare(a.endpoint-q.destination, b.endpoint-q.destination), cmp.Compare(b.rank, a.rank))
		})
		if got, want := routes.nextHop(q), append(eligible, route{})[0].next; got != want {
			t.Fatalf("the next hop is %v, want %v", addressOf(got), addressOf(want))
		}
	})
}

func TestIdentifierIsABijection(t *testing.T) {
	inverse := func(x uint32) routing.Address {
		x = (x ^ x>>16) * 0x7ed1b41d
		x = (x ^ x>>13 ^ x>>26) * 0xa5cb9243
		return routing.Address(x ^ x>>16)
	}
	rapid.Check(t, func(t *rapid.T) {
		if address := routing.Address(rapid.Uint32().Draw(t, "address")); inverse(Identifier(address)) != address {
			t.Fatalf("%v does not come back from its identifier", address)
		}
	})
}
