package ideal

import (
	"github.com/hopbridge/hopbridge/gocore/internal/prefetch"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// largeNetwork is about as many nodes as fit a CPU's cache.
const largeNetwork = 4096

// prefetcher is a core that can load its own state into the CPU's cache. Neither method may change it.
type prefetcher interface {
	// PrefetchNode fetches what every frame needs.
	PrefetchNode()
	// PrefetchFor fetches what a frame with this header also needs.
	PrefetchFor(header []byte)
}

// tabulated is a World that keeps its links and positions in tables. Either table may be nil.
type tabulated interface {
	Tables() (*Graph, []routing.Position)
}

// worldTables are a world's neighbour lists and positions. Each is nil if the world computes them.
type worldTables struct {
	neighbors [][]int
	positions []routing.Position
}

func tablesOf(world World) worldTables {
	switch w := world.(type) {
	case *Graph:
		return worldTables{w.neighbors, w.positions}
	case tabulated:
		if graph, positions := w.Tables(); graph != nil {
			return worldTables{graph.neighbors, positions}
		}
	}
	return worldTables{}
}

// prefetch fetches what the next few frames will need, and changes nothing. In a large
// network a hop would spend most of its time waiting for memory, one read after the other.
// So each frame passes four steps as its turn nears, and each step reads only what the one
// before has fetched.
func (n *Network) prefetch() {
	coming := n.queue.fifo[n.queue.head:]
	if len(coming) < 4 {
		return
	}
	n.prefetchSender(&coming[3])
	n.prefetchReceiver(&coming[2])
	if core := n.receiverOf(coming[1].frame); core != nil {
		core.PrefetchNode()
	}
	if core := n.receiverOf(coming[0].frame); core != nil {
		core.PrefetchFor(coming[0].frame.header)
	}
}

func (n *Network) prefetchSender(a *queuedEvent) {
	prefetch.Value(a.frame)
	n.prefetchNode(a.node)
	if n.tables.neighbors != nil {
		prefetch.Value(&n.tables.neighbors[a.node])
	}
}

func (n *Network) prefetchReceiver(a *queuedEvent) {
	prefetch.Slice(a.frame.header)
	if packet := a.frame.carried.packet; packet != nil {
		prefetch.Value(packet)
	}
	if n.tables.neighbors != nil {
		prefetch.Slice(n.tables.neighbors[a.node])
	}
	if n.has(a.frame.to) {
		n.prefetchNode(NodeOf(a.frame.to))
	}
}

func (n *Network) prefetchNode(node int) {
	prefetch.Value(&n.nodes[node])
	if n.traits.NeedsPosition && n.tables.positions != nil {
		prefetch.Value(&n.tables.positions[node])
	}
}

func (n *Network) has(address routing.Address) bool {
	return address.IsNode() && NodeOf(address) < len(n.nodes)
}

// receiverOf returns nil unless the frame is for one node, whose core is a prefetcher.
func (n *Network) receiverOf(f *frame) prefetcher {
	if !n.has(f.to) {
		return nil
	}
	core, _ := n.nodes[NodeOf(f.to)].core.(prefetcher)
	return core
}
