package dcbm

import (
	"maps"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Tables implements [routing.Core].
func (n *node) Tables() []routing.Table {
	seen := routing.Table{Name: "packets seen", Columns: []string{"source", "packets"}, Limit: maxSeen}
	counts := map[routing.Address]int{}
	for _, s := range n.seen.queue {
		counts[s.id.source]++
	}
	for _, source := range slices.Sorted(maps.Keys(counts)) {
		seen.Add(source, counts[source])
	}
	if n.sink != nil {
		return append(n.sink.tables(), seen)
	}

	cycles := routing.Table{Name: "cycle", Columns: []string{"message", "cycle", "distance", "designated"}, Limit: 2}
	if e := &n.election; e.known {
		cycles.Add("MSG1", e.cycle, e.distance, e.designated)
	}
	if p := &n.paths; p.hasPublished {
		cycles.Add("MSG2", p.cycle, p.distance, "-")
	}
	heard := routing.Table{Name: "neighbours", Columns: []string{"neighbour", "published", "current", "state"}, Limit: maxNeighbors}
	for i := range n.paths.neighbors {
		k := &n.paths.neighbors[i]
		heard.Add(k.address, k.advertised, k.current, n.paths.describe(k))
	}
	offers := routing.Table{Name: "offers", Columns: []string{"neighbour", "distance"}, Limit: maxNeighbors}
	for _, k := range n.election.offers {
		offers.Add(k.address, k.advertised)
	}
	active := routing.Table{Name: "active sources", Columns: []string{"source", "idle cycles"}, Limit: maxSources}
	for _, source := range slices.Sorted(maps.Keys(n.active.idle)) {
		active.Add(source, n.active.idle[source])
	}
	cache := routing.Table{Name: "cached packets", Columns: []string{"source", "next hop", "tries"}, Limit: maxCached}
	for _, c := range n.cache {
		cache.Add(c.id.source, c.to, c.tries)
	}
	return []routing.Table{cycles, heard, offers, active, cache, seen}
}

func (p *paths) describe(k *neighbor) string {
	switch {
	case k == p.activeNextHop():
		return "active"
	case p.isEligible(k):
		return "eligible"
	case k.lost:
		return "lost"
	}
	return "not closer"
}

func (s *sink) tables() []routing.Table {
	cycles := routing.Table{Name: "sink", Columns: []string{"next cycle", "global refreshes", "limited refreshes"}, Limit: 1}
	cycles.Add(s.next, s.refreshes[global], s.refreshes[limited])
	sources := routing.Table{Name: "sources", Columns: []string{"source", "last arrival", "interval", "refreshes"}, Limit: maxSources}
	for _, source := range slices.Sorted(maps.Keys(s.sources)) {
		w := s.sources[source]
		sources.Add(source, w.arrived, w.interval, w.refreshes)
	}
	return []routing.Table{cycles, sources}
}

// Gauges implements [gauge.Source].
func (*node) Gauges() []gauge.Gauge {
	refreshes := func(of scope) func(gauge.View) float64 {
		return func(view gauge.View) (count float64) {
			for _, core := range view.Cores {
				if n, _ := core.(*node); n != nil && n.sink != nil {
					count += float64(n.sink.refreshes[of])
				}
			}
			return count
		}
	}
	return []gauge.Gauge{
		{Name: "global_refreshes", Label: "Global refreshes", Read: refreshes(global)},
		{Name: "limited_refreshes", Label: "Limited refreshes", Read: refreshes(limited)},
	}
}
