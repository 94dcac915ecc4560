package mdt

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/delaunay"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// site is a node with its coordinates.
type site = delaunay.Site

// kind is the upper five bits of a frame's first byte. The lower three bits are the number of
// coordinates in each of the frame's positions, minus one.
type kind uint8

const (
	kindHello kind = iota + 1
	kindData
	kindJoin         // goes greedily to the node closest to its origin
	kindSetup        // a neighbour-set request for a node that the origin has no path to
	kindRequest      // a neighbour-set request along a path or a link
	kindNotification // a neighbour-set notification
	kindReply        // a join reply or a neighbour-set reply
	kindNoRoute      // a setup could go no further
	kindTeardown     // a path is broken
	kindDeadEnd      // the sender has no route to the target within the bound
	kindLeave        // the origin has left or failed
	kindRecoveryInfo // the origin's recovery information, for its monitor
	kindToken        // permission to join, in a serial start
	kindAdjustment   // the origin's draft position in VPoD
	kindRegister     // the origin's virtual position, for its location server
	kindLookup       // asks a location server for the target's virtual position
	kindFound        // the answer to a lookup
)

func kindOf(header []byte) kind {
	if len(header) == 0 {
		return 0
	}
	return kind(header[0] >> 3)
}

func writeKind(w *wire.Writer, k kind, dimensions int) { w.Uint8(uint8(k)<<3 | uint8(dimensions-1)) }

func readKind(r *wire.Reader) (k kind, dimensions int) {
	first := r.Uint8()
	if first&7 == 0 {
		r.Fail()
	}
	return kind(first >> 3), int(first&7) + 1
}

type flags uint8

const (
	flagProbe        flags = 1 << iota // join: it ends at any node that has the origin as a neighbour
	flagJoin                           // reply: to a join
	flagInstallsPath                   // reply: it installs its path
	flagMore                           // reply: a further part follows
	flagContinued                      // recovery information: this is not the first part
	flagShortcut                       // request, notification: a node on the path knows a shorter route
	flagIndirect                       // leave, register: not from the origin itself
	flagFinal                          // token: it is being returned; register, found: VPoD has ended
)

// anyBound is the bound of a message that has not yet taken a hop towards its next relay or target.
const anyBound = math.MaxUint16

// maxRelays keeps a message with one entry within the smallest frame.
const maxRelays = 4

// message is any control message except a hello. The layout of its kind says which fields it has.
// The field names of message, entry, hello and packet are Wireshark filter names, so they must not
// change.
type message struct {
	kind   kind
	flags  flags
	origin site
	// version counts the origin's moves.
	version uint8
	target  routing.Address
	// relays are intermediate nodes to visit in order. Each has a path to the next.
	relays []routing.Address
	// bound is the most hops that the receiver may be from the first relay, or from the target if
	// there is no relay. It decreases with each hop, so no message loops.
	bound uint16
	// hops is how far the receiver is from the origin.
	hops uint16
	// path is 0 for a physical link.
	path uint32
	// value is a notification's digest, a token's count of joins, or the bits of VPoD's error.
	value   uint32
	entries []entry
}

// entry names a node.
type entry struct {
	site
	version uint8
	// hops is the hop count from the message's origin to the node, at most 255.
	hops uint8
	// via has two meanings. In a leave message, it lists the relays that lead to the node. In
	// recovery information, it lists the other entries whose paths to the node pass through the
	// origin.
	via []routing.Address
}

type fields uint16

const (
	hasOrigin fields = 1 << iota
	hasPosition
	hasTarget
	hasRelays
	hasBound
	hasHops
	hasPath
	hasValue
	hasEntries
	hasVia

	hasSite = hasOrigin | hasPosition
	along   = hasSite | hasTarget | hasBound | hasHops | hasPath
)

var layouts = [32]struct {
	name   string
	fields fields
	flags  flags
}{
	kindJoin:         {"join", hasSite | hasRelays | hasBound | hasHops | hasPath, flagProbe},
	kindSetup:        {"setup", along | hasRelays, 0},
	kindRequest:      {"request", along, flagShortcut},
	kindNotification: {"notification", along | hasValue, flagShortcut},
	kindReply:        {"reply", along | hasEntries, flagJoin | flagInstallsPath | flagMore},
	kindNoRoute:      {"no-route", hasTarget | hasBound | hasPath, 0},
	kindTeardown:     {"teardown", hasPath, 0},
	kindDeadEnd:      {"dead-end", hasTarget | hasBound, 0},
	kindLeave:        {"leave", hasOrigin | hasTarget | hasRelays | hasBound | hasEntries | hasVia, flagIndirect},
	kindRecoveryInfo: {"will", hasOrigin | hasTarget | hasBound | hasEntries | hasVia, flagContinued},
	kindToken:        {"token", hasValue, flagFinal},
	kindAdjustment:   {"adjustment", hasSite | hasTarget | hasBound | hasValue, 0},
	kindRegister:     {"register", hasSite | hasRelays | hasBound | hasHops, flagIndirect | flagFinal},
	kindLookup:       {"lookup", hasSite | hasTarget | hasRelays | hasBound | hasHops, 0},
	kindFound:        {"found", hasSite | hasRelays | hasBound | hasHops | hasEntries, flagFinal},
}

func (m *message) has(f fields) bool { return layouts[m.kind].fields&f != 0 }

func decode(_ routing.Values, header []byte) (name string, fields any) {
	var parts struct {
		*hello
		*packet
		*message
	}
	var valid bool
	switch k := kindOf(header); k {
	case kindHello:
		parts.hello = new(hello)
		name = "hello"
		valid = parts.hello.unpack(header)
	case kindData:
		parts.packet = new(packet)
		name = "data"
		valid = parts.packet.unpack(header)
	default:
		parts.message = new(message)
		name = layouts[k].name
		valid = parts.message.unpack(header)
	}
	if !valid {
		name = ""
	}
	return name, &parts
}
