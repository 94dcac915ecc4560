package wire

import (
	"bytes"
	"math"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestFieldsRoundTripInNetworkOrder(t *testing.T) {
	var w Writer
	w.Uint8(1)
	w.Uint16(0x0203)
	w.Address(0x04050607)
	w.Float32(-2)
	w.Append([]byte{9})
	if want := []byte{1, 2, 3, 4, 5, 6, 7, 0xc0, 0, 0, 0, 9}; !bytes.Equal(w.Bytes(), want) {
		t.Fatalf("got %x, want %x", w.Bytes(), want)
	}
	for length := range len(w.Bytes()) + 1 {
		r := NewReader(w.Bytes()[:length])
		same := r.Uint8() == 1 && r.Uint16() == 0x0203 && r.Address() == 0x04050607 && r.Float32() == -2 && len(r.Take(1)) == 1
		if whole := length == len(w.Bytes()); same != whole || r.Done() != whole {
			t.Errorf("with %d bytes the fields are the same: %v, and the reader is done: %v", length, same, r.Done())
		}
	}
}

func TestInvalidFieldsFail(t *testing.T) {
	read := func(bits uint32, field func(*Reader)) bool {
		var w Writer
		w.Uint32(bits)
		r := NewReader(w.Bytes())
		field(&r)
		return r.OK()
	}
	for _, address := range []routing.Address{routing.Nobody, routing.Everyone} {
		if read(uint32(address), func(r *Reader) { r.Address() }) {
			t.Errorf("%v passed as a node's address", address)
		}
	}
	for _, number := range []float64{math.NaN(), math.Inf(-1)} {
		if read(math.Float32bits(float32(number)), func(r *Reader) { r.Float32() }) {
			t.Errorf("%v passed as finite", number)
		}
	}
	if read(0, func(r *Reader) { r.Take(-1) }) {
		t.Error("a negative length passed")
	}
}
