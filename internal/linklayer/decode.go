package linklayer

import "github.com/hopbridge/hopbridge/gocore/wire"

// Wrapping is what this package puts before a core's header.
type Wrapping struct {
	Fragment *FragmentHeader
	Ack      *AckHeader
}

// FragmentHeader places a fragment in its message.
type FragmentHeader struct {
	Index   uint8
	Last    bool
	Message uint16
}

// AckHeader numbers a frame on a link without acknowledgements, or acknowledges one.
type AckHeader struct {
	IsAck    bool
	Sequence uint16
}

// Unwrap splits a frame's header into this package's fields and the rest, which is the core's
// header. The rest is nil for an acknowledgement, and for a fragment other than the first.
func (l *Link) Unwrap(header []byte) (w Wrapping, rest []byte, ok bool) {
	r := wire.NewReader(header)
	if l.MaxMessage > 0 {
		if mark := r.Uint8(); mark != wholeMessage {
			w.Fragment = &FragmentHeader{Index: mark & indexMask, Last: mark&isLast != 0, Message: r.Uint16()}
			if w.Fragment.Index > 0 {
				return w, nil, r.OK()
			}
		}
	}
	if !l.Acknowledged {
		w.Ack = &AckHeader{IsAck: r.Uint8() == frameAck, Sequence: r.Uint16()}
		if w.Ack.IsAck {
			return w, nil, r.OK()
		}
	}
	return w, r.Take(r.Len()), r.OK()
}
