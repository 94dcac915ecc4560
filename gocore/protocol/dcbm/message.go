package dcbm

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// kind is the low four bits of a header's first byte. MSG1 has its flags in the high four bits.
type kind uint8

const (
	kindData kind = iota + 1
	kindMSG1
	kindMSG2
	kindDown
	kindAhead // not in the paper: see correctSink
)

// scope says which nodes a cycle is for.
type scope uint8

const (
	global  scope = iota
	limited       // the nodes around one source's path
	first         // all nodes, in the sink's first cycle, which has no MSG2
)

const (
	kindMask   = 0x0f
	scopeShift = 4
	hasGamma   = 0x80

	dataHeader = 11
)

// packetID identifies a packet. The paper does not say how a packet is recognised.
type packetID struct {
	source   routing.Address
	sequence uint16
}

// message is any DCBM header. The paper's sender and next hop fields are in the link layer's header.
type message struct {
	kind     kind
	cycle    cycle    // MSG1, MSG2 and Ahead
	distance distance // MSG1, MSG2 and data: the sender's
	packet   packetID // data

	// The remaining fields belong to MSG1.
	scope scope
	// source, ttl and maxTTL are those of a limited refresh.
	source      routing.Address
	ttl, maxTTL uint8
	// gamma is in seconds for each unit of cost, and 0 with fast propagation.
	gamma float32
	// lag is the random delay that the sender added, in 256ths of maxLag.
	lag      uint8
	interest string
}

func (m *message) pack(w *wire.Writer) {
	w.Reset()
	firstByte := uint8(m.kind) | uint8(m.scope)<<scopeShift
	if m.gamma > 0 {
		firstByte |= hasGamma
	}
	w.Uint8(firstByte)
	switch m.kind {
	case kindData:
		w.Address(m.packet.source)
		w.Uint16(m.packet.sequence)
		w.Float32(m.distance)
	case kindAhead:
		w.Uint16(uint16(m.cycle))
	case kindMSG1, kindMSG2:
		w.Uint16(uint16(m.cycle))
		w.Float32(m.distance)
	}
	if m.kind != kindMSG1 {
		return
	}
	if m.scope == limited {
		w.Address(m.source)
		w.Uint8(m.ttl)
		w.Uint8(m.maxTTL)
	}
	if m.gamma > 0 {
		w.Float32(m.gamma)
		w.Uint8(m.lag)
	}
	w.Uint8(uint8(len(m.interest)))
	w.Append([]byte(m.interest))
}

// unpack reports whether the header is well formed.
func (m *message) unpack(header []byte) bool {
	r := wire.NewReader(header)
	firstByte := r.Uint8()
	*m = message{kind: kind(firstByte & kindMask)}
	switch m.kind {
	case kindData:
		m.packet, m.distance = packetID{r.Address(), r.Uint16()}, r.Float32()
	case kindAhead:
		m.cycle = cycle(r.Uint16())
	case kindMSG1, kindMSG2:
		m.cycle, m.distance = cycle(r.Uint16()), r.Float32()
	case kindDown:
	default:
		return false
	}
	if m.kind == kindMSG1 {
		m.unpackRefresh(&r, firstByte)
	} else if firstByte != uint8(m.kind) {
		return false
	}
	return r.Done() && m.distance >= 0
}

func (m *message) unpackRefresh(r *wire.Reader, firstByte uint8) {
	m.scope = scope(firstByte &^ hasGamma >> scopeShift)
	if m.scope == limited {
		m.source, m.ttl, m.maxTTL = r.Address(), r.Uint8(), r.Uint8()
	}
	if firstByte&hasGamma != 0 {
		m.gamma, m.lag = r.Float32(), r.Uint8()
		if m.gamma <= 0 {
			r.Fail()
		}
	}
	m.interest = string(r.Take(int(r.Uint8())))
	if m.scope > first || m.ttl > m.maxTTL || len(m.interest) > routing.MaxInterest {
		r.Fail()
	}
}

func decode(_ routing.Values, header []byte) (name string, fields any) {
	var m message
	if m.unpack(header) {
		name = [...]string{kindData: "data", kindMSG1: "MSG1", kindMSG2: "MSG2", kindDown: "Down", kindAhead: "Ahead"}[m.kind]
	}
	return name, &m
}

func (m message) String() string {
	switch m.kind {
	case kindData:
		return fmt.Sprintf("data source=%v distance=%.4g", m.packet.source, m.distance)
	case kindMSG2:
		return fmt.Sprintf("MSG2 cycle=%d distance=%.4g", m.cycle, m.distance)
	case kindDown:
		return "Down"
	case kindAhead:
		return fmt.Sprintf("Ahead cycle=%d", m.cycle)
	}
	text := fmt.Sprintf("MSG1 cycle=%d distance=%.4g", m.cycle, m.distance)
	switch m.scope {
	case first:
		text += " first"
	case limited:
		text += fmt.Sprintf(" source=%v ttl=%d/%d", m.source, m.ttl, m.maxTTL)
	}
	if m.gamma > 0 {
		text += fmt.Sprintf(" gamma=%.4g", m.gamma)
	}
	if m.interest != "" {
		text += fmt.Sprintf(" interest=%q", m.interest)
	}
	return text
}
