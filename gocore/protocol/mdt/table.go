package mdt

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// path is the paper's tuple: this node's part of a virtual link.
type path struct {
	id        uint32
	ends      [2]end
	refreshed routing.Time
}

// end is one endpoint of a path, and the route to it.
type end struct {
	node routing.Address
	route
}

// route is the next hop towards some node. next is nil if that node is this one, or if there is no
// route.
type route struct {
	next *link
	// hops is an upper bound on the hop count, and is smaller at the next hop.
	hops uint16
}

// towards returns the end of a path at the given node, and the other end.
func (p *path) towards(node routing.Address) (there, back *end) {
	if p.ends[0].node == node {
		return &p.ends[0], &p.ends[1]
	}
	return &p.ends[1], &p.ends[0]
}

// table is the paper's forwarding table Fu.
type table struct {
	paths map[uint32]*path
	// byEnd lists the paths to each other node, oldest first.
	byEnd     map[routing.Address][]*path
	nextSweep routing.Time
}

func newTable() table {
	return table{paths: map[uint32]*path{}, byEnd: map[routing.Address][]*path{}}
}

// add reports whether there was room.
func (t *table) add(p *path) bool {
	if len(t.paths) == maxPaths {
		return false
	}
	t.paths[p.id] = p
	for _, e := range p.ends {
		if e.next != nil {
			t.byEnd[e.node] = append(t.byEnd[e.node], p)
		}
	}
	return true
}

func (t *table) remove(p *path) {
	delete(t.paths, p.id)
	for _, e := range p.ends {
		if rest := slices.DeleteFunc(t.byEnd[e.node], func(other *path) bool { return other == p }); len(rest) > 0 {
			t.byEnd[e.node] = rest
		} else {
			delete(t.byEnd, e.node)
		}
	}
}

// where returns the wanted paths, sorted by identifier.
func (t *table) where(wanted func(*path) bool) (list []*path) {
	for _, p := range t.paths {
		if wanted(p) {
			list = append(list, p)
		}
	}
	slices.SortFunc(list, func(a, b *path) int { return cmp.Compare(a.id, b.id) })
	return list
}

// shortestPath returns the best path to a node that is at most bound hops away. If own is set, this
// node must be the path's other endpoint. Ties go to the lower identifier, so both endpoints choose
// the same path.
func (n *node) shortestPath(to routing.Address, bound uint16, own bool) (best *path) {
	var least uint64
	for _, p := range n.table.byEnd[to] {
		there, back := p.towards(to)
		cost := uint64(there.hops)<<32 | uint64(p.id)
		if n.isStale(p) {
			cost |= 1 << 48
		}
		if there.hops <= bound && (!own || back.next == nil) && (best == nil || cost < least) {
			best, least = p, cost
		}
	}
	return best
}

func (n *node) isStale(p *path) bool { return n.now > p.refreshed+n.staleAfter }

// routeTo finds the next hop towards a node that is at most bound hops away. It uses any path that
// ends at that node, as in line 3 of Table 1. A stale path serves only a message that is already in
// transit.
func (n *node) routeTo(to routing.Address, bound uint16) route {
	if l := n.link(to); l != nil && bound > 0 {
		return route{l, 1}
	}
	p := n.shortestPath(to, bound, false)
	if p == nil || bound == anyBound && n.isStale(p) {
		return route{}
	}
	there, _ := p.towards(to)
	return there.route
}

// ownRoute returns the physical or virtual link to a node, and its path's identifier.
func (n *node) ownRoute(to routing.Address) (route, uint32) {
	if l := n.link(to); l != nil {
		return route{l, 1}, 0
	}
	if p := n.shortestPath(to, anyBound, true); p != nil {
		there, _ := p.towards(to)
		return there.route, p.id
	}
	return route{}, 0
}

func (n *node) reaches(to routing.Address) bool {
	w, _ := n.ownRoute(to)
	return w.next != nil
}

// tearDown removes a path that is broken at a link, and tells its other side.
func (n *node) tearDown(p *path, broken *link) {
	for _, e := range p.ends {
		if e.next != nil && e.next != broken {
			n.send(e.next, &message{kind: kindTeardown, path: p.id})
		}
	}
	n.removePath(p)
}

func (n *node) removePath(p *path) {
	n.table.remove(p)
	if here, other := p.towards(n.self.Address); here.next == nil {
		n.routeLost(other.node, p.id)
	}
}

func (n *node) hearTeardown(id uint32, from *link) {
	if p := n.table.paths[id]; p != nil && (p.ends[0].next == from || p.ends[1].next == from) {
		n.tearDown(p, from)
	}
}

// hearDeadEnd removes the routes that led a message to a neighbour which could not forward it.
func (n *node) hearDeadEnd(m *message, from *link) {
	from.neighbors = slices.DeleteFunc(from.neighbors, func(s site) bool { return s.Address == m.target })
	for _, p := range slices.Clone(n.table.byEnd[m.target]) {
		if there, _ := p.towards(m.target); there.next == from && there.hops-1 <= m.bound {
			n.tearDown(p, from)
		}
	}
}

func (n *node) tickPaths() {
	if n.now < n.table.nextSweep {
		return
	}
	n.table.nextSweep = n.now + min(n.searchLifetime, n.pathLifetime/16)
	for _, p := range n.table.where(func(p *path) bool { return n.now > p.refreshed+n.pathLifetime }) {
		n.removePath(p)
	}
	for id, t := range n.reversePaths {
		if n.now > t.created+n.searchLifetime {
			delete(n.reversePaths, id)
		}
	}
}
