package mdt

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// leave runs the leave protocol of the appendix. The node gets no further event, so it cannot
// retransmit.
func (n *node) leave() {
	n.outbox = outbox{}
	n.updateNeighbors(false)
	for _, m := range n.leaveMessages(n.self, n.buildRecoveryInfo()) {
		n.relay(&m, nil)
	}
	for _, f := range n.outbox.waiting {
		n.out.Send(f.to, f.header, routing.Payload{})
	}
	farewell := hello{stage: n.stage, position: n.self.Position, farewell: true}
	n.out.Send(routing.Everyone, farewell.pack(&n.writer), routing.Payload{})
}

// buildRecoveryInfo lists the neighbours. Each entry names the other neighbours whose paths to that
// neighbour pass through this node.
func (n *node) buildRecoveryInfo() []entry {
	var recoveryInfo []entry
	for _, c := range n.neighbors[:min(len(n.neighbors), maxRecoveryEntries)] {
		e := entry{site: c.site, version: c.version}
		for _, p := range n.table.byEnd[c.Address] {
			_, back := p.towards(c.Address)
			other := n.candidate(back.node)
			if other != nil && other.isNeighbor() && other.Address > c.Address && len(e.via) < maxRelays && !slices.Contains(e.via, other.Address) {
				e.via = append(e.via, other.Address)
			}
		}
		recoveryInfo = append(recoveryInfo, e)
	}
	return recoveryInfo
}

// leaveMessages returns a message for each neighbour of a node that has left or failed. The message
// names the nodes to which that neighbour needs a new path, each with a route in the paper's graph
// G.
func (n *node) leaveMessages(gone site, recoveryInfo []entry) (list []message) {
	sites := make([]site, len(recoveryInfo))
	for i := range recoveryInfo {
		sites[i] = recoveryInfo[i].site
	}
	g := n.survivingEdges(gone, sites, recoveryInfo)
	fromHere := g.routesFrom(n.self.Address)
	for _, neighbor := range sites {
		m := message{kind: kindLeave, origin: site{Address: gone.Address}, target: neighbor.Address, bound: anyBound}
		if gone.Address != n.self.Address {
			m.flags, m.relays = flagIndirect, fromHere[neighbor.Address]
		}
		routes := g.routesFrom(neighbor.Address)
		n.otherStar.Reset(neighbor)
		n.otherStar.AddAll(sites)
		for _, s := range n.otherStar.AppendNeighbors(nil) {
			if !slices.Contains(g[neighbor.Address], s.Address) {
				e := recoveryInfo[slices.Index(sites, s)]
				e.via = routes[s.Address]
				m.entries = append(m.entries, e)
			}
		}
		list = append(list, n.split(m)...)
	}
	return list
}

// graph lists the neighbours of each vertex.
type graph map[routing.Address][]routing.Address

// survivingEdges returns the edges among a node's neighbours whose paths avoid that node.
func (n *node) survivingEdges(gone site, sites []site, recoveryInfo []entry) graph {
	broken := map[[2]routing.Address]bool{}
	for _, e := range recoveryInfo {
		for _, other := range e.via {
			broken[[2]routing.Address{e.Address, other}] = true
		}
	}
	g := graph{}
	n.otherStar.Reset(gone)
	n.otherStar.AddAll(sites)
	for corners := range n.otherStar.Simplices() {
		for i, a := range corners {
			for _, b := range corners[:i] {
				if !broken[[2]routing.Address{min(a, b), max(a, b)}] && !slices.Contains(g[a], b) {
					g[a], g[b] = append(g[a], b), append(g[b], a)
				}
			}
		}
	}
	return g
}

// routesFrom returns the relays on a shortest route to each vertex, if there are at most maxRelays.
func (g graph) routesFrom(source routing.Address) map[routing.Address][]routing.Address {
	routes := map[routing.Address][]routing.Address{source: nil}
	for queue := []routing.Address{source}; len(queue) > 0; queue = queue[1:] {
		var relays []routing.Address
		if queue[0] != source {
			relays = append(slices.Clone(routes[queue[0]]), queue[0])
		}
		for _, next := range g[queue[0]] {
			if _, found := routes[next]; !found && len(relays) <= maxRelays {
				routes[next] = relays
				queue = append(queue, next)
			}
		}
	}
	return routes
}

// hearLeave adds the new candidates. The setup that is then sent through their relays is the
// paper's path-recover message.
func (n *node) hearLeave(m *message) {
	if n.stage == waiting {
		return
	}
	for i := range m.entries {
		e := &m.entries[i]
		n.learnIndirectly(e, e.via, 4*len(e.via))
	}
	c := n.candidate(m.origin.Address)
	switch {
	case c == nil:
	case m.flags&flagIndirect == 0 || !n.reaches(c.Address):
		n.forget(c.Address)
	case c.isNeighbor():
		// The sender may have lost only its own path to the node. One more refused request confirms
		// the failure.
		c.due = !c.pending
		c.failures = max(c.failures, maxFailures-2)
		n.searchDue = true
	}
}
