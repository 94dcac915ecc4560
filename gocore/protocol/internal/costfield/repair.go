package costfield

import (
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// repair is RCDR's neighbour table. In the paper the MAC reports neighbour changes, and the node then queries
// costs and sends updates. Here a periodic advertisement does all three jobs.
type repair struct {
	hellos    neighbor.Timer
	timeout   routing.Time
	neighbors []neighborEntry
}

type neighborEntry struct {
	offer
	// next is the neighbour's own next hop.
	next  routing.Address
	heard routing.Time
}

func newRepair(config routing.Config, random *rand.Rand) *repair {
	period := config.Options.Duration("hello")
	return &repair{hellos: neighbor.NewTimer(period, random), timeout: neighbor.Timeout(period, config.Options.Int("misses"))}
}

func (r *repair) hear(from routing.Address, m *message, now routing.Time) {
	heard := neighborEntry{offer{from, m.cost}, m.next, now}
	if i := slices.IndexFunc(r.neighbors, func(k neighborEntry) bool { return k.from == from }); i >= 0 {
		r.neighbors[i] = heard
	} else if len(r.neighbors) < neighbor.Limit {
		r.neighbors = append(r.neighbors, heard)
	}
}

// repairCost removes expired neighbours, and chooses the lowest-cost neighbour again. It ignores a neighbour
// whose next hop is this node (split horizon).
func (n *node) repairCost(now routing.Time) {
	r := n.repair
	r.neighbors = slices.DeleteFunc(r.neighbors, func(k neighborEntry) bool { return now-k.heard > r.timeout })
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
