package location

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// kind is a frame's first byte.
type kind uint8

const (
	// In these three kinds, the core's own header follows.
	kindCore kind = iota + 1
	kindStamped
	kindCoreAdvert

	kindAdvert
	kindPublish
	kindLookup
	kindAnswer
)

func (k kind) hasCore() bool { return k <= kindCoreAdvert }

// Sizes in bytes.
const (
	kindSize    = 1
	listingSize = 8
)

func stampSize(dimensions int) int  { return 13 + 4*dimensions }
func advertSize(dimensions int) int { return 5 + 4*dimensions } // without its listings

// maxStampDimensions keeps the longest data header short. A source with more
// coordinates sends no stamps, and relies on leases.
const maxStampDimensions = 3

// message is the service's part of a frame. The names of its fields, and of the fields of fix and
// listing, are Wireshark filter names, so they must not change.
type message struct {
	kind kind
	// fix is the wanted node's fix in an answer. In other messages it is the originator's fix.
	fix fix

	// to is the server for a publication or a look-up, or the node that an answer is for.
	to routing.Address
	// budget is the remaining hop limit.
	budget uint16
	// hops is the hop count from the frame's sender to the server.
	hops uint16
	// wanted is the node that a look-up asks about.
	wanted routing.Address
	// serial is the sequence number of a node's stamps and look-ups. The newest sets the reverse
	// path.
	serial uint16
	// echo, in a stamp, is the edition of the destination's fix that the source used.
	echo uint8

	listings []listing
}

// listing describes one location server in an advert.
type listing struct {
	home  routing.Address // the server
	hops  uint16
	pulse uint8 // the server's heartbeat
	// left is the remaining lifetime of the sender's entry, in hello periods times ticksPerPeriod.
	left uint8
}

func (m *message) write(w *wire.Writer, now routing.Time) {
	w.Reset()
	w.Uint8(uint8(m.kind))
	switch m.kind {
	case kindCore:
		return
	case kindAdvert, kindCoreAdvert:
		m.fix.writeOwn(w)
		w.Uint8(uint8(len(m.listings)))
		for _, l := range m.listings {
			w.Address(l.home)
			w.Uint16(l.hops)
			w.Uint8(l.pulse)
			w.Uint8(l.left)
		}
		return
	case kindStamped:
		w.Uint16(m.serial)
		w.Uint8(m.echo)
	default:
		w.Address(m.to)
		w.Uint16(m.budget)
		if m.kind != kindAnswer {
			w.Uint16(m.hops)
		}
		if m.kind == kindLookup {
			w.Address(m.wanted)
			w.Uint16(m.serial)
		}
	}
	w.Address(m.fix.node)
	writeDuration(w, now-m.fix.taken)
	m.fix.writeOwn(w)
}

// read replaces m with a frame that a neighbour sent at the given time. It returns the
// core's header, if there is one, and whether the service's part is well formed.
func (m *message) read(header []byte, from routing.Address, sent routing.Time, dimensions int) ([]byte, bool) {
	r := wire.NewReader(header)
	*m = message{kind: kind(r.Uint8()), listings: m.listings[:0]}
	switch m.kind {
	case kindCore:
	case kindAdvert, kindCoreAdvert:
		m.fix.node, m.fix.taken = from, sent
		m.fix.readOwn(&r, dimensions)
		m.readListings(&r)
	case kindStamped:
		m.serial, m.echo = r.Uint16(), r.Uint8()
		m.fix.read(&r, sent, min(dimensions, maxStampDimensions))
	case kindPublish, kindLookup, kindAnswer:
		m.to, m.budget = r.Address(), r.Uint16()
		if m.kind != kindAnswer {
			m.hops = r.Uint16()
		}
		if m.kind == kindLookup {
			m.wanted, m.serial = r.Address(), r.Uint16()
		}
		m.fix.read(&r, sent, dimensions)
	default:
		r.Fail()
	}
	rest := r.Take(r.Len())
	return rest, r.OK() && (m.kind.hasCore() || len(rest) == 0) && m.budget <= maxHopLimit && m.hops <= unreachable
}

func (m *message) readListings(r *wire.Reader) {
	count := int(r.Uint8())
	if count > maxServers {
		r.Fail()
	}
	for ; count > 0 && r.OK(); count-- {
		l := listing{home: r.Address(), hops: r.Uint16(), pulse: r.Uint8(), left: r.Uint8()}
		m.listings = append(m.listings, l)
		if l.hops > unreachable {
			r.Fail()
		}
	}
}

// writeOwn leaves out the node and the age. In an advert, the node is the sender and the age is
// zero.
func (f *fix) writeOwn(w *wire.Writer) {
	writeDuration(w, f.lease)
	w.Uint8(f.edition)
	w.Uint8(uint8(f.at.Dimensions()))
	f.at.Write(w, f.at.Dimensions())
}

func (f *fix) readOwn(r *wire.Reader, maxDimensions int) {
	f.lease, f.edition = readDuration(r), r.Uint8()
	dimensions := int(r.Uint8())
	if dimensions < 2 || dimensions > maxDimensions {
		r.Fail()
		return
	}
	f.at.Read(r, dimensions)
}

func (f *fix) read(r *wire.Reader, sent routing.Time, maxDimensions int) {
	f.node = r.Address()
	f.taken = sent - readDuration(r)
	f.readOwn(r, maxDimensions)
}

// A duration takes two bytes: the low 11 bits are a mantissa in milliseconds, and the high bits are
// a binary exponent. The longest duration is 24 days.
const (
	mantissaBits = 11
	maxMantissa  = 1<<mantissaBits - 1
	maxExponent  = 20
)

// writeDuration rounds up, so that forwarding a fix never lowers its age.
func writeDuration(w *wire.Writer, d routing.Time) {
	mantissa, exponent := (max(d, 0)+time.Millisecond-1)/time.Millisecond, 0
	for ; mantissa > maxMantissa && exponent < maxExponent; exponent++ {
		mantissa = (mantissa + 1) / 2
	}
	w.Uint16(uint16(exponent)<<mantissaBits | uint16(min(mantissa, maxMantissa)))
}

func readDuration(r *wire.Reader) routing.Time {
	bits := r.Uint16()
	if bits>>mantissaBits > maxExponent {
		r.Fail()
		return 0
	}
	return routing.Time(bits&maxMantissa) << (bits >> mantissaBits) * time.Millisecond
}
