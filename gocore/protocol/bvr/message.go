package bvr

import (
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/protocol/internal/landmark"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

type kind uint8

const (
	kindHello kind = iota + 1
	kindData
	kindFlood
	kindPublish
	kindLookup
	kindAnswer
)

type message struct {
	kind    kind
	beacons []landmark.Entry // of a hello
	// node is a packet's destination, or the subject of a publication, look-up or answer. The coordinates
	// belong to that node.
	node routing.Address
	coordinates
	steps uint16
	// least holds the smallest distances that the packet has reached: over one routing beacon, over two, and so
	// on.
	least  []uint16
	number uint32 // of a flood
	asker  routing.Address
}

func newData(to routing.Address, at coordinates) *message {
	return &message{kind: kindData, node: to, coordinates: at, least: slices.Repeat([]uint16{math.MaxUint16}, min(len(at.hops), routingBeacons))}
}

func (m *message) pack(w *wire.Writer) []byte {
	w.Reset()
	w.Uint8(uint8(m.kind))
	if m.kind == kindHello {
		w.Uint8(uint8(len(m.beacons)))
		for i := range m.beacons {
			m.beacons[i].Write(w)
		}
		return w.Bytes()
	}
	w.Address(m.node)
	w.Uint16(m.steps)
	w.Uint16(m.digest)
	w.Uint8(uint8(len(m.hops)))
	w.Append(m.hops)
	switch m.kind {
	case kindData:
		for _, d := range m.least {
			w.Uint16(d)
		}
	case kindFlood:
		w.Uint32(m.number)
	case kindLookup, kindAnswer:
		w.Address(m.asker)
	}
	return w.Bytes()
}

func (m *message) unpack(header []byte) bool {
	r := wire.NewReader(header)
	*m = message{kind: kind(r.Uint8())}
	if m.kind == kindHello {
		for count := r.Uint8(); count > 0 && r.OK(); count-- {
			entry := landmark.Read(&r)
			entry.Rank = float64(hashAddress(entry.Address))
			m.beacons = append(m.beacons, entry)
		}
		return r.Done() && len(m.beacons) <= maxBeacons
	}
	m.node, m.steps, m.digest = r.Address(), r.Uint16(), r.Uint16()
	m.hops = slices.Clone(r.Take(int(r.Uint8())))
	switch m.kind {
	case kindData:
		for range min(len(m.hops), routingBeacons) {
			m.least = append(m.least, r.Uint16())
		}
	case kindFlood:
		m.number = r.Uint32()
	case kindLookup, kindAnswer:
		m.asker = r.Address()
	}
	return r.Done() && m.kind > 0 && m.kind <= kindAnswer && m.steps <= maxSteps
}

// matchesFrame reports whether the frame's payload and addressing (broadcast or unicast) suit this kind of
// message, and whether the coordinates have at most the given number of beacons.
func (m *message) matchesFrame(ev *routing.Event, beacons int) bool {
	return ev.Payload.Present() == (m.kind == kindData || m.kind == kindFlood) &&
		(ev.Cast == routing.Broadcast) == (m.kind == kindHello || m.kind == kindFlood) && len(m.hops) <= beacons
}

func decode(_ routing.Values, header []byte) (name string, fields any) {
	var m message
	if m.unpack(header) {
		name = [...]string{"", "hello", "data", "data, flooded", "publication", "look-up", "answer"}[m.kind]
	}
	return name, &m
}
