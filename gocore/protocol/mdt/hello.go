package mdt

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// hello is the only broadcast message. The paper assumes that nodes know their physical neighbours.
type hello struct {
	stage    stage
	position geom.Point
	version  uint8
	// farewell says that the sender is leaving.
	farewell bool
	// ballot is sent while the sender is waiting.
	ballot ballot
	// serial says that the start is serial, and joins is then the token's count of joins.
	serial bool
	joins  uint32
	// draft is sent while VPoD is adjusting the sender's position.
	adjusting bool
	draft     draft
	// neighbors is a part of the sender's Pu, and continued says that it is not the first part.
	neighbors []site
	continued bool
}

// A hello's second byte has its stage and these flags.
const (
	helloFarewell = 4 << iota
	helloSerial
	helloAdjusting
	helloNeighbors
	helloContinued
	helloUnused
)

// helloSize is the largest size of a hello without its neighbours.
func helloSize(dimensions int, adjusting bool) int {
	size := 3 + 4*dimensions + 5 + 4 + 1
	if adjusting {
		size += 4*dimensions + 4
	}
	return size
}

func (h *hello) dimensions() int {
	dimensions := h.position.Dimensions()
	if h.adjusting {
		dimensions = max(dimensions, h.draft.position.Dimensions())
	}
	for i := range h.neighbors {
		dimensions = max(dimensions, h.neighbors[i].Position.Dimensions())
	}
	return dimensions
}

func bitIf(set bool, bit uint8) uint8 {
	if set {
		return bit
	}
	return 0
}

func (h *hello) pack(w *wire.Writer) []byte {
	dimensions := h.dimensions()
	w.Reset()
	writeKind(w, kindHello, dimensions)
	w.Uint8(uint8(h.stage) | bitIf(h.farewell, helloFarewell) | bitIf(h.serial, helloSerial) |
		bitIf(h.adjusting, helloAdjusting) | bitIf(len(h.neighbors) > 0, helloNeighbors) | bitIf(h.continued, helloContinued))
	h.position.Write(w, dimensions)
	w.Uint8(h.version)
	if h.stage == waiting {
		w.Uint8(h.ballot.term)
		w.Uint32(h.ballot.rank)
	}
	if h.serial {
		w.Uint32(h.joins)
	}
	if h.adjusting {
		h.draft.position.Write(w, dimensions)
		w.Float32(h.draft.error)
	}
	if len(h.neighbors) > 0 {
		w.Uint8(uint8(len(h.neighbors)))
		for i := range h.neighbors {
			writeSite(w, &h.neighbors[i], dimensions)
		}
	}
	return w.Bytes()
}

// unpack replaces h, and reports whether the header is well formed.
func (h *hello) unpack(header []byte) bool {
	r := wire.NewReader(header)
	_, dimensions := readKind(&r)
	bits := r.Uint8()
	*h = hello{
		stage: stage(bits & 3), farewell: bits&helloFarewell != 0, serial: bits&helloSerial != 0,
		adjusting: bits&helloAdjusting != 0, continued: bits&helloContinued != 0, neighbors: h.neighbors[:0],
	}
	h.position.Read(&r, dimensions)
	h.version = r.Uint8()
	if h.stage == waiting {
		h.ballot = ballot{r.Uint8(), r.Uint32()}
	}
	if h.serial {
		h.joins = r.Uint32()
	}
	if h.adjusting {
		h.draft.position.Read(&r, dimensions)
		h.draft.error = r.Float32()
		if !isValidError(h.draft.error) {
			return false
		}
	}
	if bits&helloNeighbors != 0 {
		for range r.Uint8() {
			var s site
			readSite(&r, &s, dimensions)
			h.neighbors = append(h.neighbors, s)
		}
	}
	return r.Done() && h.stage <= joined && bits&helloUnused == 0
}
