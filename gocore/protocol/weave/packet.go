package weave

import (
	"encoding/binary"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// mode says how the sender of a frame chose its receiver.
type mode uint8

const (
	hello       mode = iota // a broadcast hello, not data
	following               // by the partial route
	greedy                  // as the neighbour closest to the current target
	exploring               // by path exploration
	reverse                 // by backtracking along the trace
	faceRouting             // by the right-hand rule
)

// stage says what a packet's current target is.
type stage uint8

const (
	noWaypoint   stage = iota // the destination
	toCheckpoint              // the checkpoint
	toWaypoint                // the waypoint
	pastWaypoint              // the destination, but only a closer waypoint may replace this one
)

// maxRetries is how often a packet may take a waypoint that is no closer than its last.
const maxRetries = 3

// packet is the header of a data packet (section 3.2). Its field names, and those of nodeRef, are
// Wireshark filter names, so they must not change.
type packet struct {
	destination routing.Address
	target      point // where the destination was when the packet set out

	// Nodes on the path learn from these fields. The hop counts go as far as the frame's sender.
	source, sourceCheckpoint nodeRef
	trace                    trace

	// These fields are for forwarding. The hop counts are those of the table entry that last set
	// them.
	waypoint, checkpoint nodeRef
	route                route
	stage                stage
	retries              uint8

	mode mode
	// record is the least distance to the current target since the packet's route ran out.
	record distanceKey
	// depth is, in a search, the sender's hop count from the root of the search. In face routing it
	// counts the links that failed.
	depth uint8
	// avoid is the hop over which the packet backtracked to the root of the search.
	avoid hopID
	walk  face.Walk
}

func (p *packet) currentTarget() *point {
	switch p.stage {
	case toCheckpoint:
		return &p.checkpoint.at
	case toWaypoint:
		return &p.waypoint.at
	}
	return &p.target
}

func (p *packet) hasIntermediateTarget() bool {
	return p.stage == toCheckpoint || p.stage == toWaypoint
}

func (p *packet) searching() bool { return p.mode == exploring || p.mode == reverse }

// endRecovery ends any search or face traversal, because the packet has a new target or a new
// route.
func (p *packet) endRecovery() { p.mode, p.record = following, infiniteDistance }

// nextStage changes the target from the checkpoint to the waypoint, or from the waypoint to the
// destination.
func (p *packet) nextStage() {
	p.stage++
	if p.stage == pastWaypoint {
		p.route = route{}
	}
	p.endRecovery()
}

// trace is the route back, latest hop first, padded with noHop. A search appends its branch to a
// full partial trace. The length field has four bits, and the receiver adds one hop.
type trace [16]hopID

func (t *trace) push(id hopID) {
	front, back := binary.LittleEndian.Uint64(t[:]), binary.LittleEndian.Uint64(t[8:])
	binary.LittleEndian.PutUint64(t[:], front<<8|uint64(id))
	binary.LittleEndian.PutUint64(t[8:], back<<8|front>>56)
}

func (t *trace) pop() {
	copy(t[:], t[1:])
	t[len(t)-1] = noHop
}

// first returns up to that many hops.
func (t *trace) first(most uint8) []hopID {
	for i, id := range t[:most] {
		if id == noHop {
			return t[:i]
		}
	}
	return t[:most]
}
