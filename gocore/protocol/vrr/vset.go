package vrr

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// The vset is exactly the set of far endpoints of this node's own paths. The slice is always replaced and never
// changed in place, because queued messages refer to it.

func without(set []routing.Address, member routing.Address) []routing.Address {
	return slices.DeleteFunc(slices.Clone(set), func(a routing.Address) bool { return a == member })
}

// addMember runs after a path is set up. A member that no longer fits gets a teardown, whose vset names the new
// member (section 3.2).
func (n *node) addMember(member routing.Address) {
	i, found := slices.BinarySearch(n.vset, member)
	if found {
		return
	}
	n.dropCandidate(member)
	all := slices.Insert(slices.Clone(n.vset), i, member)
	n.vset = all
	for _, displaced := range all {
		if !fitsVset(n.self, displaced, all, n.vsetSize) {
			n.vset = without(n.vset, displaced)
			for _, p := range n.pathsTo(displaced) {
				n.tearDown(p, n.vset)
			}
		}
	}
	n.vsetChanged()
}

// lostPathTo runs after the teardown of one of this node's own paths (section 3.3.2).
func (n *node) lostPathTo(member routing.Address, itsVset []routing.Address) {
	if !slices.Contains(n.vset, member) || len(n.pathsTo(member)) > 0 {
		return
	}
	n.vset = without(n.vset, member)
	n.vsetChanged()
	if len(itsVset) == 0 || slices.Contains(itsVset, n.self) {
		n.addCandidate(member)
	}
	n.addCandidates(itsVset)
}

// tickDuplicatePaths keeps one path to each member. A second path arises when both endpoints send a request at
// the same time, or one endpoint sends two. Only one endpoint chooses, because otherwise each might keep the
// path that the other tears down. It waits first, in case the setup of the newest path fails.
func (n *node) tickDuplicatePaths() {
	for _, member := range n.vset {
		if member > n.self {
			continue
		}
		paths := n.pathsTo(member)
		if len(paths) < 2 {
			continue
		}
		newest := slices.MaxFunc(paths, func(a, b *path) int { return cmp.Compare(a.created, b.created) })
		for _, p := range paths {
			if p != newest && n.now >= newest.created+n.answerWait {
				n.tearDown(p, n.vset)
			}
		}
	}
}
