package geo

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// HopLimit ends a packet that nothing else does. It is as high as the header can
// count, since a sound route round the edge of a large network is thousands of
// hops long.
const HopLimit = math.MaxUint16

type core struct {
	forwarder  Forwarder
	extension  BeaconExtension // or nil
	flooder    Flooder         // or nil
	controller Controller      // or nil
	dimensions int
	// piggyback says that sent data stands in for beacons.
	piggyback bool
	waiting   []waiting
	beacons   neighbor.Timer
	alarm     routing.Time
	hop       Hop

	out     *routing.Actions
	payload routing.Payload

	// These are fields because a local would escape to the heap through forwarder.
	reader wire.Reader
	writer wire.Writer
}

// New returns the core of one node, which uses at most that many coordinates of
// each position. The protocol must have declared [Options].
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
		c.locate(ev)
		c.beacons.Start(ev.Now)
		c.setAlarm(c.beacons.Next())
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
	return append(append([]routing.Table{c.hop.Neighbors.Show()}, c.forwarder.Tables(&c.hop.Self, &c.hop.Neighbors)...), c.showWaiting())
}

// Gauges implements [gauge.Source].
func (c *core) Gauges() []gauge.Gauge {
	if _, is := c.forwarder.(Sized); !is {
		return nil
	}
	return []gauge.Gauge{gauge.TableBytes(func(c *core) int { return c.forwarder.(Sized).TableBytes() })}
}

func (c *core) locate(ev *routing.Event) {
	c.hop.Now, c.hop.Self.Position = ev.Now, geom.Round(&ev.Position, c.dimensions)
}

func (c *core) wake(ev *routing.Event) {
	c.locate(ev)
	c.forwarder.Expire(ev.Now)
	if c.beacons.Fire(ev.Now) {
		beacon := Header{Kind: Beacon, Sender: c.hop.Self.Position}
		c.writer.Reset()
		if beacon.Write(&c.writer); c.extension != nil {
			c.extension.WriteBeacon(&c.writer, &c.hop)
		}
		c.out.Send(routing.Everyone, c.writer.Bytes(), routing.Payload{})
	}
	// A neighbour first heard after this cannot expire before the beacon is due.
	next := min(c.hop.Neighbors.Expire(ev.Now), c.resume())
	if c.controller != nil {
		next = min(next, c.controller.Tick(&c.hop))
	}
	c.setAlarm(min(c.beacons.Next(), next))
}

func (c *core) setAlarm(at routing.Time) {
	c.alarm = at
	c.out.WakeAt(at)
}

func (c *core) originate(ev *routing.Event) {
	to := &ev.Destination
	if !to.Position.Known() && to.Address != c.hop.Self.Address {
		c.out.Drop(ev.Payload, routing.NoRoute)
		return
	}
	c.locate(ev)
	c.hop.Header = Header{Kind: Data, Destination: to.Address, Target: geom.Round(&to.Position, c.dimensions)}
	c.hop.From, c.hop.Failed, c.hop.Origin = routing.Nobody, routing.Nobody, to
	c.forward(ev.Payload)
	c.hop.Origin = nil
}

func (c *core) hear(ev *routing.Event) {
	if !c.read(ev.Header) || !c.fits(ev) {
		c.out.Reject(ev)
		return
	}
	c.locate(ev)
	c.hop.Neighbors.Hear(&neighbor.Node{Address: ev.Peer, Position: c.hop.Header.Sender}, &c.hop.Self.Position, ev.Now)
	if c.hop.Header.Kind == Beacon && c.extension != nil && c.hop.Neighbors.Find(ev.Peer) != nil {
		c.extension.KeepBeacon(ev.Peer, &c.hop)
	}
	if c.hop.Header.Kind == Control && ev.Cast == routing.Unicast {
		c.hop.From = ev.Peer
		c.controller.TakeControl(&c.hop)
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
	switch c.hop.Header.Read(&c.reader, c.dimensions); {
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

// fits reports whether another node could have sent the header just read in the
// way that it arrived.
func (c *core) fits(ev *routing.Event) bool {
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
		// Only now is it certain that the frame, with our position, was on the air.
		if c.beacons.Reset(ev.Now); c.beacons.Next() < c.alarm {
			c.setAlarm(c.beacons.Next())
		}
	case ev.Result == routing.Unacknowledged:
		c.hop.Neighbors.Remove(ev.Peer)
		if !ev.Payload.Present() || !c.read(ev.Header) || c.hop.Header.Kind != Data {
			c.out.Drop(ev.Payload, routing.LinkFailed)
			return
		}
		c.locate(ev)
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
	c.payload, c.hop.Length, c.hop.Delay = payload, payload.Length, 0
	next, reason := c.forwarder.Next(&c.hop)
	if next == routing.Nobody && reason != "" {
		c.out.Drop(payload, reason)
		return
	}
	if c.write(); c.hop.Delay > 0 {
		c.putOff(next, payload)
	} else {
		c.out.Send(next, c.writer.Bytes(), payload)
	}
}

// write makes the header with which the packet in hand leaves.
func (c *core) write() {
	header := &c.hop.Header
	header.Hops++
	header.Sender = c.hop.Self.Position
	c.writer.Reset()
	header.Write(&c.writer)
	c.forwarder.Write(&c.writer, header.Flags)
	header.Hops--
}
