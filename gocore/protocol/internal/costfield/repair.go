package costfield

import (
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// repair is RCDR's table of neighbours. The paper has the MAC report who comes and goes, and then
// asks for costs and sends updates. Here a periodic advert does all three.
type repair struct {
	hellos    neighbor.Timer
	timeout   routing.Time
	neighbors []known
}

type known struct {
	offer
	// next is its lowest-cost neighbour.
	next  routing.Address
	heard routing.Time
}

func newRepair(config routing.Config, random *rand.Rand) *repair {
	period := config.Options.Duration("hello")
	return &repair{hellos: neighbor.NewTimer(period, random), timeout: neighbor.Timeout(period, config.Options.Int("misses"))}
}

func (r *repair) hear(from routing.Address, m *message, now routing.Time) {
	heard := known{offer{from, m.cost}, m.next, now}
	if i := slices.IndexFunc(r.neighbors, func(k known) bool { return k.from == from }); i >= 0 {
		r.neighbors[i] = heard
	} else if len(r.neighbors) < neighbor.Limit {
		r.neighbors = append(r.neighbors, heard)
	}
}

// mend elects the lowest-cost neighbour anew. Those that are lost go first, and one that goes by this node is passed over.
func (n *node) mend(now routing.Time) {
	r := n.repair
	r.neighbors = slices.DeleteFunc(r.neighbors, func(k known) bool { return now-k.heard > r.timeout })
	if n.IsSink() || n.advertAt != routing.Never {
		return
	}
	n.cost, n.next = noPath, routing.Nobody
	for _, k := range r.neighbors {
		if k.next != n.Self && k.cost+n.linkCost < n.cost {
			n.cost, n.next = k.cost+n.linkCost, k.from
		}
	}
}

func (r *repair) show() routing.Table {
	table := routing.Table{Name: "neighbours", Columns: []string{"address", "cost"}, Limit: neighbor.Limit}
	for _, k := range r.neighbors {
		table.Add(k.from, k.cost)
	}
	return table
}
