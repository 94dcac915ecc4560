// Package collect has what the simpler protocols with a sink share: the waves in which the sink
// floods its interest, and its watch over the sources.
package collect

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/cache"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Options returns those that [New] reads, and a protocol's own.
func Options(own ...routing.Option) []routing.Option {
	return append([]routing.Option{routing.SinkOption(), {
		Name: "refresh", Type: routing.Duration, Default: "10s", FrameTimes: 2400, Min: 0.5, Max: 86400,
		Help: "the longest time between the sink's floods of its interest",
	}}, own...)
}

// Wave is one of the sink's floods.
type Wave struct {
	// Number is the sink's own clock in milliseconds, so that it goes on after a restart.
	Number   uint32
	Interest string
}

// Write appends it.
func (w *Wave) Write(to *wire.Writer) {
	to.Uint32(w.Number)
	to.Uint8(uint8(len(w.Interest)))
	to.Append([]byte(w.Interest))
}

// Read takes what Write wrote.
func (w *Wave) Read(r *wire.Reader) {
	if w.Number, w.Interest = r.Uint32(), string(r.Take(int(r.Uint8()))); len(w.Interest) > routing.MaxInterest {
		r.Fail()
	}
}

// PacketID names a packet.
type PacketID struct {
	Source   routing.Address
	Sequence uint16
}

const maxSeen, maxSources = 16384, 1024

// Node is the part of a core that follows the waves, or at the sink makes them.
type Node struct {
	Self, Sink routing.Address
	Refresh    routing.Time
	// Wave is the latest.
	Wave Wave
	// Seen is for the protocol to know packets again.
	Seen cache.Map[PacketID, uint8]

	heardAt, due routing.Time
	hasWave      bool
	sequence     uint16
	sources      []source
}

// source is what the sink knows of one.
type source struct {
	PacketID
	heard, interval routing.Time
}

// New is for a protocol that has declared [Options].
func New(config routing.Config, random *rand.Rand) Node {
	return Node{
		Self: config.Address, Refresh: config.Options.Duration("refresh"), due: routing.Never, sequence: uint16(random.Uint32()),
		Seen: cache.New[PacketID, uint8](maxSeen, max(10*time.Second, 1000*config.Link.FrameTime)),
	}
}

// IsSink holds from the start on.
func (n *Node) IsSink() bool { return n.Self == n.Sink }

// IsCurrent reports whether the latest wave is recent enough to go by.
func (n *Node) IsCurrent(now routing.Time) bool { return n.hasWave && now-n.heardAt < 3*n.Refresh }

// Handle takes the events that all these protocols treat alike. For a packet that is to be sent, it returns a name.
func (n *Node) Handle(ev *routing.Event, out *routing.Actions) (id PacketID, isToSend bool) {
	switch ev.Kind {
	case routing.Start:
		if n.Sink = ev.Destination.Address; n.IsSink() {
			n.due = ev.Now + n.Refresh/100
		}
	case routing.SetInterest:
		n.take(Wave{n.Wave.Number, string(ev.Header)}, out)
		n.due = min(n.due, ev.Now+time.Millisecond)
	case routing.Wake:
		n.Seen.Expire(ev.Now)
	case routing.Originate:
		if ev.Destination.Address != n.Sink {
			out.Drop(ev.Payload, routing.NotForSink)
		} else if n.IsSink() {
			out.Deliver(ev.Payload)
		} else {
			n.sequence++
			return PacketID{n.Self, n.sequence}, true
		}
	}
	return PacketID{}, false
}

func (n *Node) take(wave Wave, out *routing.Actions) {
	if wave.Interest != n.Wave.Interest {
		out.ReportInterest([]byte(wave.Interest))
	}
	n.Wave = wave
}

// Hear takes a wave if it is news, and reports whether it was.
func (n *Node) Hear(wave Wave, now routing.Time, out *routing.Actions) bool {
	if age := int32(n.Wave.Number - wave.Number); n.IsSink() || n.hasWave && (age == 0 || age > 0 && n.IsCurrent(now)) {
		return false
	}
	n.take(wave, out)
	n.hasWave, n.heardAt = true, now
	return true
}

// Begins reports whether the sink is due to flood, and if so makes the wave. The next is due after a gap.
func (n *Node) Begins(now, gap routing.Time) bool {
	if now < n.due {
		return false
	}
	n.Wave.Number, n.hasWave, n.heardAt, n.due = uint32(now/time.Millisecond), true, now, now+gap
	return true
}

// Watch is for each packet that the sink gets. A source that misses two and a half of its intervals brings the next wave forward.
func (n *Node) Watch(id PacketID, now routing.Time) {
	i := slices.IndexFunc(n.sources, func(s source) bool { return s.Source == id.Source })
	if i < 0 && len(n.sources) < maxSources {
		n.sources = append(n.sources, source{PacketID: id, heard: now})
	} else if i >= 0 {
		if s := &n.sources[i]; int16(id.Sequence-s.Sequence) > 0 {
			*s = source{id, now, (now - s.heard) / routing.Time(id.Sequence-s.Sequence)}
		}
	}
}

// Tick is for each wake-up, before Begins.
func (n *Node) Tick(now routing.Time) {
	n.sources = slices.DeleteFunc(n.sources, func(s source) bool {
		isSilent := s.interval > 0 && now-s.heard > s.interval*5/2
		if isSilent {
			n.due = min(n.due, max(now, n.heardAt+n.Refresh/10))
		}
		return isSilent || now-s.heard > 30*n.Refresh
	})
}

// Next returns when the node wants to wake: the sink looks at its sources forty times in a refresh period.
func (n *Node) Next(now routing.Time) routing.Time {
	step := n.Refresh / 2
	if len(n.sources) > 0 {
		step = n.Refresh / 40
	}
	return min(n.due, (now/step+1)*step)
}

// Tables shows them.
func (n *Node) Tables() []routing.Table {
	sources := routing.Table{Name: "sources", Columns: []string{"address", "interval"}, Limit: maxSources}
	for _, s := range n.sources {
		sources.Add(s.Source, s.interval)
	}
	return []routing.Table{sources, n.Seen.Show("packets", []string{"source", "sequence"}, func(id PacketID, _ uint8) []any { return []any{id.Source, id.Sequence} })}
}
