package vrr

import (
	"fmt"
	"strconv"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Tables implements [routing.Core].
func (n *node) Tables() []routing.Table {
	newTable := func(name string, limit int, columns ...string) routing.Table {
		return routing.Table{Name: name, Limit: limit, Columns: columns}
	}
	self := newTable("node", 1, "identifier", "active", "representative")
	self.Add(identifierText(n.self), n.active, n.isRepresentative())

	vset := newTable("vset", n.vsetSize, "member", "identifier")
	for _, member := range n.vset {
		vset.Add(member, identifierText(member))
	}
	paths := newTable("vset-paths", maxPaths, "endpoint A", "endpoint B", "next A", "next B", "path id")
	for _, p := range n.paths {
		nextB := hopText(p.nextB)
		if p.lostB != routing.Nobody {
			nextB = "awaits repair"
		}
		paths.Add(p.endpointA, p.endpointB, hopText(p.nextA), nextB, p.id)
	}
	neighbors := newTable("neighbours", maxNeighbors, "neighbour", "state", "active", "quality")
	twoHop := newTable("two-hop paths", maxTwoHopPaths, "endpoint", "next")
	queued := newTable("control messages", maxQueued, "to", "message")
	for _, peer := range n.neighbors {
		neighbors.Add(peer.address, peer.state, peer.active, strconv.FormatFloat(peer.quality.estimate(), 'f', 2, 64))
		for _, address := range peer.twoHop {
			twoHop.Add(address, peer.address)
		}
		for _, m := range peer.outbox.queue {
			queued.Add(peer.address, m)
		}
	}
	representatives := newTable("representatives", maxRepresentatives, "representative", "next", "hops")
	for _, r := range n.representatives {
		representatives.Add(r.representative, hopText(r.next), r.hops)
	}
	candidates := newTable("vset candidates", maxCandidates, "candidate", "requests", "refused")
	for _, c := range n.candidates {
		candidates.Add(c.address, c.requests, c.refused)
	}
	torn := newTable("torn-down paths", maxTornDown, "endpoint A", "path id")
	for _, t := range n.tornDown {
		torn.Add(t.endpointA, t.id)
	}
	reverseRoutes := newTable("reverse routes", maxReverseRoutes, "destination", "next")
	for _, r := range n.reverseRoutes {
		reverseRoutes.Add(r.destination, r.next)
	}
	return []routing.Table{self, vset, paths, neighbors, twoHop, representatives, candidates, queued, torn, reverseRoutes, n.showHeld()}
}

func identifierText(address routing.Address) string { return fmt.Sprintf("%08x", Identifier(address)) }

func hopText(next *neighbor) string {
	if next == nil {
		return "-"
	}
	return next.address.String()
}

// String prints a message on one line. A path is endpoint A/identifier.
func (m message) String() string {
	switch m.kind {
	case kindSetupReq:
		return fmt.Sprintf("setup_req from %v for %v, proxy %v, vset %v", m.source, m.destination, m.proxy, m.vset)
	case kindSetupFail:
		return fmt.Sprintf("setup_fail from %v for %v, proxy %v, vset %v", m.source, m.destination, m.proxy, m.vset)
	case kindSetup:
		return fmt.Sprintf("setup %v/%d for %v, proxy %v, vset %v", m.source, m.pathID, m.destination, m.proxy, m.vset)
	case kindTeardown:
		return fmt.Sprintf("teardown %v/%d, vset %v", m.source, m.pathID, m.vset)
	case kindRepair:
		return fmt.Sprintf("repair %v/%d at %v, bypassing %v", m.source, m.pathID, m.rejoin, m.bypassed)
	default:
		return fmt.Sprintf("repaired %v/%d, prev %v", m.source, m.pathID, m.prev)
	}
}
