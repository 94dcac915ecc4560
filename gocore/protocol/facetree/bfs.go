package facetree

import (
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
)

// followQueue is lines 7 to 21 of Figure 2.19. It reports whether the packet changes faces at a half-edge, and
// whether the half-edge is already in the queue or finished.
//
// The queue holds the edges that lead into unfinished faces, in the order in which the next round will reach
// them. A new face is queued when the packet finds it, and is entered one round later. A face is finished if
// it has no child in the queue when the packet leaves it.
func (h *header) followQueue(edge face.Edge) (crosses, isKnown bool) {
	last := len(h.queue) - 1
	switch back := slices.Index(h.queue, reversed(edge)); {
	case last >= 0 && h.queue[0] == edge:
		h.queue = append(slices.Delete(h.queue, 0, 1), edge)
	case back < 0:
		return false, slices.Contains(h.queue, edge) || slices.Contains(h.finished, edge)
	case back == last:
		h.finished, h.queue = append(h.finished, h.queue[last]), h.queue[:last]
	}
	return true, true
}
