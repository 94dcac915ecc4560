package dcbm

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// cycle numbers a refresh cycle. It wraps around, so it is compared as in RFC 1982.
type cycle uint16

func (c cycle) after(other cycle) bool { return int16(c-other) > 0 }

// latestCycle is the newest cycle for which a node has heard a given message, MSG1 or MSG2. The zero value
// means no cycle.
type latestCycle struct {
	cycle cycle
	known bool
	// expires limits the age of the number, which would seem new again after half of the number space.
	expires routing.Time
}

func (l latestCycle) precedes(c cycle) bool { return !l.known || c.after(l.cycle) }
func (l latestCycle) is(c cycle) bool       { return l.known && l.cycle == c }
func (l latestCycle) follows(c cycle) bool  { return l.known && l.cycle.after(c) }

func (l latestCycle) expiry() routing.Time {
	if !l.known {
		return routing.Never
	}
	return l.expires
}

func (n *node) enter(c cycle) latestCycle { return latestCycle{c, true, n.now + n.lifetime} }

// correctSink tells a restarted sink the latest cycle number. Otherwise nodes would ignore the sink until that
// number expires. The sink's current neighbours may not know the number, so any node that knows it answers the
// sink's first cycle.
func (n *node) correctSink(from routing.Address, m *message) {
	if (from == n.sinkAddress || m.scope == first) && n.election.follows(m.cycle) {
		n.send(from, &message{kind: kindAhead, cycle: n.election.cycle})
	}
}

// hearAhead forwards the number from correctSink towards the sink, once.
func (n *node) hearAhead(m *message) {
	if hop := n.paths.activeNextHop(); hop != nil && n.election.precedes(m.cycle) && n.election.ahead.precedes(m.cycle) {
		n.election.ahead = n.enter(m.cycle)
		n.send(hop.address, m)
	}
}

// distance is a sum of link costs.
type distance = float32

// addLinkCost adds this node's link cost to a neighbour's distance. Loop freedom requires the sum to be
// strictly greater, even where rounding would lose the cost.
func (n *node) addLinkCost(d distance) distance {
	return min(max(d+n.linkCost(), math.Nextafter32(d, math.MaxFloat32)), math.MaxFloat32)
}

// linkCost is the same for all of a node's links, since it sends at one power.
func (n *node) linkCost() distance {
	if !n.byEnergy {
		return n.hopCost
	}
	const minEnergy, maxEnergy = 1e-6, 1e9 // joules
	return n.hopCost * distance(1/min(max(n.energy, minEnergy), maxEnergy))
}

// hopCostOf returns slightly more than 1, by an amount that differs between nodes. A neighbour is eligible only
// if it is strictly closer to the sink. With equal costs, no neighbour at the same hop count would be eligible,
// and there would be few alternative paths. The paper's costs come from residual energies, which always differ.
func hopCostOf(address routing.Address) distance {
	return 1 + distance(uint32(address)*0x9e3779b9>>24)/(1<<16)
}
