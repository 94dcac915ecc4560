package weave

import (
	"encoding/binary"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// mode says how the sender of a frame chose its receiver.
type mode uint8

const (
	hello     mode = iota // not data: it is for everyone
	following             // by the partial route
	greedy                // as the neighbour closest to the aim
	exploring             // as a way out of a dead end
	reverse               // as the node before in the trace
	walking               // by the right-hand rule
)

// stage says what a packet heads for.
type stage uint8

const (
	noWaypoint   stage = iota // the destination
	toCheckpoint              // the checkpoint
	toWaypoint                // the waypoint
	pastWaypoint              // the destination, but only a closer waypoint may replace this one
)

// maxRetries is how often a packet may take a waypoint that is no closer than its last.
const maxRetries = 3

// packet is the header of a data packet (section 3.2).
type packet struct {
	destination routing.Address
	target      point // where the destination was when the packet set out

	// These are for the nodes on the way to learn from. Their hops count up to the sender.
	source, sourceCheckpoint mark
	trace                    trace

	// These are for forwarding. Their hops are those of the entry that they last came from.
	waypoint, checkpoint mark
	route                route
	stage                stage
	retries              uint8

	mode mode
	// record is the least gap to the aim since the packet's route ran out.
	record gap
	// depth is, in a search, how many hops the sender is from the node that it spreads
	// from. In a walk it counts the links that failed.
	depth uint8
	// avoid is the hop over which the packet backtracked to the node that a search spreads from.
	avoid hopID
	walk  face.Walk
}

func (p *packet) aim() *point {
	switch p.stage {
	case toCheckpoint:
		return &p.checkpoint.at
	case toWaypoint:
		return &p.waypoint.at
	}
	return &p.target
}

func (p *packet) hasAimOfItsOwn() bool { return p.stage == toCheckpoint || p.stage == toWaypoint }

func (p *packet) searching() bool { return p.mode == exploring || p.mode == reverse }

// startAfresh ends any search or walk, because the packet has a new aim or a new route.
func (p *packet) startAfresh() { p.mode, p.record = following, noGap }

// nextStage turns from the checkpoint to the waypoint, or from that to the destination.
func (p *packet) nextStage() {
	if p.stage++; p.stage == pastWaypoint {
		p.route = route{}
	}
	p.startAfresh()
}

// trace is the way back, latest hop first. The rest is noHop. A search adds its branch
// to a full one. Its length on the air has four bits, and the receiver adds a hop.
type trace [16]hopID

func (t *trace) push(id hopID) {
	front, back := binary.LittleEndian.Uint64(t[:]), binary.LittleEndian.Uint64(t[8:])
	binary.LittleEndian.PutUint64(t[:], front<<8|uint64(id))
	binary.LittleEndian.PutUint64(t[8:], back<<8|front>>56)
}

func (t *trace) pop() { t[copy(t[:], t[1:])] = noHop }

// first returns up to that many hops.
func (t *trace) first(most uint8) []hopID {
	for i, id := range t[:most] {
		if id == noHop {
			return t[:i]
		}
	}
	return t[:most]
}
