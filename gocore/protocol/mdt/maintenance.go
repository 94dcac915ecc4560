package mdt

import "github.com/hopbridge/hopbridge/gocore/routing"

// maintenance is the timer of the maintenance protocol (section 4.2).
type maintenance struct {
	// timeout is the paper's Tm.
	timeout   routing.Time
	nextRound routing.Time
	rounds    int
}

// shortenTimeout makes maintenance run soon, after a sign that the triangulation is changing.
func (n *node) shortenTimeout() {
	n.timeout = n.shortestTimeout
	if n.stage == joined && n.nextRound > n.now+n.timeout {
		n.scheduleRound()
	}
}

func (n *node) scheduleRound() {
	n.nextRound = n.startTimer(n.randomTime(n.timeout-n.timeout/4, n.timeout))
}

// tickMaintenance starts a run, in which each neighbour gets a request or a
// notification. Those messages also refresh the paths.
func (n *node) tickMaintenance() {
	if !n.pollTimer(n.nextRound) {
		return
	}
	// Rebuilding the star frees the vertices of former neighbours.
	n.starOutdated, n.searchDue = true, true
	n.updateNeighbors(true)
	// Under churn, the previous run may not have sent its notifications yet.
	n.sendNotifications()
	for _, c := range n.candidates.all {
		c.asked, c.unannounced = c.pending, c.isNeighbor() && !c.pending
	}
	n.timeout = min(2*n.timeout, n.longestTimeout)
	n.scheduleRound()
	n.rounds++
	for i, l := range n.links.all {
		if l.stage == joined && (!l.probed || i == n.rounds%len(n.links.all)) {
			n.probe(l)
		}
	}
	n.scheduleRecoveryInfo()
	n.register()
}
