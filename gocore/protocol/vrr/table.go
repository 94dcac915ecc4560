package vrr

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// route leads to one endpoint. A vset-path gives each of its intermediate nodes two routes.
type route struct {
	endpoint uint32
	// rank chooses among the routes to one endpoint: the highest wins. The next
	// hop has the same route or a better one, so a packet cannot loop.
	rank uint64
	next *neighbor
}

// A vset-path ranks by its identifier and endpoint A (section 3.1), and always below these two ranks.
const (
	rankTwoHop = 1 << 48
	rankOneHop = 1 << 49
)

func oneHopRoute(to *neighbor) route { return route{Identifier(to.address), rankOneHop, to} }

// twoHopRoute ranks the neighbours differently for each endpoint, to spread the load.
func twoHopRoute(to routing.Address, through *neighbor) route {
	return route{Identifier(to), rankTwoHop | uint64(Identifier(through.address)^Identifier(to)), through}
}

// table is the routing table, by ascending endpoint and then descending rank.
type table []route

// search returns the index of the first route that does not come before one
// with this endpoint and rank.
func (t table) search(endpoint uint32, rank uint64) int {
	low, high := 0, len(t)
	for low < high {
		middle := int(uint(low+high) / 2)
		if r := &t[middle]; r.endpoint < endpoint || r.endpoint == endpoint && r.rank > rank {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func (t *table) add(r route) { *t = slices.Insert(*t, t.search(r.endpoint, r.rank), r) }

func (t *table) remove(r route) {
	if i := t.search(r.endpoint, r.rank); i < len(*t) && (*t)[i] == r {
		*t = slices.Delete(*t, i, i+1)
	}
}

// to returns the routes to one endpoint, best first.
func (t table) to(endpoint uint32) table {
	if first := t.search(endpoint, rankOneHop); first < len(t) && t[first].endpoint == endpoint {
		return t.runFrom(first)
	}
	return nil
}

// query asks for the next hop of one message.
type query struct {
	self, destination uint32
	// exclude is an endpoint to ignore, which may be self (the paper's NextHopExclude). The value 0 excludes
	// nothing, because no node has that identifier.
	exclude uint32
	// sender is the neighbour that the message came from, if any.
	sender routing.Address
	now    routing.Time
}

// nextHop is Figure 3. It returns the next hop towards the endpoint that is closest to the destination, or nil
// if this node is the closest.
//
// While all tables agree, the best route never leads back to the sender. If it does, the sender has found that
// route broken. The route is then used only if no other leads closer to the destination than this node.
func (t table) nextHop(q query) *neighbor {
	limit := ringDistance(q.self, q.destination)
	if q.exclude == q.self {
		limit = 1 << 63
	}
	var back *neighbor
	// Two cursors move away from the destination, one in each direction round the ring.
	after := t.search(q.destination, rankOneHop)
	before := after - 1
	for left := len(t); left > 0; {
		if after == len(t) {
			after = 0
		}
		if before < 0 {
			before = len(t) - 1
		}
		var routes table
		if ringDistance(t[after].endpoint, q.destination) <= ringDistance(t[before].endpoint, q.destination) {
			routes = t.runFrom(after)
			after += len(routes)
		} else {
			routes = t.runUpTo(before)
			before -= len(routes)
		}
		left -= len(routes)
		if ringDistance(routes[0].endpoint, q.destination) >= limit {
			break
		}
		if routes[0].endpoint == q.exclude {
			continue
		}
		if best := routes.best(q.sender, q.now); best != nil {
			return best.next
		}
		back = routes[0].next
	}
	return back
}

func (t table) runFrom(first int) table {
	end := first + 1
	for end < len(t) && t[end].endpoint == t[first].endpoint {
		end++
	}
	return t[first:end]
}

func (t table) runUpTo(last int) table {
	first := last
	for first > 0 && t[first-1].endpoint == t[last].endpoint {
		first--
	}
	return t[first : last+1]
}

// best chooses among the routes to one endpoint, except those through avoid. Two-hop paths have equal length,
// so it prefers a path whose next hop has not missed its latest hello.
func (t table) best(avoid routing.Address, now routing.Time) *route {
	var late *route
	for i := range t {
		switch r := &t[i]; {
		case r.next.address == avoid:
		case r.rank&rankTwoHop != 0 && now > r.next.overdue:
			if late == nil {
				late = r
			}
		case r.rank < rankTwoHop && late != nil:
			return late
		default:
			return r
		}
	}
	return late
}
