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
	wave       collect.Wave
	// ring is how far an interest goes, or 0 for everywhere.
	ring uint8
	// packet is, in a reinforcement, the exploratory one that it answers.
	packet collect.PacketID
	// repairs counts the times that a packet has set out to explore, or in DD/SIR has had to wait on its way.
	repairs uint8
}

func (m *message) pack(w *wire.Writer) []byte {
	w.Reset()
	w.Uint8(m.kind)
	if w.Uint8(m.hops); m.kind == kindInterest {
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
	if *m = (message{kind: r.Uint8(), hops: r.Uint8()}); m.kind == kindInterest {
		m.ring = r.Uint8()
		m.wave.Read(&r)
	} else {
		m.packet, m.repairs = collect.PacketID{Source: r.Address(), Sequence: r.Uint16()}, r.Uint8()
	}
	return r.Done() && m.kind >= kindInterest && m.kind <= kindReinforcement && m.repairs <= mostRepairs && (m.kind != kindData || m.hops < math.MaxUint8)
}

// fits reports whether another node could have sent the message in the way that it arrived.
func (m *message) fits(ev *routing.Event) bool {
	return ev.Payload.Present() == (m.kind == kindExploratory || m.kind == kindData) && (ev.Cast == routing.Broadcast) == (m.kind <= kindExploratory)
}

func decode(_ routing.Values, header []byte) (name string, fields any) {
	var m message
	if m.unpack(header) {
		name = [...]string{"", "interest", "data, exploratory", "data", "reinforcement"}[m.kind]
	}
	return name, &m
}
