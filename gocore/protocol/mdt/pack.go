package mdt

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

func (m *message) dimensions() int {
	dimensions := m.origin.Position.Dimensions()
	for i := range m.entries {
		dimensions = max(dimensions, m.entries[i].Position.Dimensions())
	}
	return dimensions
}

func (m *message) pack(w *wire.Writer) []byte {
	dimensions := m.dimensions()
	w.Reset()
	writeKind(w, m.kind, dimensions)
	w.Uint8(uint8(m.flags))
	if m.has(hasOrigin) {
		w.Address(m.origin.Address)
	}
	if m.has(hasPosition) {
		m.origin.Position.Write(w, dimensions)
		w.Uint8(m.version)
	}
	if m.has(hasTarget) {
		w.Address(m.target)
	}
	if m.has(hasRelays) {
		writeAddresses(w, m.relays)
	}
	if m.has(hasBound) {
		w.Uint16(m.bound)
	}
	if m.has(hasHops) {
		w.Uint16(m.hops)
	}
	if m.has(hasPath) {
		w.Uint32(m.path)
	}
	if m.has(hasValue) {
		w.Uint32(m.value)
	}
	if m.has(hasEntries) {
		w.Uint8(uint8(len(m.entries)))
		for i := range m.entries {
			e := &m.entries[i]
			writeSite(w, &e.site, dimensions)
			w.Uint8(e.version)
			if m.has(hasVia) {
				writeAddresses(w, e.via)
			} else {
				w.Uint8(e.hops)
			}
		}
	}
	return w.Bytes()
}

// unpack fills in a zero message, and reports whether the header is well formed.
func (m *message) unpack(header []byte) bool {
	r := wire.NewReader(header)
	var dimensions int
	m.kind, dimensions = readKind(&r)
	m.flags = flags(r.Uint8())
	if layout := &layouts[m.kind]; layout.fields == 0 || m.flags&^layout.flags != 0 {
		return false
	}
	if m.has(hasOrigin) {
		m.origin.Address = r.Address()
	}
	if m.has(hasPosition) {
		m.origin.Position.Read(&r, dimensions)
		m.version = r.Uint8()
	}
	if m.has(hasTarget) {
		m.target = r.Address()
	}
	if m.has(hasRelays) {
		m.relays = readAddresses(&r)
	}
	if m.has(hasBound) {
		m.bound = r.Uint16()
	}
	if m.has(hasHops) {
		m.hops = r.Uint16()
	}
	if m.has(hasPath) {
		m.path = r.Uint32()
	}
	if m.has(hasValue) {
		m.value = r.Uint32()
	}
	if m.has(hasEntries) {
		m.entries = make([]entry, r.Uint8())
		for i := range m.entries {
			e := &m.entries[i]
			readSite(&r, &e.site, dimensions)
			e.version = r.Uint8()
			if m.has(hasVia) {
				e.via = readAddresses(&r)
			} else {
				e.hops = r.Uint8()
			}
		}
	}
	return r.Done() && m.isConsistent()
}

func (m *message) isConsistent() bool {
	switch {
	case m.has(hasHops) && (m.hops == 0 || m.hops == math.MaxUint16):
		return false
	case m.kind == kindJoin || m.kind == kindSetup || m.flags&flagInstallsPath != 0:
		return m.path != 0 && m.origin.Address != m.target
	case m.kind == kindFound:
		return len(m.entries) == 1
	case m.kind == kindAdjustment:
		return isValidError(math.Float32frombits(m.value))
	}
	return m.origin.Address != m.target || !m.has(hasOrigin)
}

func writeSite(w *wire.Writer, s *site, dimensions int) {
	w.Address(s.Address)
	s.Position.Write(w, dimensions)
}

func readSite(r *wire.Reader, s *site, dimensions int) {
	s.Address = r.Address()
	s.Position.Read(r, dimensions)
}

func writeAddresses(w *wire.Writer, list []routing.Address) {
	w.Uint8(uint8(len(list)))
	for _, address := range list {
		w.Address(address)
	}
}

func readAddresses(r *wire.Reader) (list []routing.Address) {
	count := r.Uint8()
	if count > maxRelays {
		r.Fail()
		return nil
	}
	for range count {
		list = append(list, r.Address())
	}
	return list
}

// split cuts a message into parts that each fit a frame.
func (n *node) split(m message) []message {
	dimensions, rest := m.dimensions(), m.entries
	m.entries = nil
	// The origin's position is padded to as many coordinates as the longest position has.
	room := n.maxFrame - len(m.pack(&n.writer))
	if m.has(hasPosition) {
		room -= 4 * (dimensions - m.dimensions())
	}
	var parts []message
	for len(parts) == 0 || len(rest) > 0 {
		count := 0
		for left := room; count < min(len(rest), math.MaxUint8); count++ {
			left -= 6 + 4*(dimensions+len(rest[count].via))
			if left < 0 && count > 0 {
				break
			}
		}
		m.entries, rest = rest[:count], rest[count:]
		parts = append(parts, m)
	}
	return parts
}
