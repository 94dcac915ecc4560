package mdt

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// packet is the header of a data packet.
type packet struct {
	// to has no address if the packet is for the node closest to a location.
	to site
	// relay is the far endpoint of the virtual link that the packet is on, if any. bound is the
	// most hops that the receiver may be from the relay.
	relay routing.Address
	bound uint16
	// expected is a fingerprint of the position that the last greedy step assumed for the node that
	// it chose. A mismatch shows that the step used a stale position.
	expected uint8
	// hops counts all transmissions, and tries counts the unacknowledged ones on the current link.
	hops  uint16
	tries uint8
	// setbacks counts the times that the packet was held, or may have moved away from its
	// destination. Between two setbacks it only gets closer, so a limit on this count ends any
	// loop.
	setbacks uint8
}

// A packet's second byte has its setbacks in four bits, its tries in two bits, and these flags.
const (
	packetToNode  = 0x40
	packetRelayed = 0x80
)

func packetSize(dimensions int) int { return 15 + 4*dimensions }

func (p *packet) pack(w *wire.Writer) []byte {
	dimensions := p.to.Position.Dimensions()
	w.Reset()
	writeKind(w, kindData, dimensions)
	w.Uint8(p.setbacks | p.tries<<4 | bitIf(p.to.Address != routing.Nobody, packetToNode) | bitIf(p.relay != routing.Nobody, packetRelayed))
	w.Uint16(p.hops)
	w.Uint8(p.expected)
	p.to.Position.Write(w, dimensions)
	if p.to.Address != routing.Nobody {
		w.Address(p.to.Address)
	}
	if p.relay != routing.Nobody {
		w.Address(p.relay)
		w.Uint16(p.bound)
	}
	return w.Bytes()
}

// unpack fills in a zero packet, and reports whether the header is well formed.
func (p *packet) unpack(header []byte) bool {
	r := wire.NewReader(header)
	_, dimensions := readKind(&r)
	bits := r.Uint8()
	p.setbacks, p.tries = bits&15, bits>>4&3
	p.hops, p.expected = r.Uint16(), r.Uint8()
	p.to.Position.Read(&r, dimensions)
	if bits&packetToNode != 0 {
		p.to.Address = r.Address()
	}
	if bits&packetRelayed != 0 {
		p.relay, p.bound = r.Address(), r.Uint16()
	}
	return r.Done() && p.setbacks <= maxSetbacks
}

func fingerprint(p *geom.Point) uint8 {
	var sum uint32
	for axis := range p.Dimensions() {
		sum = hash32(sum + math.Float32bits(p.Coordinate(axis)))
	}
	return uint8(sum)
}
