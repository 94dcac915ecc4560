package mdt

// probe checks that a physical neighbour is in this node's triangulation. It sends the neighbour a
// join request that is forwarded only along DT edges. In the same triangulation, the request ends
// at one of this node's DT neighbours. Otherwise a node of the other triangulation replies, which
// starts the merge.
func (n *node) probe(l *link) {
	l.probed = true
	if c := n.candidate(l.Address); c == nil || !c.isNeighbor() {
		n.send(l, &message{kind: kindJoin, flags: flagProbe, origin: n.self, hops: 1, path: n.newPathID()})
	}
}

func (n *node) hearProbe(m *message) {
	// One probe checks the link for both of its ends.
	if l := n.link(m.origin.Address); l != nil {
		l.probed = true
	}
	if c := n.candidate(m.origin.Address); c != nil && c.isNeighbor() && c.Position == m.origin.Position && n.reaches(c.Address) {
		return
	}
	sent := n.sendTo(n.closestNeighbor(&m.origin, m.origin.Address), m)
	if !sent {
		n.hearRequest(m)
	}
}

// reprobeLinks makes the next maintenance run probe every link, because the triangulation may have
// split.
func (n *node) reprobeLinks() {
	for _, l := range n.links.all {
		l.probed = false
	}
}
