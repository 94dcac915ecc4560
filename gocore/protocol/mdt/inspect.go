package mdt

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Tables implements [routing.Core].
func (n *node) Tables() []routing.Table {
	self := routing.Table{Name: "node", Limit: 1, Columns: []string{"coordinates", "stage", "monitor"}}
	self.Add(n.self.Position, n.stage, n.monitor)

	links := routing.Table{Name: "physical neighbours", Limit: maxLinks, Columns: []string{"address", "coordinates", "stage", "two-hop neighbours"}}
	for _, l := range n.links.all {
		links.Add(l.Address, l.Position, l.stage, len(l.neighbors))
	}
	columns := []string{"address", "coordinates", "next", "hops", "recovery entries"}
	neighbors := routing.Table{Name: "DT neighbours", Limit: maxCandidates, Columns: columns}
	others := routing.Table{Name: "other candidates", Limit: maxCandidates, Columns: columns}
	for _, c := range n.candidates.all {
		table := &others
		if c.isNeighbor() {
			table = &neighbors
		}
		w, _ := n.ownRoute(c.Address)
		table.Add(c.Address, c.Position, w, w.hops, len(c.recoveryInfo))
	}
	paths := routing.Table{Name: "paths", Limit: maxPaths, Columns: []string{"source", "pred", "succ", "dest"}}
	for _, p := range n.table.where(func(*path) bool { return true }) {
		paths.Add(p.ends[0].node, p.ends[0].route, p.ends[1].route, p.ends[1].node)
	}
	reversePaths := routing.Table{Name: "reverse paths", Limit: maxReversePaths, Columns: []string{"next", "hops"}}
	for _, id := range slices.Sorted(maps.Keys(n.reversePaths)) {
		reversePaths.Add(n.reversePaths[id].nextHop, n.reversePaths[id].hops)
	}
	queued := routing.Table{Name: "control messages", Limit: maxQueued, Columns: []string{"to", "kind"}}
	for _, f := range slices.Concat(n.outbox.sent, n.outbox.waiting) {
		queued.Add(f.to, layouts[kindOf(f.header)].name)
	}
	held := routing.Table{Name: "held packets", Limit: maxHeld, Columns: []string{"for", "until"}}
	for _, h := range n.held.packets {
		held.Add(h.to.Address, h.until)
	}
	return []routing.Table{
		self, links, neighbors, others, paths, reversePaths, queued, held,
		showRecords("registered positions", n.directory.registered), showRecords("cached positions", n.directory.cached),
	}
}

func showRecords(name string, records map[routing.Address]record) routing.Table {
	table := routing.Table{Name: name, Limit: maxRecords, Columns: []string{"address", "coordinates"}}
	for _, address := range slices.Sorted(maps.Keys(records)) {
		table.Add(address, records[address].position)
	}
	return table
}

func (s stage) String() string { return [...]string{"waiting", "joining", "joined"}[s] }

func (w route) String() string {
	if w.next == nil {
		return "-"
	}
	return w.next.Address.String()
}

// String prints a message on one line.
func (m message) String() string {
	var text strings.Builder
	text.WriteString(layouts[m.kind].name)
	if m.has(hasOrigin) {
		fmt.Fprintf(&text, " of %v", m.origin.Address)
	}
	if m.has(hasTarget) {
		fmt.Fprintf(&text, " for %v", m.target)
	}
	if len(m.relays) > 0 {
		fmt.Fprintf(&text, " via %v", m.relays)
	}
	for bit, name := range []string{"probe", "to a join", "installs a path", "more", "continued", "shortcut", "indirect", "final"} {
		if m.flags>>bit&1 == 1 {
			text.WriteString(", " + name)
		}
	}
	for i, e := range m.entries {
		if i == 0 {
			text.WriteString(":")
		}
		fmt.Fprintf(&text, " %v", e.Address)
		if len(e.via) > 0 {
			fmt.Fprint(&text, e.via)
		}
	}
	return text.String()
}
