package results

import (
	"cmp"
	"math"
	"slices"
)

// A report cannot draw more nodes or links than these.
const maxMappedNodes, maxMappedLinks = 100_000, 100_000

// maps records the requested routes. If the network changes, each route gets its own map; otherwise they share one.
func (m measurement) maps(nameOf func(node int) string) {
	if len(m.Paths) > maxMappedNodes {
		return
	}
	changes := m.Moves() || m.LastFault() >= m.TrafficStart && m.LastFault() > 0
	for _, index := range slices.Compact(slices.Sorted(slices.Values(m.MapPackets))) {
		p, fate := m.Packets[index], m.Fates[index]
		if changes || m.run.Maps == nil {
			m.run.Maps = append(m.run.Maps, m.mapFor(index))
		}
		route := Route{p.From, p.To, nameOf(p.From), nameOf(p.To), fate.Route, cmp.Or(string(fate.Lost), "under-way"), m.shortest[index]}
		if fate.Delivered {
			route.Fate = "delivered"
		}
		if len(route.Nodes) == 0 {
			route.Nodes = []int{p.From}
		}
		last := &m.run.Maps[len(m.run.Maps)-1]
		last.Routes = append(last.Routes, route)
	}
}

func (m measurement) mapFor(packet int) Map {
	at := m.Packets[packet].At
	snapshot, drawn := m.SnapshotAt(at), Map{At: at.Seconds()}
	for node, position := range snapshot.Positions {
		if !position.Known() {
			position.Coord[0], position.Coord[1] = math.NaN(), math.NaN()
		}
		drawn.X, drawn.Y = append(drawn.X, float32(position.Coord[0])), append(drawn.Y, float32(position.Coord[1]))
		if !snapshot.Up[node] {
			drawn.Down = append(drawn.Down, node)
		}
	}
	if len(snapshot.Links) <= maxMappedLinks {
		for _, link := range snapshot.Links {
			drawn.Links = append(drawn.Links, link[:]...)
		}
	}
	for _, obstacle := range m.Obstacles {
		drawn.Obstacles = append(drawn.Obstacles, obstacle.Corners)
	}
	return drawn
}
