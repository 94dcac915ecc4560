package geo

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// HopLimit is the number of transmissions after which a packet is dropped. It is the largest that the header
// can hold, because a valid route round the boundary of a large network is thousands of hops long.
const HopLimit = math.MaxUint16

type core struct {
	forwarder  Forwarder
	extension  BeaconExtension // or nil
	flooder    Flooder         // or nil
	controller Controller      // or nil
	dimensions int
	// piggyback says that data frames replace beacons, because both carry the sender's position.
	piggyback bool
	delayed   []delayedPacket
	beacons   neighbor.Timer
	nextWake  routing.Time
	hop       Hop

	out     *routing.Actions
	payload routing.Payload

	// These are fields because a local would escape to the heap through forwarder.
	reader wire.Reader
	writer wire.Writer
}

// New returns the core of one node. The core uses at most the given number of dimensions of each position. The
// protocol must have declared [Options].
func New(config routing.Config, dimensions int, forwarder Forwarder) routing.Core {
	period := config.Options.Duration("hello")
	c := &core{
		forwarder:  forwarder,
		dimensions: dimensions,
		beacons:    neighbor.NewTimer(period, config.Rand()),
		hop: Hop{
			Self:      neighbor.Node{Address: config.Address},
			Neighbors: neighbor.NewTable(neighbor.Timeout(period, config.Options.Int("misses"))),
		},
	}
	c.hop.core = c
	c.extension, _ = forwarder.(BeaconExtension)
	c.flooder, _ = forwarder.(Flooder)
	c.controller, _ = forwarder.(Controller)
	c.piggyback = config.Options.Bool("overhear") && config.Link.Promiscuous && c.extension == nil
	return c
}

func (c *core) Handle(ev *routing.Event, out *routing.Actions) {
	c.out = out
	switch ev.Kind {
	case routing.Start:
		c.setTimeAndPosition(ev)
		c.beacons.Start(ev.Now)
		c.setWake(c.beacons.Next())
	case routing.Wake:
		c.wake(ev)
	case routing.Originate:
		c.originate(ev)
	case routing.Heard:
		c.hear(ev)
	case routing.Transmitted:
		c.transmitted(ev)
	}
}

func (c *core) Tables() []routing.Table {
	tables := []routing.Table{c.hop.Neighbors.Show()}
	tables = append(tables, c.forwarder.Tables(&c.hop.Self, &c.hop.Neighbors)...)
	return append(tables, c.showDelayed())
}

// Gauges implements [gauge.Source].
func (c *core) Gauges() []gauge.Gauge {
	if _, is := c.forwarder.(TableSizer); !is {
		return nil
	}
	return []gauge.Gauge{gauge.TableBytes(func(c *core) int { return c.forwarder.(TableSizer).TableBytes() })}
}

func (c *core) setTimeAndPosition(ev *routing.Event) {
	c.hop.Now, c.hop.Self.Position = ev.Now, geom.Round(&ev.Position, c.dimensions)
}

func (c *core) wake(ev *routing.Event) {
	c.setTimeAndPosition(ev)
	c.forwarder.Expire(ev.Now)
	if c.beacons.Fire(ev.Now) {
		beacon := Header{Kind: Beacon, Sender: c.hop.Self.Position}
		c.writer.Reset()
		beacon.Write(&c.writer)
		if c.extension != nil {
			c.extension.WriteBeacon(&c.writer, &c.hop)
		}
		c.out.Send(routing.Everyone, c.writer.Bytes(), routing.Payload{})
	}
	// A neighbour that is first heard after this wake-up cannot expire before the next beacon is due.
	nextExpiry := c.hop.Neighbors.Expire(ev.Now)
	nextRelease := c.releaseDue()
	next := min(nextExpiry, nextRelease)
	if c.controller != nil {
		next = min(next, c.controller.Tick(&c.hop))
	}
	c.setWake(min(c.beacons.Next(), next))
}

func (c *core) setWake(at routing.Time) {
	c.nextWake = at
	c.out.WakeAt(at)
}

func (c *core) originate(ev *routing.Event) {
	to := &ev.Destination
	if !to.Position.Known() && to.Address != c.hop.Self.Address {
		c.out.Drop(ev.Payload, routing.NoRoute)
		return
	}
	c.setTimeAndPosition(ev)
	c.hop.Header = Header{Kind: Data, Destination: to.Address, Target: geom.Round(&to.Position, c.dimensions)}
	c.hop.From, c.hop.Failed, c.hop.Origin = routing.Nobody, routing.Nobody, to
	c.forward(ev.Payload)
	c.hop.Origin = nil
}

