package gpsr

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/preset"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// wasHeld is the flag that GFG leaves free. With it, the count of a packet's waits follows the header.
const wasHeld = 1 << 2

// mobile adds to GFG what the paper does not have: the options hold and fresh-links.
type mobile struct {
	geo.Forwarder
	hold  routing.Time
	speed float64

	waits uint8 // of the packet in hand
}

func (m *mobile) Next(hop *geo.Hop) (routing.Address, routing.Reason) {
	flags := &hop.Header.Flags
	if *flags&wasHeld == 0 {
		m.waits = 0
	}
	if *flags&^wasHeld == 0 && m.speed > 0 {
		if next := m.freshNeighbor(hop); next != routing.Nobody {
			return next, ""
		}
	}
	*flags &^= wasHeld
	next, reason := m.Forwarder.Next(hop)
	if wait := preset.Wait(m.hold, m.waits); next == routing.Nobody && wait > 0 {
		*flags, hop.Delay, reason = 0, wait, ""
		m.waits++
	}
	if m.waits > 0 {
		*flags |= wasHeld
	}
	return next, reason
}

// freshNeighbor is the greedy choice among the links that must still hold. The longest that
// the node has stands for the range. Each choice is closer to the target, so none makes a loop.
func (m *mobile) freshNeighbor(hop *geo.Hop) routing.Address {
	here, nodes, longest := hop.Self.Position.XY(), hop.Neighbors.Nodes(), 0.0
	for i := range nodes {
		longest = max(longest, geom.Distance(here, nodes[i].Position.XY()))
	}
	next, nearest := routing.Nobody, geom.NewNearest(&hop.Header.Target, &hop.Self.Position)
	for i := range nodes {
		drift := float64(m.speed * (hop.Now - hop.Neighbors.HeardAt(i)).Seconds())
		if nodes[i].Address == hop.Header.Destination {
			return hop.Header.Destination
		} else if geom.Distance(here, nodes[i].Position.XY())+drift <= longest && nearest.Offer(&nodes[i].Position) {
			next = nodes[i].Address
		}
	}
	return next
}

func (m *mobile) Read(r *wire.Reader, flags uint8) {
	m.Forwarder.Read(r, flags&^wasHeld)
	if flags&wasHeld != 0 {
		if m.waits = r.Uint8(); m.hold == 0 {
			r.Fail()
		}
	}
}

func (m *mobile) Write(w *wire.Writer, flags uint8) {
	if m.Forwarder.Write(w, flags&^wasHeld); flags&wasHeld != 0 {
		w.Uint8(m.waits)
	}
}

func (m *mobile) DecodedHeader() any {
	return &struct {
		any
		waits uint8
	}{m.Forwarder.DecodedHeader(), m.waits}
}
