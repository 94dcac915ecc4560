package trace

import (
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// packer appends fields in protobuf's wire format, and omits those whose value is zero.
type packer []byte

func (p *packer) number(field protowire.Number, value uint64) {
	if value != 0 {
		*p = binary.AppendUvarint(protowire.AppendTag(*p, field, protowire.VarintType), value)
	}
}

func (p *packer) double(field protowire.Number, value float64) {
	if bits := math.Float64bits(value); bits != 0 {
		*p = protowire.AppendFixed64(protowire.AppendTag(*p, field, protowire.Fixed64Type), bits)
	}
}

func (p *packer) length(field protowire.Number, length int) {
	if length > 0 {
		*p = binary.AppendUvarint(protowire.AppendTag(*p, field, protowire.BytesType), uint64(length))
	}
}

func (p *packer) bytes(field protowire.Number, value []byte) {
	p.length(field, len(value))
	*p = append(*p, value...)
}

func (p *packer) position(field protowire.Number, value *routing.Position) {
	p.length(field, 8*value.Dimensions)
	for _, c := range value.Coord[:value.Dimensions] {
		*p = protowire.AppendFixed64(*p, math.Float64bits(c))
	}
}

func appendEvent(to []byte, life uint64, ev *routing.Event) []byte {
	p := packer(to)
	p.number(1, life)
	p.number(2, uint64(ev.Kind))
	p.number(3, uint64(ev.Now))
	p.number(4, uint64(ev.Peer))
	p.number(5, uint64(ev.Cast))
	p.number(6, uint64(ev.Result))
	p.bytes(7, ev.Header)
	p.number(8, ev.Payload.Handle)
	p.number(9, uint64(ev.Payload.Length))
	p.double(10, ev.Energy)
	p.position(11, &ev.Position)
	p.number(12, uint64(ev.Destination.Kind))
	p.number(13, uint64(ev.Destination.Address))
	p.number(14, uint64(ev.Destination.Key))
	p.position(15, &ev.Destination.Position)
	p.number(16, uint64(ev.Destination.Age))
	p.double(17, ev.Destination.Radius)
	return p
}

// AnswerPacker makes the content of Answer records. Reusing an AnswerPacker avoids allocations.
type AnswerPacker struct{ answer, action packer }

// Pack returns bytes that are valid until the next call. Equal answers have equal bytes.
func (a *AnswerPacker) Pack(life uint64, actions []routing.Action) []byte {
	a.answer = a.answer[:0]
	a.answer.number(1, life)
	for i := range actions {
		action, p := &actions[i], a.action[:0]
		p.number(1, uint64(action.Kind))
		p.number(2, uint64(action.To))
		p.bytes(3, action.Header)
		p.number(4, action.Payload.Handle)
		p.number(5, uint64(action.Payload.Length))
		p.length(6, len(action.Reason))
		p = append(p, action.Reason...)
		p.number(7, uint64(action.At))
		a.action = p
		a.answer.bytes(2, p)
	}
	return a.answer
}
