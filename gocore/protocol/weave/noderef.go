package weave

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/hopbridge/hopbridge/gocore/wire"
)

// A header encodes its node references as 16-bit offsets from the destination's position. The unit
// is 2^k metres, chosen to divide all their coordinates. Nothing is rounded, because nodes compare
// these positions for equality. If an offset does not fit, the unit is asFloats and the positions
// are sent as floats. At uniform density that takes a network a thousand radio ranges across.
const asFloats = math.MinInt8

// lowestBit returns the greatest k for which c is a multiple of 2^k.
func lowestBit(c float32) int {
	const fraction, bias = 23, 127
	b := math.Float32bits(c)
	k := int(uint8(b>>fraction)) - bias - fraction + bits.TrailingZeros32(b|1<<fraction)
	if b<<1 == 0 {
		k = maxEdge
	}
	return k
}

// inUnits returns three values, since an array would not be passed in registers.
func inUnits(target *point, perMetre float64) (x, y, z float64) {
	return math.Floor(float64(target[0]) * perMetre), math.Floor(float64(target[1]) * perMetre), math.Floor(float64(target[2]) * perMetre)
}

func appendNodeRefs(b []byte, refs []*nodeRef, target *point, dimensions int) []byte {
	unit := maxEdge
	for _, m := range refs {
		unit = min(unit, lowestBit(m.at[0]), lowestBit(m.at[1]))
		if dimensions == 3 {
			unit = min(unit, lowestBit(m.at[2]))
		}
	}
	if unit > asFloats {
		if compact, fit := appendOffsets(b, refs, target, dimensions, unit); fit {
			return compact
		}
	}
	b = append(b, asFloats&math.MaxUint8)
	for _, m := range refs {
		b = appendPoint(binary.BigEndian.AppendUint16(b, m.hops), &m.at, dimensions)
	}
	return b
}

func appendOffsets(b []byte, refs []*nodeRef, target *point, dimensions, unit int) (_ []byte, fit bool) {
	perMetre := powerOfTwo(-unit)
	x0, y0, z0 := inUnits(target, perMetre)
	offset := func(c float32, origin float64) uint16 {
		units := float64(float64(c)*perMetre) - origin
		fit = fit && units >= math.MinInt16 && units <= math.MaxInt16
		return uint16(int16(units))
	}
	fit = true
	b = append(b, uint8(unit))
	for _, m := range refs {
		x, y := offset(m.at[0], x0), offset(m.at[1], y0)
		b = append(b, byte(m.hops>>8), byte(m.hops), byte(x>>8), byte(x), byte(y>>8), byte(y))
		if dimensions == 3 {
			b = binary.BigEndian.AppendUint16(b, offset(m.at[2], z0))
		}
	}
	return b, fit
}

func readNodeRefs(r *wire.Reader, refs []*nodeRef, target *point, dimensions int) {
	unit := int(int8(r.Uint8()))
	if unit == asFloats {
		for _, m := range refs {
			m.hops = r.Uint16()
			readPoint(r, &m.at, dimensions)
		}
		return
	}
	metres, size := powerOfTwo(unit), 2+2*dimensions
	x0, y0, z0 := inUnits(target, powerOfTwo(-unit))
	coordinate := func(origin float64, b []byte) float32 {
		c := (origin + float64(int16(binary.BigEndian.Uint16(b)))) * metres
		if c > math.MaxFloat32 || c < -math.MaxFloat32 {
			r.Fail()
		}
		return float32(c)
	}
	all := r.Take(len(refs) * size)
	if all == nil {
		return
	}
	for i, m := range refs {
		b := all[i*size:]
		m.hops, m.at[0], m.at[1] = binary.BigEndian.Uint16(b), coordinate(x0, b[2:]), coordinate(y0, b[4:])
		if dimensions == 3 {
			m.at[2] = coordinate(z0, b[6:])
		}
	}
}
