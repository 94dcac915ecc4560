package trace

import (
	"encoding/binary"
	"errors"
	"math"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
	"github.com/hopbridge/hopbridge/internal/trace/tracepb"
)

var errUnreadable = errors.New("a record does not follow the schema")

// Life describes one core, from a node's start until it stops or fails. It has all that a
// replay needs to make the same core again.
type Life struct {
	Number   uint64
	Address  routing.Address
	Protocol string
	Seed     uint64
	Link     linklayer.Link
	// Release is the version of hopbridge that recorded the core.
	Release string
}

func (l *Life) message() *tracepb.Birth {
	return &tracepb.Birth{
		Life: l.Number, Address: uint32(l.Address), Protocol: l.Protocol, Seed: l.Seed, Release: l.Release,
		FrameTime: int64(l.Link.FrameTime), MaxFrame: uint32(l.Link.MaxFrame), Promiscuous: l.Link.Promiscuous,
		Acknowledged: l.Link.Acknowledged, MaxMessage: uint32(l.Link.MaxMessage),
	}
}

// UnpackBirth reads the content of a Birth record.
func UnpackBirth(content []byte) (Life, error) {
	var b tracepb.Birth
	if proto.Unmarshal(content, &b) != nil {
		return Life{}, errUnreadable
	}
	link := routing.Link{MaxFrame: int(b.MaxFrame), FrameTime: routing.Time(b.FrameTime), Promiscuous: b.Promiscuous}
	return Life{b.Life, routing.Address(b.Address), b.Protocol, b.Seed,
		linklayer.Link{Link: link, Acknowledged: b.Acknowledged, MaxMessage: int(b.MaxMessage)}, b.Release}, nil
}

// LifeOf returns the number of the Life that a record's content belongs to, or 0.
func LifeOf(content []byte) uint64 {
	if len(content) < 2 || content[0] != 1<<3 {
		return 0
	}
	life, _ := binary.Uvarint(content[1:])
	return life
}

// UnpackAnswer reads the content of an Answer record.
func UnpackAnswer(content []byte) ([]routing.Action, error) {
	var answer tracepb.Answer
	if proto.Unmarshal(content, &answer) != nil {
		return nil, errUnreadable
	}
	actions := make([]routing.Action, len(answer.Actions))
	for i, a := range answer.Actions {
		actions[i] = routing.Action{
			Kind: routing.ActionKind(a.Kind), To: routing.Address(a.To), Header: a.Header,
			Payload: routing.Payload{Handle: a.Payload, Length: int(a.PayloadLength)}, Reason: routing.Reason(a.Reason), At: routing.Time(a.At),
		}
	}
	return actions, nil
}

// UnpackEvent replaces ev with the content of an Event record, which its Header then points into.
func UnpackEvent(content []byte, ev *routing.Event) error {
	*ev = routing.Event{}
	for len(content) > 0 {
		field, kind, size := protowire.Number(content[0]>>3), protowire.Type(content[0]&7), 1
		if content[0] >= 0x80 {
			field, kind, size = protowire.ConsumeTag(content)
			if size < 0 {
				return errUnreadable
			}
		}
		content = content[size:]
		var number uint64
		var bytes []byte
		switch kind {
		case protowire.VarintType:
			number, size = protowire.ConsumeVarint(content)
		case protowire.Fixed64Type:
			number, size = protowire.ConsumeFixed64(content)
		case protowire.BytesType:
			bytes, size = protowire.ConsumeBytes(content)
		default:
			size = protowire.ConsumeFieldValue(field, kind, content)
		}
		if size < 0 {
			return errUnreadable
		}
		if ok := setField(ev, field, number, bytes); !ok {
			return errUnreadable
		}
		content = content[size:]
	}
	return nil
}

func setField(ev *routing.Event, field protowire.Number, number uint64, bytes []byte) bool {
	to := &ev.Destination
	switch field {
	case 2:
		ev.Kind = routing.EventKind(number)
	case 3:
		ev.Now = routing.Time(number)
	case 4:
		ev.Peer = routing.Address(number)
	case 5:
		ev.Cast = routing.Cast(number)
	case 6:
		ev.Result = routing.Result(number)
	case 7:
		ev.Header = bytes
	case 8:
		ev.Payload.Handle = number
	case 9:
		ev.Payload.Length = int(uint32(number))
	case 10:
		ev.Energy = math.Float64frombits(number)
	case 11:
		return setPosition(&ev.Position, bytes)
	case 12:
		to.Kind = routing.DestinationKind(number)
	case 13:
		to.Address = routing.Address(number)
	case 14:
		to.Key = uint32(number)
	case 15:
		return setPosition(&to.Position, bytes)
	case 16:
		to.Age = routing.Time(number)
	case 17:
		to.Radius = math.Float64frombits(number)
	}
	return true
}

func setPosition(p *routing.Position, bytes []byte) bool {
	if len(bytes)%8 != 0 || len(bytes) > 8*routing.MaxDimensions {
		return false
	}
	p.Dimensions = len(bytes) / 8
	for i := range p.Dimensions {
		p.Coord[i] = math.Float64frombits(binary.LittleEndian.Uint64(bytes[8*i:]))
	}
	return true
}
