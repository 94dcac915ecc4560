package weave

import (
	"unsafe"

	"github.com/hopbridge/hopbridge/gocore/internal/prefetch"
)

// The ideal host calls these methods on the receivers of its next few frames. They change no state.

// commonSlots is the number of slots that a network up to 1,000 cubes across uses.
const commonSlots = 11 << octantBits

// PrefetchNode fetches the neighbours, and the table's index.
func (n *node) PrefetchNode() {
	prefetch.Head(n, unsafe.Offsetof(n.table)+unsafe.Offsetof(n.table.slots)+commonSlots)
}

// PrefetchFor fetches the entries in the regions of a packet's source and destination.
func (n *node) PrefetchFor(header []byte) {
	if source, target, ok := peekEnds(header); ok {
		prefetch.Slice(n.table.around(&source))
		prefetch.Slice(n.table.around(&target))
	}
}
