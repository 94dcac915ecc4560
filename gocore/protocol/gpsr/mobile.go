package gpsr

import (
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/preset"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// wasHeld is the flag that GFG leaves free. If it is set, the number of times that the packet has waited
// follows the header.
const wasHeld = 1 << 2

// mobile adds two options to GFG that are not in the paper: hold and fresh-links.
type mobile struct {
	geo.Forwarder
	hold  routing.Time
	speed float64

	waits uint8 // of the current packet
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
		// The packet waits, and then starts again in greedy mode.
		*flags = 0
		hop.Delay, reason = wait, ""
		m.waits++
	}
	if m.waits > 0 {
		*flags |= wasHeld
	}
	return next, reason
}

// freshNeighbor makes the greedy choice among the neighbours that must still be in range. The node's longest
// link is the estimate of the range. Each choice is closer to the target, so these choices cannot form a loop.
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
		}
		isInRange := geom.Distance(here, nodes[i].Position.XY())+drift <= longest
		if isInRange && nearest.Offer(&nodes[i].Position) {
			next = nodes[i].Address
		}
	}
	return next
}

func (m *mobile) Read(r *wire.Reader, flags uint8) {
	m.Forwarder.Read(r, flags&^wasHeld)
	if flags&wasHeld != 0 {
		m.waits = r.Uint8()
		if m.hold == 0 {
			r.Fail()
		}
	}
}

func (m *mobile) Write(w *wire.Writer, flags uint8) {
	m.Forwarder.Write(w, flags&^wasHeld)
	if flags&wasHeld != 0 {
		w.Uint8(m.waits)
	}
}

func (m *mobile) DecodedHeader() any {
	return &struct {
		any
		waits uint8
	}{m.Forwarder.DecodedHeader(), m.waits}
}
