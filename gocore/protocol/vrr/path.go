package vrr

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// pathKey names a vset-path in the whole network (section 3.1).
type pathKey struct {
	id        uint16
	endpointA routing.Address
}

func (k pathKey) rank() uint64 { return uint64(k.id)<<32 | uint64(Identifier(k.endpointA)) }

// path is this node's entry for a vset-path, which endpoint A set up.
type path struct {
	pathKey
	endpointB routing.Address
	// The next hops are in the pset. nextA is nil at endpoint A. nextB is nil at endpoint B, and while the path
	// awaits repair.
	nextA, nextB *neighbor
	// nextNextA is the second hop towards A, as far as we know (section 3.3.3).
	nextNextA routing.Address
	// While the path awaits repair, lostB is the failed next hop towards B, and repairBy is the deadline.
	lostB    routing.Address
	repairBy routing.Time
	created  routing.Time
}

// tornDown records a removed path for a while, so that a late duplicate of its setup cannot restore part of it.
type tornDown struct {
	pathKey
	at routing.Time
}

// farEnd returns the other endpoint of a path that ends at self, or Nobody.
func (p *path) farEnd(self routing.Address) routing.Address {
	switch self {
	case p.endpointA:
		return p.endpointB
	case p.endpointB:
		return p.endpointA
	}
	return routing.Nobody
}

func (p *path) runsThrough(next routing.Address) bool {
	return next == addressOf(p.nextA) || next == addressOf(p.nextB)
}

func addressOf(peer *neighbor) routing.Address {
	if peer == nil {
		return routing.Nobody
	}
	return peer.address
}

func (n *node) searchPaths(key pathKey) (int, bool) {
	return slices.BinarySearchFunc(n.paths, key, func(p *path, k pathKey) int {
		return cmp.Or(cmp.Compare(p.endpointA, k.endpointA), cmp.Compare(p.id, k.id))
	})
}

// path returns nil if the path does not include this node.
func (n *node) path(key pathKey) *path {
	if i, found := n.searchPaths(key); found {
		return n.paths[i]
	}
	return nil
}

// pathsWhere returns a list that stays valid while paths are torn down.
func (n *node) pathsWhere(wanted func(*path) bool) []*path {
	var found []*path
	for _, p := range n.paths {
		if wanted(p) {
			found = append(found, p)
		}
	}
	return found
}

func (n *node) pathsTo(member routing.Address) []*path {
	return n.pathsWhere(func(p *path) bool { return p.farEnd(n.self) == member })
}

// addPath adds a new path, without next hops. It returns nil if the table is full.
func (n *node) addPath(key pathKey, endpointB routing.Address) *path {
	if len(n.paths) == maxPaths {
		return nil
	}
	p := &path{pathKey: key, endpointB: endpointB, created: n.now}
	i, _ := n.searchPaths(key)
	n.paths = slices.Insert(n.paths, i, p)
	return p
}

func (n *node) setNextA(p *path, next *neighbor) { n.redirect(&p.nextA, next, p.endpointA, p.rank()) }

func (n *node) setNextB(p *path, next *neighbor) {
	n.redirect(&p.nextB, next, p.endpointB, p.rank())
	p.lostB = routing.Nobody
}

// redirect changes a next hop, and updates the routing table to match.
func (n *node) redirect(hop **neighbor, next *neighbor, endpoint routing.Address, rank uint64) {
	if *hop != nil {
		n.table.remove(route{Identifier(endpoint), rank, *hop})
	}
	*hop = next
	if next != nil {
		n.table.add(route{Identifier(endpoint), rank, next})
	}
}

func (n *node) newPathKey() pathKey {
	for {
		n.lastPathID++
		if key := (pathKey{n.lastPathID, n.self}); n.path(key) == nil {
			return key
		}
	}
}

// setUp starts a path to a node, which becomes a member of the vset. It reports
// whether there was a first hop.
func (n *node) setUp(member, proxy routing.Address) bool {
	key := n.newPathKey()
	// The setup carries the old vset, because the new member needs to know the node that it displaces.
	m := message{kind: kindSetup, source: n.self, pathID: key.id, destination: member, proxy: proxy, vset: n.vset}
	next := n.towardsRequester(&m, routing.Nobody)
	if next == nil {
		return false
	}
	p := n.addPath(key, member)
	if p == nil {
		return false
	}
	n.setNextB(p, next)
	n.send(next, m)
	n.addMember(member)
	return true
}

