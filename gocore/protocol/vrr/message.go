package vrr

import (
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// kind is the first byte of every header.
type kind uint8

const (
	kindHello kind = iota + 1
	kindDataToNode
	kindDataToKey
	kindSetupReq
	kindSetup
	kindSetupFail
	kindTeardown
	kindRepair
	kindRepaired
)

// heldBit is set in the first byte of a data header if a node has held the packet.
const heldBit = 0x80

func kindOf(header []byte) kind {
	if len(header) == 0 {
		return 0
	}
	if k := kind(header[0] &^ heldBit); k.isData() {
		return k
	}
	return kind(header[0])
}

func (k kind) isData() bool { return k == kindDataToNode || k == kindDataToKey }

// data is the header before a payload.
type data struct {
	kind kind
	// destination is a key, or a node's identifier.
	destination uint32
	trail       loopGuard
	// waits counts how often the packet was held. The field is sent only if it is not zero.
	waits uint8
}

const maxDataHeader = 11

func (d *data) pack(w *wire.Writer) {
	if d.waits > 0 {
		w.Uint8(uint8(d.kind) | heldBit)
	} else {
		w.Uint8(uint8(d.kind))
	}
	w.Uint32(d.destination)
	d.trail.pack(w)
	if d.waits > 0 {
		w.Uint8(d.waits)
	}
}

func (d *data) unpack(header []byte) bool {
	r := wire.NewReader(header)
	first := r.Uint8()
	d.kind, d.destination = kind(first&^heldBit), r.Uint32()
	d.trail.unpack(&r)
	if first&heldBit != 0 {
		d.waits = r.Uint8()
		if d.waits == 0 {
			r.Fail()
		}
	}
	return r.Done()
}

// message is a control message for one neighbour. The kind decides which fields are sent: see pack.
type message struct {
	kind kind
	// source and destination are the endpoints A and B if the message is about
	// a vset-path, and then source and pathID name that path.
	source, destination routing.Address
	pathID              uint16
	// proxy is the requester's neighbour, towards which the answer is routed.
	proxy routing.Address
	// prev is the sender's next hop towards A, or Nobody if the sender is A.
	prev routing.Address
	// A repair reconnects the path at the node rejoin, and replaces that node's next hop, bypassed.
	rejoin, bypassed routing.Address
	trail            loopGuard
	// vset belongs to the node that created the message. It is empty in a teardown that reports a failure.
	vset []routing.Address
}

func (m *message) path() pathKey { return pathKey{m.pathID, m.source} }

func (m *message) pack(w *wire.Writer) {
	w.Uint8(uint8(m.kind))
	w.Address(m.source)
	switch m.kind {
	case kindSetupReq, kindSetupFail:
		w.Address(m.destination)
		w.Address(m.proxy)
		m.trail.pack(w)
		packAddresses(w, m.vset)
	case kindSetup:
		w.Uint16(m.pathID)
		w.Address(m.destination)
		w.Address(m.proxy)
		w.Address(m.prev)
		packAddresses(w, m.vset)
	case kindTeardown:
		w.Uint16(m.pathID)
		packAddresses(w, m.vset)
	case kindRepair:
		w.Uint16(m.pathID)
		w.Address(m.destination)
		w.Address(m.rejoin)
		w.Address(m.bypassed)
	case kindRepaired:
		w.Uint16(m.pathID)
		w.Address(m.prev)
	}
}

func (m *message) unpack(header []byte) bool {
	r := wire.NewReader(header)
	*m = message{kind: kind(r.Uint8()), source: r.Address()}
	switch m.kind {
	case kindSetupReq, kindSetupFail:
		m.destination, m.proxy = r.Address(), r.Address()
		m.trail.unpack(&r)
		m.vset = unpackAddresses(&r, nil)
	case kindSetup:
		m.pathID, m.destination, m.proxy, m.prev = r.Uint16(), r.Address(), r.Address(), routing.Address(r.Uint32())
		m.vset = unpackAddresses(&r, nil)
	case kindTeardown:
		m.pathID, m.vset = r.Uint16(), unpackAddresses(&r, nil)
	case kindRepair:
		m.pathID, m.destination, m.rejoin, m.bypassed = r.Uint16(), r.Address(), r.Address(), r.Address()
	case kindRepaired:
		m.pathID, m.prev = r.Uint16(), r.Address()
	default:
		return false
	}
	// Only a joining node addresses itself.
	return r.Done() && len(m.vset) <= maxVset && m.prev != routing.Everyone &&
		(m.source != m.destination || m.kind == kindSetupReq)
}

// packAddresses writes a set of up to 255 nodes, given in ascending order.
func packAddresses(w *wire.Writer, set []routing.Address) {
	w.Uint8(uint8(len(set)))
	for _, address := range set {
		w.Address(address)
	}
}

// unpackAddresses reads a set that packAddresses wrote, and reuses the memory of buffer.
func unpackAddresses(r *wire.Reader, buffer []routing.Address) []routing.Address {
	set, last := buffer[:0], routing.Nobody
	for count := r.Uint8(); count > 0 && r.OK(); count-- {
		address := r.Address()
		if address <= last {
			r.Fail()
		}
		set = append(set, address)
		last = address
	}
	return set
}

var kindNames = [...]string{"", "hello", "data", "data to a key", "setup_req", "setup", "setup_fail", "teardown", "repair", "repaired"}

func decode(_ routing.Values, header []byte) (name string, fields any) {
	var parts struct {
		*hello
		*data
		*message
	}
	var wellFormed bool
	switch k := kindOf(header); {
	case k == kindHello:
		parts.hello = new(hello)
		wellFormed = parts.hello.unpack(header)
	case k.isData():
		parts.data = new(data)
		wellFormed = parts.data.unpack(header)
	default:
		parts.message = new(message)
		wellFormed = parts.message.unpack(header)
	}
	if !wellFormed {
		return "", &parts
	}
	return kindNames[kindOf(header)], &parts
}
