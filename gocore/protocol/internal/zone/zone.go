// Package zone is the first phase of Patnaik's algorithms ("Routing Protocols for Ad Hoc
// Networks with Uncertainty in the Position of the Destination", section 2.6). A source
// knows only a circle that holds its destination. The packet goes towards the centre by
// GFG, and at the first node in the circle a [Search] takes over.
//
// GFG may go all round the centre without meeting such a node, which the thesis overlooks.
// The circle then grows until it holds the node where that tour ended.
package zone

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/gfg"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// NotInZone is the end of a search that did not meet the destination.
const NotInZone routing.Reason = "not-in-zone"

// Searching is the flag of a header in the second phase. It is never set with GFG's.
const Searching uint8 = 1 << 2

const (
	radiusSize = 4
	// farthest is beyond any network, and leaves a float32 room for a margin.
	farthest = 1e30
)

// Zone is a circle.
type Zone struct {
	Centre geom.XY
	Radius float32
}

// Contains reports whether a point is inside or on it.
func (z Zone) Contains(p geom.XY) bool { return geom.Distance(z.Centre, p) <= float64(z.Radius) }

// Search is the second phase. Its methods are as those of a [geo.Forwarder].
type Search interface {
	// Begin is at a node in the zone that is no neighbour of the destination.
	Begin(hop *geo.Hop, z Zone) (routing.Address, routing.Reason)
	Next(hop *geo.Hop, z Zone) (routing.Address, routing.Reason)
	Read(r *wire.Reader)
	Write(w *wire.Writer)
	DecodedHeader() any
	Expire(now routing.Time)
	Tables() []routing.Table
}

// Options returns those that [New] and its core read, after a protocol's own.
func Options(own ...routing.Option) []routing.Option {
	return append(append(own,
		routing.Option{Name: "radius", Type: routing.Float, Unit: "metres", Default: "0", Max: 1e9,
			Help: "the least radius of the zone around the position that the source was given"},
		routing.Option{Name: "top-speed", Type: routing.Float, Unit: "m/s", Default: "20", Max: 1e5,
			Help: "the zone's radius is this times the position's age; compare sets it to the scenario's"},
	), geo.Options()...)
}

// Traits returns those of a protocol whose search adds that many bytes to a header.
func Traits(options routing.Values, searchSize int) routing.Traits {
	return geo.Traits(options, 2, radiusSize+max(gfg.MaxSize, searchSize))
}

// Forwarder is a [geo.Forwarder].
type Forwarder struct {
	approach        *gfg.Forwarder
	search          Search
	least, topSpeed float64
	// radius belongs to the packet in hand.
	radius float32
}

// New returns the forwarder of one node.
func New(config routing.Config, search Search) *Forwarder {
	return &Forwarder{approach: gfg.New(config, face.Gabriel), search: search,
		least: config.Options.Float("radius"), topSpeed: config.Options.Float("top-speed")}
}

// Next implements [geo.Forwarder].
func (f *Forwarder) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	z, here := Zone{hop.Header.Target.XY(), f.radius}, hop.Self.Position.XY()
	if to := hop.Origin; to != nil {
		z.Radius = roundedUp(max(f.least, to.Radius+float64(f.topSpeed*to.Age.Seconds())), z.Centre)
		f.radius = z.Radius
	}
	if hop.Header.Flags == Searching {
		return f.search.Next(hop, z)
	}
	if z.Radius == 0 || hop.Adjacent() || !z.Contains(here) {
		next, reason := f.approach.Next(hop)
		if reason != routing.Unreachable || z.Radius == 0 {
			return next, reason
		}
		z.Radius = roundedUp(geom.Distance(z.Centre, here), z.Centre)
		f.radius = z.Radius
	}
	hop.Header.Flags = Searching
	return f.search.Begin(hop, z)
}

// roundedUp leaves room for the rounding of the centre and of the destination's position.
func roundedUp(radius float64, centre geom.XY) float32 {
	if !(radius > 0) {
		return 0
	}
	magnitude := radius + math.Abs(float64(centre[0])) + math.Abs(float64(centre[1]))
	return float32(min(radius+float64(0x1p-21*magnitude), farthest))
}

// Read implements [geo.Forwarder].
func (f *Forwarder) Read(r *wire.Reader, flags uint8) {
	if f.radius = r.Float32(); f.radius < 0 || f.radius > farthest {
		r.Fail()
	}
	if flags == Searching {
		f.search.Read(r)
	} else {
		f.approach.Read(r, flags)
	}
}

// Write implements [geo.Forwarder].
func (f *Forwarder) Write(w *wire.Writer, flags uint8) {
	if w.Float32(f.radius); flags == Searching {
		f.search.Write(w)
	} else {
		f.approach.Write(w, flags)
	}
}

// DecodedHeader implements [geo.Forwarder].
func (f *Forwarder) DecodedHeader() any {
	return &struct {
		radius float32
		any
		search any
	}{f.radius, f.approach.DecodedHeader(), f.search.DecodedHeader()}
}

// Expire implements [geo.Forwarder].
func (f *Forwarder) Expire(now routing.Time) {
	f.approach.Expire(now)
	f.search.Expire(now)
}

// Tables implements [geo.Forwarder].
func (f *Forwarder) Tables(self *neighbor.Node, neighbors *neighbor.Table) []routing.Table {
	return append(f.approach.Tables(self, neighbors), f.search.Tables()...)
}
