package weave

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/hopbridge/hopbridge/gocore/wire"
)

// A header gives its marks as 16-bit offsets from the target, in a unit of 2^k metres that
// divides them all. Nothing is rounded: nodes compare marks for equality. If an offset
// does not fit, which takes a thousand radio ranges where density is even, they are floats.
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

func appendMarks(b []byte, marks []*mark, target *point, dimensions int) []byte {
	unit := maxEdge
	for _, m := range marks {
		if unit = min(unit, lowestBit(m.at[0]), lowestBit(m.at[1])); dimensions == 3 {
			unit = min(unit, lowestBit(m.at[2]))
		}
	}
	if unit > asFloats {
		if compact, fit := appendOffsets(b, marks, target, dimensions, unit); fit {
			return compact
		}
	}
	b = append(b, asFloats&math.MaxUint8)
	for _, m := range marks {
		b = appendPoint(binary.BigEndian.AppendUint16(b, m.hops), &m.at, dimensions)
	}
	return b
}

func appendOffsets(b []byte, marks []*mark, target *point, dimensions, unit int) (_ []byte, fit bool) {
	perMetre := powerOfTwo(-unit)
	x0, y0, z0 := inUnits(target, perMetre)
	offset := func(c float32, origin float64) uint16 {
		units := float64(float64(c)*perMetre) - origin
		fit = fit && units >= math.MinInt16 && units <= math.MaxInt16
		return uint16(int16(units))
	}
	b, fit = append(b, uint8(unit)), true
	for _, m := range marks {
		x, y := offset(m.at[0], x0), offset(m.at[1], y0)
		if b = append(b, byte(m.hops>>8), byte(m.hops), byte(x>>8), byte(x), byte(y>>8), byte(y)); dimensions == 3 {
			b = binary.BigEndian.AppendUint16(b, offset(m.at[2], z0))
		}
	}
	return b, fit
}

func readMarks(r *wire.Reader, marks []*mark, target *point, dimensions int) {
	unit := int(int8(r.Uint8()))
	if unit == asFloats {
		for _, m := range marks {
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
	all := r.Take(len(marks) * size)
	if all == nil {
		return
	}
	for i, m := range marks {
		b := all[i*size:]
		m.hops, m.at[0], m.at[1] = binary.BigEndian.Uint16(b), coordinate(x0, b[2:]), coordinate(y0, b[4:])
		if dimensions == 3 {
			m.at[2] = coordinate(z0, b[6:])
		}
	}
}
