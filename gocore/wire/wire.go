// Package wire packs and unpacks on-air headers, in network byte order.
//
// A [Reader] never reads out of bounds. After the first short read it returns
// zeros, so a decoder reads every field and checks [Reader.Done] once.
package wire

import (
	"encoding/binary"
	"math"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Writer builds a header. Reusing a Writer, with Reset, avoids allocations.
type Writer struct{ bytes []byte }

// Reset empties the header.
func (w *Writer) Reset() { w.bytes = w.bytes[:0] }

// Bytes returns the header. It is valid until the next Reset.
func (w *Writer) Bytes() []byte { return w.bytes }

// Uint8 appends one byte.
func (w *Writer) Uint8(v uint8) { w.bytes = append(w.bytes, v) }

// Uint16 appends two bytes.
func (w *Writer) Uint16(v uint16) { w.bytes = binary.BigEndian.AppendUint16(w.bytes, v) }

// Uint32 appends four bytes.
func (w *Writer) Uint32(v uint32) { w.bytes = binary.BigEndian.AppendUint32(w.bytes, v) }

// Float32 appends four bytes.
func (w *Writer) Float32(v float32) { w.Uint32(math.Float32bits(v)) }

// Address appends four bytes.
func (w *Writer) Address(a routing.Address) { w.Uint32(uint32(a)) }

// Append appends bytes as they are.
func (w *Writer) Append(bytes []byte) { w.bytes = append(w.bytes, bytes...) }

// Reader parses a header.
type Reader struct {
	rest   []byte
	failed bool
}

// NewReader returns a Reader at the start of header.
func NewReader(header []byte) Reader { return Reader{rest: header} }

// Fail marks the header as malformed, for a field whose value is invalid.
func (r *Reader) Fail() { r.rest, r.failed = nil, true }

// OK reports whether every read so far succeeded.
func (r *Reader) OK() bool { return !r.failed }

// Done reports whether every read succeeded and no byte is left over.
func (r *Reader) Done() bool { return !r.failed && len(r.rest) == 0 }

// Len returns the number of bytes left.
func (r *Reader) Len() int { return len(r.rest) }

// Take reads n bytes without copying them. It returns nil if there are fewer.
func (r *Reader) Take(n int) []byte {
	if n < 0 || n > len(r.rest) {
		r.Fail()
		return nil
	}
	taken := r.rest[:n:n]
	r.rest = r.rest[n:]
	return taken
}

// Uint8 reads one byte.
func (r *Reader) Uint8() uint8 {
	if b := r.Take(1); b != nil {
		return b[0]
	}
	return 0
}

// Uint16 reads two bytes.
func (r *Reader) Uint16() uint16 {
	if b := r.Take(2); b != nil {
		return binary.BigEndian.Uint16(b)
	}
	return 0
}

// Uint32 reads four bytes.
func (r *Reader) Uint32() uint32 {
	if b := r.Take(4); b != nil {
		return binary.BigEndian.Uint32(b)
	}
	return 0
}

// Float32 reads four bytes, and fails unless they are a finite number.
func (r *Reader) Float32() float32 {
	const exponent = 0x7f800000 // all ones in NaN and the infinities
	bits := r.Uint32()
	if bits&exponent == exponent {
		r.Fail()
		return 0
	}
	return math.Float32frombits(bits)
}

// Address reads four bytes, and fails unless a node can have that address.
func (r *Reader) Address() routing.Address {
	a := routing.Address(r.Uint32())
	if !a.IsNode() {
		r.Fail()
		return routing.Nobody
	}
	return a
}
