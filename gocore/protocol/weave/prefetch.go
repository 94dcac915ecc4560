package weave

import (
	"unsafe"

	"github.com/hopbridge/hopbridge/gocore/internal/prefetch"
)

// The ideal host calls these on the receivers of its next few frames. They change nothing.

// commonSlots are those of a network that is up to 1,000 cubes across.
const commonSlots = 11 << octantBits

// PrefetchNode fetches the neighbours, and the table's index.
func (n *node) PrefetchNode() {
	prefetch.Head(n, unsafe.Offsetof(n.table)+unsafe.Offsetof(n.table.slots)+commonSlots)
}

// PrefetchFor fetches the entries that a packet's source competes with, and those that it consults.
func (n *node) PrefetchFor(header []byte) {
	if source, target, ok := peekEnds(header); ok {
		prefetch.Slice(n.table.around(&source))
		prefetch.Slice(n.table.around(&target))
	}
}
