package costfield

import (
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/collect"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

const (
	kindAdvert = iota + 1
	kindData

	// DataHeader is in bytes.
	DataHeader = 23
)

// message is a data header, or GRAB's advertisement (ADV). In RCDR the ADV also replaces the query and the cost
// update.
type message struct {
	kind uint8
	// cost is the sender's cost, and next is the sender's next hop on the minimum-cost path.
	cost float32
	next routing.Address
	wave collect.Flood

	packet collect.PacketID
	// sourceCost is the source's cost, and consumed is the cost of the hops so far.
	sourceCost, consumed float32
}

func (m *message) pack(w *wire.Writer) []byte {
	w.Reset()
	w.Uint8(m.kind)
	w.Float32(m.cost)
	w.Address(m.next)
	if m.kind == kindAdvert {
		m.wave.Write(w)
		return w.Bytes()
	}
	w.Address(m.packet.Source)
	w.Uint16(m.packet.Sequence)
	w.Float32(m.sourceCost)
	w.Float32(m.consumed)
	return w.Bytes()
}

func (m *message) unpack(header []byte) bool {
	r := wire.NewReader(header)
	*m = message{kind: r.Uint8(), cost: r.Float32(), next: routing.Address(r.Uint32())}
	switch m.kind {
	case kindAdvert:
		m.wave.Read(&r)
	case kindData:
		m.packet, m.sourceCost, m.consumed = collect.PacketID{Source: r.Address(), Sequence: r.Uint16()}, r.Float32(), r.Float32()
	default:
		return false
	}
	return r.Done() && min(m.cost, m.sourceCost, m.consumed) >= 0 && max(m.cost, m.sourceCost) <= noPath && m.consumed <= noPath*noPath
}

// Decode is for [routing.Protocol].
func Decode(_ routing.Values, header []byte) (name string, fields any) {
	var m message
	if m.unpack(header) {
		name = [...]string{kindAdvert: "advert", kindData: "data"}[m.kind]
	}
	return name, &m
}
