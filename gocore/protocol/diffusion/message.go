package diffusion

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/collect"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

const (
	kindInterest = iota + 1
	kindExploratory
	kindData
	kindReinforcement

	dataHeader = 9
)

type message struct {
	kind, hops uint8
	wave       collect.Flood
	// ring is the hop limit of an interest, or 0 for no limit.
	ring uint8
	// packet identifies a data packet. In a reinforcement, it is the exploratory packet that is answered.
	packet collect.PacketID
	// repairs counts how often the packet was flooded as exploratory, or in DD/SIR how often a relay without a
	// parent buffered it.
	repairs uint8
}

func (m *message) pack(w *wire.Writer) []byte {
	w.Reset()
	w.Uint8(m.kind)
	w.Uint8(m.hops)
	if m.kind == kindInterest {
		w.Uint8(m.ring)
		m.wave.Write(w)
	} else {
		w.Address(m.packet.Source)
		w.Uint16(m.packet.Sequence)
		w.Uint8(m.repairs)
	}
	return w.Bytes()
}

func (m *message) unpack(header []byte) bool {
	r := wire.NewReader(header)
	*m = message{kind: r.Uint8(), hops: r.Uint8()}
	if m.kind == kindInterest {
		m.ring = r.Uint8()
		m.wave.Read(&r)
	} else {
		m.packet, m.repairs = collect.PacketID{Source: r.Address(), Sequence: r.Uint16()}, r.Uint8()
	}
	return r.Done() && m.kind >= kindInterest && m.kind <= kindReinforcement && m.repairs <= maxRepairs && (m.kind != kindData || m.hops < math.MaxUint8)
}

// matchesFrame reports whether the frame's payload and addressing (broadcast or unicast) suit this kind of
// message.
func (m *message) matchesFrame(ev *routing.Event) bool {
	return ev.Payload.Present() == (m.kind == kindExploratory || m.kind == kindData) && (ev.Cast == routing.Broadcast) == (m.kind <= kindExploratory)
}

func decode(_ routing.Values, header []byte) (name string, fields any) {
	var m message
	if m.unpack(header) {
		name = [...]string{"", "interest", "data, exploratory", "data", "reinforcement"}[m.kind]
	}
	return name, &m
}