func (c *core) hear(ev *routing.Event) {
	if !c.read(ev.Header) || !c.isValidArrival(ev) {
		c.out.Reject(ev)
		return
	}
	c.setTimeAndPosition(ev)
	c.hop.Neighbors.Hear(&neighbor.Node{Address: ev.Peer, Position: c.hop.Header.Sender}, &c.hop.Self.Position, ev.Now)
	if c.hop.Header.Kind == Beacon && c.extension != nil && c.hop.Neighbors.Find(ev.Peer) != nil {
		c.extension.StoreBeacon(ev.Peer, &c.hop)
	}
	if c.hop.Header.Kind == Control && ev.Cast == routing.Unicast {
		c.hop.From = ev.Peer
		c.controller.HandleControl(&c.hop)
	}
	if c.hop.Header.Kind != Data || ev.Cast == routing.Overheard {
		c.out.Discard(ev.Payload)
		return
	}
	c.hop.From, c.hop.Failed = ev.Peer, routing.Nobody
	c.forward(ev.Payload)
}

func (c *core) read(header []byte) bool {
	c.reader = wire.NewReader(header)
	c.hop.Header.Read(&c.reader, c.dimensions)
	switch {
	case c.hop.Header.Kind == Data:
		c.forwarder.Read(&c.reader, c.hop.Header.Flags)
	case c.hop.Header.Kind == Control && c.controller == nil:
		return false
	case c.hop.Header.Kind == Control:
		c.controller.ReadControl(&c.reader)
	case c.extension != nil:
		c.extension.ReadBeacon(&c.reader)
	}
	return c.reader.Done()
}

// isValidArrival reports whether the header just read agrees with the event's sender, cast and payload.
func (c *core) isValidArrival(ev *routing.Event) bool {
	switch {
	case !ev.Peer.IsNode() || ev.Peer == c.hop.Self.Address:
		return false
	case c.hop.Header.Kind == Beacon:
		return ev.Cast == routing.Broadcast && !ev.Payload.Present()
	case c.hop.Header.Kind == Control:
		return ev.Cast != routing.Broadcast && !ev.Payload.Present()
	case ev.Cast == routing.Broadcast && (c.flooder == nil || !c.flooder.Floods(c.hop.Header.Flags)):
		return false
	}
	return ev.Cast == routing.Overheard || ev.Payload.Present()
}

func (c *core) transmitted(ev *routing.Event) {
	switch {
	case ev.Result == routing.Acknowledged && c.piggyback:
		// Only an acknowledgement proves that the frame, which carries this node's position, was transmitted.
		c.beacons.Reset(ev.Now)
		if c.beacons.Next() < c.nextWake {
			c.setWake(c.beacons.Next())
		}
	case ev.Result == routing.Unacknowledged:
		c.hop.Neighbors.Remove(ev.Peer)
		if !ev.Payload.Present() || !c.read(ev.Header) || c.hop.Header.Kind != Data {
			c.out.Drop(ev.Payload, routing.LinkFailed)
			return
		}
		c.setTimeAndPosition(ev)
		c.hop.From, c.hop.Failed = routing.Nobody, ev.Peer
		c.forward(ev.Payload)
	}
}

func (c *core) forward(payload routing.Payload) {
	header := &c.hop.Header
	switch {
	case header.Destination == c.hop.Self.Address:
		c.out.Deliver(payload)
		return
	case header.Hops == HopLimit:
		c.out.Drop(payload, routing.HopLimit)
		return
	}
	c.payload, c.hop.Length = payload, payload.Length
	c.hop.Delay = 0
	next, reason := c.forwarder.Next(&c.hop)
	if next == routing.Nobody && reason != "" {
		c.out.Drop(payload, reason)
		return
	}
	c.write()
	if c.hop.Delay > 0 {
		c.delay(next, payload)
	} else {
		c.out.Send(next, c.writer.Bytes(), payload)
	}
}

// write encodes the outgoing header of the current packet, which counts one more hop.
func (c *core) write() {
	header := &c.hop.Header
	header.Hops++
	header.Sender = c.hop.Self.Position
	c.writer.Reset()
	header.Write(&c.writer)
	c.forwarder.Write(&c.writer, header.Flags)
	header.Hops--
}
