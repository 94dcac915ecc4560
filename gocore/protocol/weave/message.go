package weave

import (
	"encoding/binary"
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// The first byte of a frame has its mode (3 bits), whether positions have a z (1 bit), the stage (2
// bits) and the retries (2 bits). In a hello, the sender's position follows. In a data packet,
// these fields follow:
//
//	the length of the trace; the length of the route, or the depth   1 byte
//	the destination's address and position                           4 + 4 per coordinate
//	the unit of the node references                                  1
//	the source, its checkpoint, the waypoint, the checkpoint         each 2 + 2 per coordinate
//	the trace                                                        1 per hop
//	the route; or the record, and the hop to avoid or the walk       1 per hop; or 4, and 1 or 38
//
// Node references that are not in use are left out.
const (
	modeShift  = 5
	spatialBit = 1 << 4
	stageShift = 2
	twoBits    = 0b11
	traceShift = 4
	fourBits   = 0b1111
)

// headerCapacity is enough for any header. Headers are built on the stack, which is not possible
// with a wire.Writer.
const headerCapacity = 128

func (s settings) maxHeader() int {
	refs, tail := 2, int(s.trace+s.maxDepth()-1)+1
	if s.checkpoints {
		refs = 4
	}
	if s.faces {
		tail = int(s.trace-1) + face.WalkSize
	}
	return 2 + 4 + 4*s.dimensions() + 1 + refs*(2+4*s.dimensions()) + 4 + tail
}

func appendPoint(b []byte, p *point, dimensions int) []byte {
	b = binary.BigEndian.AppendUint64(b, uint64(math.Float32bits(p[0]))<<32|uint64(math.Float32bits(p[1])))
	if dimensions == 3 {
		b = binary.BigEndian.AppendUint32(b, math.Float32bits(p[2]))
	}
	return b
}

func readPoint(r *wire.Reader, p *point, dimensions int) {
	p[0], p[1] = r.Float32(), r.Float32()
	if dimensions == 3 {
		p[2] = r.Float32()
	}
}

func appendHello(b []byte, here *point) []byte {
	if here[2] != 0 {
		return appendPoint(append(b, spatialBit), here, 3)
	}
	return appendPoint(append(b, 0), here, 2)
}

// nodeRefs returns the node references that are sent. The function is small enough to be inlined,
// so the slice stays on the stack.
func (p *packet) nodeRefs(s settings) []*nodeRef {
	targets := targetsOnAir[p.stage]
	if s.checkpoints {
		return []*nodeRef{&p.source, &p.sourceCheckpoint, &p.waypoint, &p.checkpoint}[:2+targets]
	}
	return []*nodeRef{&p.source, &p.waypoint}[:1+targets]
}

// targetsOnAir is the number of intermediate targets in a header: none, the waypoint, or the
// waypoint and the checkpoint.
var targetsOnAir = [...]int{noWaypoint: 0, toCheckpoint: 2, toWaypoint: 1, pastWaypoint: 1}

// maxTraceOnAir is the most hops of the trace that are sent. The receiver adds one hop.
func (p *packet) maxTraceOnAir(s settings) uint8 {
	if p.searching() {
		return s.trace + s.maxDepth() - 1
	}
	return s.trace - 1
}

// appendTo appends all of the header but the walk.
func (p *packet) appendTo(b []byte, s settings) []byte {
	refs := p.nodeRefs(s)
	spatial := p.target[2] != 0
	for _, m := range refs {
		spatial = spatial || m.at[2] != 0
	}
	first, dimensions := uint8(p.mode)<<modeShift|uint8(p.stage)<<stageShift|p.retries, 2
	if spatial {
		first, dimensions = first|spatialBit, 3
	}
	trace, extent := p.trace.first(p.maxTraceOnAir(s)), p.depth
	switch p.mode {
	case following:
		extent = uint8(p.route.len())
	case greedy:
		extent = 0
	}
	b = append(b, first, uint8(len(trace))<<traceShift|extent)
	b = binary.BigEndian.AppendUint32(b, uint32(p.destination))
	b = appendPoint(b, &p.target, dimensions)
	b = appendNodeRefs(b, refs, &p.target, dimensions)
	b = append(b, trace...)
	if p.mode == following {
		return append(b, p.route[:extent]...)
	}
	b = binary.BigEndian.AppendUint32(b, uint32(p.record))
	if p.searching() {
		b = append(b, p.avoid)
	}
	return b
}

func dimensionsOnAir(firstByte uint8) int {
	if firstByte&spatialBit != 0 {
		return 3
	}
	return 2
}

// read fills a zero packet from a header, and reports whether the header is well formed. For a
// hello it sets only the mode, and the sender's position as the target.
func (p *packet) read(header []byte, s settings) bool {
	r := wire.NewReader(header)
	first := r.Uint8()
	dimensions := dimensionsOnAir(first)
	p.mode, p.stage, p.retries = mode(first>>modeShift), stage(first>>stageShift&twoBits), first&twoBits
	if dimensions > s.dimensions() || p.stage == toCheckpoint && !s.checkpoints {
		return false
	}
	if p.mode == hello {
		readPoint(&r, &p.target, dimensions)
		return r.Done() && first&^spatialBit == 0
	}
	lengths := r.Uint8()
	traceLength, extent := lengths>>traceShift, lengths&fourBits
	if traceLength > p.maxTraceOnAir(s) || int(extent) > p.maxExtent(s) {
		return false
	}
	p.destination = r.Address()
	readPoint(&r, &p.target, dimensions)
	readNodeRefs(&r, p.nodeRefs(s), &p.target, dimensions)
	readHops(&r, p.trace[:traceLength])
	if p.mode == following {
		readHops(&r, p.route[:extent])
		p.record = infiniteDistance
		return r.Done()
	}
	p.record = distanceKey(r.Uint32())
	p.depth = extent
	switch {
	case p.searching():
		p.avoid = r.Uint8()
	case p.mode == faceRouting:
		p.walk.Read(&r)
	}
	return r.Done()
}

// maxExtent bounds the route's length or the depth. It is -1 in a mode that is not in use.
func (p *packet) maxExtent(s settings) int {
	switch {
	case p.mode == greedy:
		return 0
	case p.mode == following:
		return int(s.trace) - 1
	case p.mode == exploring && !s.faces:
		return int(s.maxDepth()) - 1
	case p.mode == reverse && !s.faces:
		return int(s.maxDepth())
	case p.mode == faceRouting && s.faces:
		return maxWalkFailures
	}
	return -1
}

func readHops(r *wire.Reader, hops []hopID) {
	for i, id := range r.Take(len(hops)) {
		hops[i] = id
		if id == noHop {
			r.Fail()
		}
	}
}

func decode(options routing.Values, header []byte) (name string, fields any) {
	var p packet
	if p.read(header, settingsOf(options)) {
		name = [...]string{"hello", "data on a route", "data, greedy", "data, exploring", "data, backtracking", "data on a face"}[p.mode]
	}
	if p.mode == following {
		p.record = 0 // it is not on the air
	}
	return name, &p
}

// peekEnds returns the positions of a data packet's source and destination, without validating the
// header.
func peekEnds(header []byte) (source, target point, ok bool) {
	const start = 2 + 4
	if len(header) < start {
		return source, target, false
	}
	r, dimensions := wire.NewReader(header[start:]), dimensionsOnAir(header[0])
	readPoint(&r, &target, dimensions)
	var m nodeRef
	readNodeRefs(&r, []*nodeRef{&m}, &target, dimensions)
	return m.at, target, r.OK()
}
