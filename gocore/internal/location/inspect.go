package location

import (
	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Tables implements [routing.Core]. The core's tables come first.
func (s *service) Tables() []routing.Table {
	servers := routing.Table{Name: "location servers", Columns: []string{"server", "hops", "next hop"}, Limit: s.serverCount}
	for _, known := range s.servers {
		if known.address == s.address {
			servers.Add(known.address, 0, "-")
			continue
		}
		if next, hops := s.routeTo(known.address); next == routing.Nobody {
			servers.Add(known.address, "-", "-")
		} else {
			servers.Add(known.address, hops, next)
		}
	}
	neighbors := routing.Table{Name: "location neighbours", Columns: []string{"node", "failures", "heard"}, Limit: maxLinks}
	for i := range s.links {
		neighbors.Add(s.links[i].address, s.links[i].failures, s.links[i].heard)
	}
	queue := routing.Table{Name: "awaiting a position", Columns: []string{"destination", "since", "look-ups"}, Limit: maxWaiting}
	for _, l := range s.lookups {
		for _, p := range l.packets {
			queue.Add(l.wanted, p.since, l.tries)
		}
	}
	columns := []string{"node", "position", "taken", "lease"}
	cells := func(node routing.Address, f fix) []any { return []any{node, f.at, f.taken, f.lease} }
	return append(s.core.Tables(), servers, neighbors,
		s.records.Show("location records", columns, cells),
		s.cache.Show("location cache", columns, func(node routing.Address, c cacheEntry) []any { return cells(node, c.fix) }),
		s.reversePaths.Show("location reverse paths", []string{"node", "next hop"}, func(node routing.Address, t reversePath) []any { return []any{node, t.nextHop} }),
		queue)
}

// Gauges implements [gauge.Source]. It returns the core's gauges, and unwraps the cores in the view
// that they read.
func (s *service) Gauges() []gauge.Gauge {
	source, found := s.core.(gauge.Source)
	if !found {
		return nil
	}
	gauges := source.Gauges()
	for i, g := range gauges {
		gauges[i].Read = func(view gauge.View) float64 {
			cores := make([]routing.Core, len(view.Cores))
			for node, core := range view.Cores {
				if core != nil {
					cores[node] = core.(*service).core
				}
			}
			view.Cores = cores
			return g.Read(view)
		}
	}
	return gauges
}