func (n *node) hearSetup(m *message, sender routing.Address) {
	from, p := n.inPset(sender), n.path(m.path())
	switch {
	case p != nil && from != nil && p.nextA == from:
		return // a duplicate
	case p != nil:
		n.abort(p, sender) // the setup has looped
		return
	case from != nil && m.source != n.self && !n.wasTornDown(m.path()):
		p = n.addPath(m.path(), m.destination)
	}
	if p == nil {
		n.noteTornDown(m.path())
		n.sendTeardown(n.neighbor(sender), m.path(), nil)
		return
	}
	n.setNextA(p, from)
	p.nextNextA = m.prev
	if m.destination != n.self {
		n.extend(p, *m)
		return
	}
	if fitsVset(n.self, m.source, n.vset, n.vsetSize) {
		n.addMember(m.source)
	} else {
		n.tearDown(p, n.vset)
	}
	n.addCandidates(m.vset)
}

// extend forwards a setup, or tears its path down if there is no next hop.
func (n *node) extend(p *path, setup message) {
	setup.prev = addressOf(p.nextA)
	next := n.towardsRequester(&setup, setup.prev)
	if next == nil || next == p.nextA {
		n.tearDown(p, nil)
		return
	}
	n.setNextB(p, next)
	n.send(next, setup)
}

// abort tears down a path that a message has reached for the second time, on
// the sender's side as well.
func (n *node) abort(p *path, sender routing.Address) {
	if !p.runsThrough(sender) {
		n.sendTeardown(n.neighbor(sender), p.pathKey, nil)
	}
	n.tearDown(p, nil)
}

// tearDown is the paper's TearDownPath. An endpoint that no longer needs the path passes its vset. After a
// failure, vset is nil.
func (n *node) tearDown(p *path, vset []routing.Address) { n.tearDownExcept(nil, p, vset) }

// tearDownExcept is like tearDown, but sends no teardown to a next hop that has already removed the path.
func (n *node) tearDownExcept(gone *neighbor, p *path, vset []routing.Address) {
	for _, next := range [...]*neighbor{p.nextA, p.nextB} {
		if next != gone {
			n.sendTeardown(next, p.pathKey, vset)
		}
	}
	if len(vset) > 0 {
		// The links still work, and may be the only known routes to the two endpoints.
		n.addReverseRoute(p.endpointA, addressOf(p.nextA), false)
		n.addReverseRoute(p.endpointB, addressOf(p.nextB), false)
	}
	n.setNextA(p, nil)
	n.setNextB(p, nil)
	if i, found := n.searchPaths(p.pathKey); found {
		n.paths = slices.Delete(n.paths, i, i+1)
	}
	n.noteTornDown(p.pathKey)
	if member := p.farEnd(n.self); member != routing.Nobody {
		n.lostPathTo(member, vset)
	}
}

func (n *node) sendTeardown(to *neighbor, key pathKey, vset []routing.Address) {
	n.send(to, message{kind: kindTeardown, source: key.endpointA, pathID: key.id, vset: vset})
}

func (n *node) hearTeardown(m *message, sender routing.Address) {
	// A sender that is not a next hop is on a part of the path that a repair has bypassed.
	if p := n.path(m.path()); p != nil && p.runsThrough(sender) {
		n.tearDownExcept(n.neighbor(sender), p, m.vset)
	}
}

func (n *node) noteTornDown(key pathKey) {
	if len(n.tornDown) == maxTornDown {
		n.tornDown = slices.Delete(n.tornDown, 0, 1)
	}
	n.tornDown = append(n.tornDown, tornDown{key, n.now})
}

func (n *node) wasTornDown(key pathKey) bool {
	return slices.ContainsFunc(n.tornDown, func(t tornDown) bool { return t.pathKey == key })
}

func (n *node) tickPaths() {
	for _, p := range n.pathsWhere(func(p *path) bool { return p.lostB != routing.Nobody && n.expiredOrArm(p.repairBy) }) {
		n.tearDown(p, nil)
	}
	n.tornDown = slices.DeleteFunc(n.tornDown, func(t tornDown) bool { return n.now >= t.at+n.forgetAfter })
}
