package mdt

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// failureProtocol is the state of the paper's failure protocol (appendix). A node sends its
// recovery information to one neighbour, its monitor. If the node fails, the monitor sends the
// node's leave messages. Captures call the recovery information a "will".
type failureProtocol struct {
	monitor         routing.Address
	recoveryInfoDue routing.Time
}

// scheduleRecoveryInfo schedules an update for the monitor. The delay lets one update cover a burst
// of changes.
func (n *node) scheduleRecoveryInfo() {
	if n.monitored && n.recoveryInfoDue == routing.Never {
		n.recoveryInfoDue = n.startTimer(2 * n.answerWait)
	}
}

func (n *node) tickRecoveryInfo() {
	if !n.pollTimer(n.recoveryInfoDue) {
		return
	}
	n.recoveryInfoDue = routing.Never
	if n.stage != joined || n.isSearching() {
		n.scheduleRecoveryInfo()
		return
	}
	if len(n.neighbors) == 0 {
		return
	}
	if !slices.ContainsFunc(n.neighbors, func(c *candidate) bool { return c.Address == n.monitor }) {
		n.chooseMonitor()
	}
	for i, part := range n.split(message{kind: kindRecoveryInfo, origin: site{Address: n.self.Address}, target: n.monitor, bound: anyBound, entries: n.buildRecoveryInfo()}) {
		if i > 0 {
			part.flags = flagContinued
		}
		n.relay(&part, nil)
	}
}

// chooseMonitor picks the neighbour that is fewest hops away. For a physical neighbour, hellos
// serve as the paper's probes. Any other monitor detects a failure when its path is torn down.
func (n *node) chooseMonitor() {
	n.monitor = slices.MinFunc(n.neighbors, func(a, b *candidate) int {
		toA, _ := n.ownRoute(a.Address)
		toB, _ := n.ownRoute(b.Address)
		return cmp.Or(cmp.Compare(toA.hops-1, toB.hops-1), compareSites(&n.self, &a.site, &b.site))
	}).Address
}

func (n *node) hearRecoveryInfo(m *message) {
	c := n.candidate(m.origin.Address)
	if c == nil {
		return
	}
	if m.flags&flagContinued == 0 {
		c.recoveryInfo = nil
	}
	for _, e := range m.entries {
		if last := len(c.recoveryInfo) - 1; last+1 < maxRecoveryEntries && (last < 0 || c.recoveryInfo[last].Address < e.Address) {
			c.recoveryInfo = append(c.recoveryInfo, e)
		}
	}
}

// announceFailure sends the leave messages of a node that this node monitors. It runs after an
// attempt to find a new path to that node has failed.
func (n *node) announceFailure(c *candidate) {
	if len(c.recoveryInfo) == 0 {
		return
	}
	for _, m := range n.leaveMessages(c.site, c.recoveryInfo) {
		if m.target != n.self.Address {
			n.relay(&m, nil)
			continue
		}
		for i := range m.entries {
			n.learnIndirectly(&m.entries[i], m.entries[i].via, 4*len(m.entries[i].via))
		}
	}
	c.recoveryInfo, c.failures = nil, maxFailures
}
