package geoflood

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

const (
	maxSeen = 16384
	// maxRelays is twice the number of relays that a node usually needs. If a node needs more, all its
	// neighbours relay.
	maxRelays = 16
	maxSize   = 6 + 4 + 1 + 4*maxRelays
	// allRelay replaces the number of relays in a header if all receivers relay.
	allRelay = 0xff
)

// flood is a node's [zone.Search].
type flood struct {
	subset, extend, unicast bool
	radioRange              float64
	jitter                  routing.Time
	random                  *rand.Rand
	lastNumber              uint16
	twoHop                  *geo.TwoHop
	seen                    cache.Map[floodID, struct{}]

	header // of the current packet
}

// floodID identifies a flood by its entry node and that node's sequence number.
type floodID struct {
	entry  routing.Address
	number uint16
}

type header struct {
	id floodID
	// margin is how far beyond the zone the flood goes.
	margin float32
	// If all is set, every receiver forwards the packet. Otherwise only the listed relays do.
	all    bool
	relays []routing.Address
}

func newFlood(config routing.Config) *flood {
	options := config.Options
	// The flood needs a separate random stream, since the core uses config.Rand() too.
	config.Seed++
	f := &flood{
		subset: options.Choice("relays") == "subset", extend: options.Bool("extend"), unicast: options.Choice("send") == "unicast",
		radioRange: options.Float("range"), jitter: options.Duration("jitter"), random: config.Rand(),
		seen: cache.New[floodID, struct{}](maxSeen, max(10*time.Second, 1000*config.Link.FrameTime, 100*options.Duration("jitter"))),
	}
	f.lastNumber = uint16(f.random.Uint32())
	f.twoHop = geo.NewTwoHop(2, 0)
	if f.subset {
		f.twoHop = geo.NewTwoHop(2, config.Link.MaxFrame-geo.BeaconSize(2))
	}
	return f
}

// Begin implements [zone.Search].
func (f *flood) Begin(hop *geo.Hop, z zone.Zone) (routing.Address, routing.Reason) {
	f.lastNumber++
	f.id = floodID{hop.Self.Address, f.lastNumber}
	switch {
	case !f.extend:
		f.margin = 0
	case f.radioRange > 0:
		f.margin = float32(f.radioRange)
	default:
		f.margin = float32(min(longestLink(f.twoHop, hop), 1e9))
	}
	f.seen.Add(f.id, hop.Now)
	return f.forwardToRelays(hop, z)
}

// Next implements [zone.Search].
func (f *flood) Next(hop *geo.Hop, z zone.Zone) (routing.Address, routing.Reason) {
	if hop.Failed != routing.Nobody && hop.Failed != hop.Header.Destination {
		return routing.Nobody, routing.LinkFailed
	}
	if hop.Failed == routing.Nobody {
		if !f.all && !slices.Contains(f.relays, hop.Self.Address) {
			return routing.Nobody, zone.NotInZone
		}
		isNew := f.seen.Add(f.id, hop.Now)
		if !isNew {
			return routing.Nobody, zone.NotInZone
		}
	}
	if hop.DestinationIsNeighbor() {
		f.all, f.relays = true, f.relays[:0]
		return hop.Header.Destination, ""
	}
	next, reason := f.forwardToRelays(hop, z)
	if next == routing.Everyone {
		// Without jitter, all the receivers of a broadcast would rebroadcast at the same time.
		hop.Delay = routing.Time(f.random.Int64N(int64(f.jitter) + 1))
	}
	return next, reason
}

func (f *flood) forwardToRelays(hop *geo.Hop, z zone.Zone) (routing.Address, routing.Reason) {
	z.Radius += f.margin
	if !z.Contains(hop.Self.Position.XY()) {
		return routing.Nobody, zone.NotInZone
	}
	relays := f.relays[:0]
	if f.subset {
		relays = chooseRelays(relays, f.twoHop, hop, z)
	} else {
		for _, n := range hop.Neighbors.Nodes() {
			relays = append(relays, n.Address)
		}
	}
	f.relays = relays
	f.all = f.unicast || !f.subset || len(relays) > maxRelays
	switch {
	case len(relays) == 0:
		return routing.Nobody, zone.NotInZone
	case !f.unicast:
		return routing.Everyone, ""
	}
	for _, relay := range relays[1:] {
		hop.SendCopy(relay)
	}
	return relays[0], ""
}

// Write implements [zone.Search].
func (f *flood) Write(w *wire.Writer) {
	w.Address(f.id.entry)
	w.Uint16(f.id.number)
	w.Float32(f.margin)
	if f.all {
		w.Uint8(allRelay)
		return
	}
	w.Uint8(uint8(len(f.relays)))
	for _, relay := range f.relays {
		w.Address(relay)
	}
}

// Read implements [zone.Search].
func (f *flood) Read(r *wire.Reader) {
	f.header = header{id: floodID{r.Address(), r.Uint16()}, margin: r.Float32(), relays: f.relays[:0]}
	count := r.Uint8()
	f.all = count == allRelay
	if f.margin < 0 || f.margin > 1e9 || count > maxRelays && !f.all {
		r.Fail()
	}
	for ; count > 0 && !f.all && r.OK(); count-- {
		f.relays = append(f.relays, r.Address())
	}
}

// Expire implements [zone.Search].
func (f *flood) Expire(now routing.Time) { f.seen.Expire(now) }

// Tables implements [zone.Search].
func (f *flood) Tables() []routing.Table {
	return []routing.Table{f.twoHop.Show(),
		f.seen.Show("floods seen", []string{"entry node", "sequence number"}, func(id floodID, _ struct{}) []any { return []any{id.entry, id.number} })}
}

// DecodedHeader implements [zone.Search].
func (f *flood) DecodedHeader() any { return &f.header }
