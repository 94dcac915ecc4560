package facetree

import (
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// task is what a packet is doing.
type task uint8

const (
	traversing task = iota
	checkingOwn
	checkingOpposite
)

// header is what a packet carries while it searches.
type header struct {
	task     task
	restarts uint8
	// steps counts the hops since the last restart. landmark is the digest of the packet's state when steps
	// was last a power of two.
	steps, landmark uint32
	// tag distinguishes this packet's marks from those of other packets.
	tag uint32
	// start is the start edge, at which the traversal ends.
	start face.Edge
	// entry is the entry edge of the current face, or zero if that face is the root.
	entry      face.Edge
	knowsEntry bool
	checkState
	// queue and finished are the thesis's Q and S.
	queue, finished []face.Edge
}

// checkState is the state of an entry edge computation.
type checkState struct {
	// best is the half-edge with the smallest key so far. With doubling, it is the candidate.
	best halfEdge
	// until is the half-edge at which the packet has seen the whole face.
	until   face.Edge
	marking bool

	// Only doubling uses these fields. offset counts the hops from the corner where the check began, and the
	// packet turns when it is limit hops away.
	offset, limit int16
	backward      bool
	verdict       answer
}

// Sizes in bytes.
const (
	edgeSize       = 8
	baseSize       = 2 + 4 + 4 + edgeSize
	checkStateSize = 24 + edgeSize
	// Each algorithm adds at most 4 bytes: a tag, the counters of doubling, or the lengths of the lists.
	maxSize = baseSize + edgeSize + checkStateSize + 4
	// fixedSize is the size of the common data header and the zone's radius, which come first.
	fixedSize = 23 + 4
)

// The first byte holds the task, the verdict and these flags.
const (
	flagKnowsEntry = 1 << (4 + iota)
	flagMarking
	flagBackward
	flagUnused
)

// size is an upper bound on the size of the encoded header.
func (h *header) size() int { return maxSize + edgeSize*(len(h.queue)+len(h.finished)) }

// Write implements zone.Search.
func (s *search) Write(w *wire.Writer) {
	flag := func(set bool, bit uint8) uint8 {
		if set {
			return bit
		}
		return 0
	}
	edges := func(edges ...face.Edge) {
		for _, e := range edges {
			w.Address(e.From)
			w.Address(e.To)
		}
	}
	w.Uint8(uint8(s.task) | uint8(s.verdict)<<2 | flag(s.knowsEntry, flagKnowsEntry) | flag(s.marking, flagMarking) | flag(s.backward, flagBackward))
	w.Uint8(s.restarts)
	w.Uint32(s.steps)
	w.Uint32(s.landmark)
	edges(s.start)
	if s.knowsEntry {
		edges(s.entry)
	}
	if s.task != traversing {
		edges(s.until, s.best.id())
		for _, c := range [...]float32{s.best.from.At[0], s.best.from.At[1], s.best.to.At[0], s.best.to.At[1]} {
			w.Float32(c)
		}
	}
	switch {
	case s.algorithm == mark, s.algorithm == parallel:
		w.Uint32(s.tag)
	case s.algorithm == doubling && s.task != traversing:
		w.Uint16(uint16(s.offset))
		w.Uint16(uint16(s.limit))
	case s.algorithm == bfs:
		for _, list := range [...][]face.Edge{s.queue, s.finished} {
			w.Uint16(uint16(len(list)))
			edges(list...)
		}
	}
}

// Read implements zone.Search.
func (s *search) Read(r *wire.Reader) {
	edge := func() face.Edge { return face.Edge{From: r.Address(), To: r.Address()} }
	list := func(edges []face.Edge) []face.Edge {
		for count := r.Uint16(); count > 0 && r.OK(); count-- {
			edges = append(edges, edge())
		}
		return edges
	}
	first := r.Uint8()
	s.header = header{
		task: task(first & 3), knowsEntry: first&flagKnowsEntry != 0, restarts: r.Uint8(), steps: r.Uint32(), landmark: r.Uint32(), start: edge(),
		checkState: checkState{verdict: answer(first >> 2 & 3), marking: first&flagMarking != 0, backward: first&flagBackward != 0},
		queue:      s.queue[:0], finished: s.finished[:0],
	}
	if s.knowsEntry {
		s.entry = face.Edge{From: routing.Address(r.Uint32()), To: routing.Address(r.Uint32())}
	}
	if s.task != traversing {
		s.until, s.best.from.Address, s.best.to.Address = edge(), r.Address(), r.Address()
		s.best.from.At, s.best.to.At = geom.XY{r.Float32(), r.Float32()}, geom.XY{r.Float32(), r.Float32()}
	}
	switch {
	case s.algorithm == mark, s.algorithm == parallel:
		s.tag = r.Uint32()
	case s.algorithm == doubling && s.task != traversing:
		s.offset, s.limit = int16(r.Uint16()), int16(r.Uint16())
		if s.limit < 1 || s.offset > s.limit || s.offset < -s.limit {
			r.Fail()
		}
	case s.algorithm == bfs:
		s.queue, s.finished = list(s.queue), list(s.finished)
	}
	if s.task > checkingOpposite || s.verdict > yes || first&flagUnused != 0 || s.restarts > maxRestarts || s.steps > maxSteps {
		r.Fail()
	}
}

// digest hashes the packet's state for loop detection. It leaves out positions, because under mobility they
// differ on every tour.
func (h *header) digest(arrival face.Edge) uint32 {
	const prime = 0x9e3779b97f4a7c15
	state := uint64(h.task) | uint64(h.verdict)<<2 | uint64(uint16(h.offset))<<8 | uint64(uint16(h.limit))<<24 |
		uint64(len(h.queue)+2*len(h.finished))<<40
	for bit, set := range [...]bool{h.knowsEntry, h.marking, h.backward} {
		if set {
			state |= 16 << bit
		}
	}
	var front face.Edge
	if len(h.queue) > 0 {
		front = h.queue[0]
	}
	for _, e := range [...]face.Edge{arrival, h.entry, h.until, h.best.id(), front} {
		state = (state^state>>32)*prime + (uint64(e.From)<<32 | uint64(e.To))
	}
	return uint32((state ^ state>>32) * prime >> 32)
}

// DecodedHeader implements zone.Search.
func (s *search) DecodedHeader() any { return &s.header }
