// Package zone is the first phase of Patnaik's algorithms ("Routing Protocols for Ad Hoc Networks with
// Uncertainty in the Position of the Destination", section 2.6). A source knows only the uncertainty zone, a
// circle that contains the destination. The packet goes towards the centre by greedy-face-greedy (GFG)
// forwarding. At the entry node, which is the first node in the zone, a [Search] takes over.
//
// GFG may tour the face around the centre without reaching a node in the zone, a case that the thesis does not
// cover. The zone then grows until it contains the node where that tour ended.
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

// NotInZone is the loss reason of a search that did not find the destination.
const NotInZone routing.Reason = "not-in-zone"

// Searching is the flag of a header in the second phase. It is never set together with the flags of GFG.
const Searching uint8 = 1 << 2

const (
	radiusSize = 4
	// maxRadius is larger than any network, and small enough that a float32 can hold it with a margin added.
	maxRadius = 1e30
)

// Zone is an uncertainty zone.
type Zone struct {
	Centre geom.XY
	Radius float32
}

// Contains reports whether a point is inside the zone or on its boundary.
func (z Zone) Contains(p geom.XY) bool { return geom.Distance(z.Centre, p) <= float64(z.Radius) }

// Search is the second phase. Its methods match those of a [geo.Forwarder].
type Search interface {
	// Begin starts the search at the entry node. The destination is not a neighbour of that node.
	Begin(hop *geo.Hop, z Zone) (routing.Address, routing.Reason)
	Next(hop *geo.Hop, z Zone) (routing.Address, routing.Reason)
	Read(r *wire.Reader)
	Write(w *wire.Writer)
	DecodedHeader() any
	Expire(now routing.Time)
	Tables() []routing.Table
}

// Options returns a protocol's own options, followed by the options that [New] and [geo.New] read.
func Options(own ...routing.Option) []routing.Option {
	return append(append(own,
		routing.Option{Name: "radius", Type: routing.Float, Unit: "metres", Default: "0", Max: 1e9,
			Help: "minimum uncertainty radius"},
		routing.Option{Name: "top-speed", Type: routing.Float, Unit: "m/s", Default: "20", Max: 1e5,
			Help: "the uncertainty radius is this speed times the position's age; compare uses the scenario's top speed"},
	), geo.Options()...)
}

// Traits returns the traits of a protocol whose search adds searchSize bytes to a header.
func Traits(options routing.Values, searchSize int) routing.Traits {
	return geo.Traits(options, 2, radiusSize+max(gfg.MaxSize, searchSize))
}

// Forwarder is a [geo.Forwarder].
type Forwarder struct {
	firstPhase          *gfg.Forwarder
	search              Search
	minRadius, topSpeed float64
	// radius is the uncertainty radius of the current packet.
	radius float32
}

// New returns the forwarder of one node.
func New(config routing.Config, search Search) *Forwarder {
	return &Forwarder{firstPhase: gfg.New(config, face.Gabriel), search: search,
		minRadius: config.Options.Float("radius"), topSpeed: config.Options.Float("top-speed")}
}

// Next implements [geo.Forwarder].
func (f *Forwarder) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	z, here := Zone{hop.Header.Target.XY(), f.radius}, hop.Self.Position.XY()
	if to := hop.Origin; to != nil {
		z.Radius = roundedUp(max(f.minRadius, to.Radius+float64(f.topSpeed*to.Age.Seconds())), z.Centre)
		f.radius = z.Radius
	}
	if hop.Header.Flags == Searching {
		return f.search.Next(hop, z)
	}
	if z.Radius == 0 || hop.DestinationIsNeighbor() || !z.Contains(here) {
		next, reason := f.firstPhase.Next(hop)
		if reason != routing.Unreachable || z.Radius == 0 {
			return next, reason
		}
		z.Radius = roundedUp(geom.Distance(z.Centre, here), z.Centre)
		f.radius = z.Radius
	}
	hop.Header.Flags = Searching
	return f.search.Begin(hop, z)
}

// roundedUp enlarges a radius enough to cover the rounding of the centre and of the destination's position.
func roundedUp(radius float64, centre geom.XY) float32 {
	if !(radius > 0) {
		return 0
	}
	magnitude := radius + math.Abs(float64(centre[0])) + math.Abs(float64(centre[1]))
	return float32(min(radius+float64(0x1p-21*magnitude), maxRadius))
}

// Read implements [geo.Forwarder].
func (f *Forwarder) Read(r *wire.Reader, flags uint8) {
	f.radius = r.Float32()
	if f.radius < 0 || f.radius > maxRadius {
		r.Fail()
	}
	if flags == Searching {
		f.search.Read(r)
	} else {
		f.firstPhase.Read(r, flags)
	}
}

// Write implements [geo.Forwarder].
func (f *Forwarder) Write(w *wire.Writer, flags uint8) {
	w.Float32(f.radius)
	if flags == Searching {
		f.search.Write(w)
	} else {
		f.firstPhase.Write(w, flags)
	}
}

// DecodedHeader implements [geo.Forwarder].
func (f *Forwarder) DecodedHeader() any {
	return &struct {
		radius float32
		any
		search any
	}{f.radius, f.firstPhase.DecodedHeader(), f.search.DecodedHeader()}
}

// Expire implements [geo.Forwarder].
func (f *Forwarder) Expire(now routing.Time) {
	f.firstPhase.Expire(now)
	f.search.Expire(now)
}

// Tables implements [geo.Forwarder].
func (f *Forwarder) Tables(self *neighbor.Node, neighbors *neighbor.Table) []routing.Table {
	return append(f.firstPhase.Tables(self, neighbors), f.search.Tables()...)
}
