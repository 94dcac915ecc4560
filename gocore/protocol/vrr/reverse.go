package vrr

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// reverseRoute records the neighbour from which we last heard about a node.
//
// The paper routes every setup_req and its answer greedily, which is guaranteed to work only on a consistent
// ring. While two rings merge, a request for a node of the other ring often ends on the requester's own ring,
// and the merge can stall for ever. So an unanswered request is repeated along reverse routes: back to the node
// whose vset named the candidate, and from there along that node's path. Data never uses reverse routes.
type reverseRoute struct {
	destination, next routing.Address
	// indirect means that the node was only named in a vset. Otherwise the node sent the message itself, or a
	// path to the node ran through here.
	indirect bool
	created  routing.Time
}

// usesReverseRoutes reports whether a request, or its answer, follows reverse routes. Such a message names the
// requester as its own proxy. The setup to a representative does the same, and follows the route to that
// representative.
func (m *message) usesReverseRoutes() bool {
	if m.kind == kindSetupReq {
		return m.proxy == m.source
	}
	return m.proxy == m.destination
}

func (n *node) searchReverseRoutes(destination routing.Address) (int, bool) {
	return slices.BinarySearchFunc(n.reverseRoutes, destination, func(entry reverseRoute, a routing.Address) int {
		return cmp.Compare(entry.destination, a)
	})
}

func (n *node) addReverseRoute(destination, next routing.Address, indirect bool) {
	if destination == n.self || next == routing.Nobody {
		return
	}
	entry := reverseRoute{destination, next, indirect, n.now}
	switch i, found := n.searchReverseRoutes(destination); {
	case !found && len(n.reverseRoutes) < maxReverseRoutes:
		n.reverseRoutes = slices.Insert(n.reverseRoutes, i, entry)
	// An indirect route does not replace a recent direct route, because it may lead back through this node.
	case found && (!indirect || n.reverseRoutes[i].indirect || n.now >= n.reverseRoutes[i].created+n.answerWait):
		n.reverseRoutes[i] = entry
	}
}

// learnReverseRoutes records reverse routes to the source of a message and to the members of its vset.
func (n *node) learnReverseRoutes(m *message, sender routing.Address) {
	if m.kind == kindSetupReq || m.kind == kindSetupFail {
		n.addReverseRoute(m.source, sender, false)
	}
	for _, member := range m.vset {
		n.addReverseRoute(member, sender, true)
	}
}

// reverseNextHop returns the next hop towards exactly the given node, or nil.
func (n *node) reverseNextHop(to, sender routing.Address) *neighbor {
	if r := n.table.to(Identifier(to)).best(sender, n.now); r != nil {
		return r.next
	}
	if next := n.towardsRepresentative(to); next != nil && next.address != sender {
		return next
	}
	if i, found := n.searchReverseRoutes(to); found && n.reverseRoutes[i].next != sender {
		return n.inPset(n.reverseRoutes[i].next)
	}
	return nil
}

// requestByReverseRoute sends a setup_req along a reverse route, and reports whether there was a route.
func (n *node) requestByReverseRoute(destination routing.Address) bool {
	next := n.reverseNextHop(destination, routing.Nobody)
	n.send(next, message{kind: kindSetupReq, source: n.self, destination: destination, proxy: n.self, vset: n.vset})
	return next != nil
}

func (n *node) tickReverseRoutes() {
	n.reverseRoutes = slices.DeleteFunc(n.reverseRoutes, func(entry reverseRoute) bool {
		return n.now >= entry.created+2*maxRequests*n.answerWait
	})
}
