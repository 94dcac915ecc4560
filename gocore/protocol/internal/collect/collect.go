// Package collect holds what directed diffusion, GRAB and RCDR share: the sink's periodic floods of its
// interest, and its monitoring of the sources.
package collect

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Options returns the options that [New] reads, followed by the protocol's own.
func Options(own ...routing.Option) []routing.Option {
	return append([]routing.Option{routing.SinkOption(), {
		Name: "refresh", Type: routing.Duration, Default: "10s", FrameTimes: 2400, Min: 0.5, Max: 86400,
		Help: "the longest time between the sink's floods of its interest",
	}}, own...)
}

// Flood identifies one of the sink's interest floods. Headers carry it in a field named wave.
type Flood struct {
	// Number is the sink's clock in milliseconds, so that it keeps increasing after a restart.
	Number   uint32
	Interest string
}

// Write appends the flood to a header.
func (f *Flood) Write(to *wire.Writer) {
	to.Uint32(f.Number)
	to.Uint8(uint8(len(f.Interest)))
	to.Append([]byte(f.Interest))
}

// Read decodes a flood that Write encoded.
func (f *Flood) Read(r *wire.Reader) {
	f.Number = r.Uint32()
	f.Interest = string(r.Take(int(r.Uint8())))
	if len(f.Interest) > routing.MaxInterest {
		r.Fail()
	}
}

// PacketID names a packet.
type PacketID struct {
	Source   routing.Address
	Sequence uint16
}

const maxSeen, maxSources = 16384, 1024

// Node is the part of a core that tracks the interest floods. At the sink, it starts them.
type Node struct {
	Self, Sink routing.Address
	Refresh    routing.Time
	// Flood is the latest flood.
	Flood Flood
	// Seen is the protocol's duplicate cache.
	Seen cache.Map[PacketID, uint8]

	heardAt, due routing.Time
	hasFlood     bool
	sequence     uint16
	sources      []source
}

// source is the sink's record of one source.
type source struct {
	PacketID
	heard, interval routing.Time
}

// New returns a Node for a protocol that has declared [Options].
func New(config routing.Config, random *rand.Rand) Node {
	return Node{
		Self: config.Address, Refresh: config.Options.Duration("refresh"), due: routing.Never, sequence: uint16(random.Uint32()),
		Seen: cache.New[PacketID, uint8](maxSeen, max(10*time.Second, 1000*config.Link.FrameTime)),
	}
}

// IsSink reports whether this node is the sink. It is valid after the Start event.
func (n *Node) IsSink() bool { return n.Self == n.Sink }

// IsCurrent reports whether the latest flood is recent enough to route by.
func (n *Node) IsCurrent(now routing.Time) bool { return n.hasFlood && now-n.heardAt < 3*n.Refresh }

// Handle processes the events that all these protocols treat alike. If the event originates a packet that the
// protocol must send, Handle returns the packet's new identifier and true.
func (n *Node) Handle(ev *routing.Event, out *routing.Actions) (id PacketID, mustSend bool) {
	switch ev.Kind {
	case routing.Start:
		n.Sink = ev.Destination.Address
		if n.IsSink() {
			n.due = ev.Now + n.Refresh/100
		}
	case routing.SetInterest:
		n.setFlood(Flood{n.Flood.Number, string(ev.Header)}, out)
		n.due = min(n.due, ev.Now+time.Millisecond)
	case routing.Wake:
		n.Seen.Expire(ev.Now)
	case routing.Originate:
		switch {
		case ev.Destination.Address != n.Sink:
			out.Drop(ev.Payload, routing.NotForSink)
		case n.IsSink():
			out.Deliver(ev.Payload)
		default:
			n.sequence++
			return PacketID{n.Self, n.sequence}, true
		}
	}
	return PacketID{}, false
}

func (n *Node) setFlood(flood Flood, out *routing.Actions) {
	if flood.Interest != n.Flood.Interest {
		out.ReportInterest([]byte(flood.Interest))
	}
	n.Flood = flood
}

// Hear stores a received flood if it is new, and reports whether it was new.
func (n *Node) Hear(flood Flood, now routing.Time, out *routing.Actions) bool {
	if age := int32(n.Flood.Number - flood.Number); n.IsSink() || n.hasFlood && (age == 0 || age > 0 && n.IsCurrent(now)) {
		return false
	}
	n.setFlood(flood, out)
	n.hasFlood, n.heardAt = true, now
	return true
}

// StartFloodIfDue reports whether the sink must flood now. If so, it numbers the new flood, and schedules the
// next one after gap.
func (n *Node) StartFloodIfDue(now, gap routing.Time) bool {
	if now < n.due {
		return false
	}
	n.Flood.Number = uint32(now / time.Millisecond)
	n.hasFlood, n.heardAt = true, now
	n.due = now + gap
	return true
}

// RecordArrival updates the sink's estimate of a source's packet interval. The sink calls it for each packet.
func (n *Node) RecordArrival(id PacketID, now routing.Time) {
	i := slices.IndexFunc(n.sources, func(s source) bool { return s.Source == id.Source })
	if i < 0 {
		if len(n.sources) < maxSources {
			n.sources = append(n.sources, source{PacketID: id, heard: now})
		}
		return
	}
	if s := &n.sources[i]; int16(id.Sequence-s.Sequence) > 0 {
		*s = source{id, now, (now - s.heard) / routing.Time(id.Sequence-s.Sequence)}
	}
}

// CheckSources schedules the next flood earlier if a source has been silent for 2.5 of its intervals. Call it
// at each wake-up, before StartFloodIfDue.
func (n *Node) CheckSources(now routing.Time) {
	n.sources = slices.DeleteFunc(n.sources, func(s source) bool {
		isSilent := s.interval > 0 && now-s.heard > s.interval*5/2
		if isSilent {
			n.due = min(n.due, max(now, n.heardAt+n.Refresh/10))
		}
		return isSilent || now-s.heard > 30*n.Refresh
	})
}

// Next returns the time of the next wake-up. The sink checks its sources forty times in a refresh period.
func (n *Node) Next(now routing.Time) routing.Time {
	step := n.Refresh / 2
	if len(n.sources) > 0 {
		step = n.Refresh / 40
	}
	return min(n.due, (now/step+1)*step)
}

// Tables returns the sources and the duplicate cache, for inspection.
func (n *Node) Tables() []routing.Table {
	sources := routing.Table{Name: "sources", Columns: []string{"address", "interval"}, Limit: maxSources}
	for _, s := range n.sources {
		sources.Add(s.Source, s.interval)
	}
	return []routing.Table{sources, n.Seen.Show("packets seen", []string{"source", "sequence"}, func(id PacketID, _ uint8) []any { return []any{id.Source, id.Sequence} })}
}
