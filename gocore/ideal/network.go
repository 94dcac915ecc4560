// Package ideal runs a protocol on ideal links, in pure Go: frames never
// collide, queues never fill, and a link is there or not. It is for tests, and
// for experiments about a protocol's routes and not its radio.
//
// It also enforces the contract of package routing. A core that panics, uses a
// payload that it does not hold or sends an oversized frame ends the run with
// an error.
package ideal

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
	"github.com/hopbridge/hopbridge/internal/trace"
)

// Config describes a network. Protocol and World are required.
type Config struct {
	Protocol routing.Spec
	World    World
	Seed     uint64
	// Delay is how long a frame takes over a link: 1 ms if zero.
	Delay routing.Time
	// Jitter adds up to this much to each frame's delay. One node's frames
	// still arrive in the order that it sent them.
	Jitter routing.Time
	// Loss is the chance that one node misses one transmission, be it a frame or
	// an acknowledgement. A unicast gets four tries, which take no extra time.
	Loss float64
	// Congestion is the chance that a node's own queue drops a frame.
	Congestion float64
	// MaxFrame is the most bytes of header and payload: 2,296 if zero.
	MaxFrame int
	// MaxMessage, if set, lets a core send this many bytes at once, in fragments.
	MaxMessage int
	// NoAcknowledgements makes the links like Ethernet's, with one try and no
	// transmit result, so that cores get theirs from software acknowledgements.
	NoAcknowledgements bool
	// Energy, if set, gives a node's remaining joules.
	Energy func(node int, at routing.Time) float64
	// Oracle, if set, answers in place of the world when a source needs a node's
	// position: it gives a point, and the radius around it in which the node is.
	Oracle func(node int, at routing.Time) (centre routing.Position, radius float64)
	// Observe, if set, sees each event with the core's answer.
	Observe func(node int, ev *routing.Event, actions []routing.Action)
	// Record, if set, gives the file in which to record a node for `hopbridge replay`, or ""
	// for none. Nodes may share one. [Network.Close] finishes it.
	Record func(node int) string
}

// Network is one run. Its methods take node numbers, which count from 0.
type Network struct {
	config Config
	traits routing.Traits
	link   linklayer.Link
	random *rand.Rand
	now    routing.Time
	queue  eventQueue
	nodes  []node
	ledger ledger
	totals Totals
	err    error
	// interest was set by the sink's application. It is kept when the sink restarts.
	interest string
	packets  uint64

	event   routing.Event
	actions routing.Actions
	arrived []*frame
	tables  worldTables
}

type node struct {
	core routing.Core // nil while the node is down
	// recorder is the core, if the node is being recorded.
	recorder *trace.Recorder
	// life counts starts and stops, to recognise a result that is meant for an earlier core.
	life      uint64
	wake      routing.Time
	lastFrame routing.Time
	interest  string
}

// Totals counts what all nodes together have sent and rejected.
type Totals struct {
	DataFrames    int // frames with a payload
	ControlFrames int // frames without
	Bytes         int // of headers and payloads
	Malformed     int // frames that a core could not read
}

// AddressOf returns a node's address.
func AddressOf(node int) routing.Address { return routing.Address(node + 1) }

// NodeOf returns the number of the node with an address.
func NodeOf(address routing.Address) int { return int(address) - 1 }

// New returns a network at time zero, with every node down.
func New(config Config) (*Network, error) {
	if config.World == nil || config.Protocol.Protocol.New == nil {
		return nil, errors.New("an ideal network needs both a Protocol and a World")
	}
	if config.Delay < 0 || config.Jitter < 0 {
		return nil, errors.New("an ideal network's Delay and Jitter cannot be negative")
	}
	config.Delay = cmp.Or(config.Delay, time.Millisecond)
	n := &Network{
		config: config,
		traits: config.Protocol.Traits(),
		link: linklayer.Link{
			Link:         routing.Link{MaxFrame: cmp.Or(config.MaxFrame, 2296), FrameTime: config.Delay + config.Jitter/2, Promiscuous: true},
			Acknowledged: !config.NoAcknowledgements, MaxMessage: config.MaxMessage,
		},
		random: rand.New(rand.NewPCG(config.Seed, 0)),
		nodes:  make([]node, config.World.Size()),
		ledger: ledger{held: map[uint64]ledgerEntry{}},
		tables: tablesOf(config.World),
	}
	if sink := config.Protocol.Sink(); sink > len(n.nodes) {
		return nil, fmt.Errorf("%v has node %d as its sink, and there are only %d: choose one of them", config.Protocol, sink, len(n.nodes))
	}
	for i := 0; n.traits.NeedsPosition && i < len(n.nodes); i++ {
		position := config.World.Position(i, 0)
		if err := position.Check(); err != nil {
			return nil, fmt.Errorf("%v routes by position, and node %d has no usable one: %w", config.Protocol, i, err)
		}
		if err := n.checkDimensions(position); err != nil {
			return nil, fmt.Errorf("node %d: %w", i, err)
		}
	}
	return n, nil
}

func (n *Network) checkDimensions(position routing.Position) error {
	if !n.traits.NeedsSameDimensions {
		return nil
	}
	if want := n.config.World.Position(0, 0).Dimensions; position.Dimensions != want {
		return fmt.Errorf("position %v has %d coordinates and node 0's has %d, and %v cannot mix dimensions: give every position the same number",
			position, position.Dimensions, want, n.config.Protocol)
	}
	return nil
}

// Now returns the simulated time.
func (n *Network) Now() routing.Time { return n.now }

// Totals returns the counts so far.
func (n *Network) Totals() Totals { return n.totals }

// Core returns a node's core, or nil if the node is down.
func (n *Network) Core(node int) routing.Core {
	if recorder := n.nodes[node].recorder; recorder != nil {
		return recorder.Core
	}
	return n.nodes[node].core
}

// StartAll starts every node that is down.
func (n *Network) StartAll() {
	for i := range n.nodes {
		n.Start(i)
	}
}

// Start gives a node that is down a new core.
func (n *Network) Start(node int) {
	self := &n.nodes[node]
	if self.core != nil || n.err != nil {
		return
	}
	defer n.recoverPanic(node)
	seed := n.config.Seed + self.life<<32
	self.core, n.err = linklayer.NewCore(n.config.Protocol, AddressOf(node), seed, n.link)
	n.record(node, seed)
	self.life++
	self.wake = routing.Never
	n.event = routing.Event{Kind: routing.Start}
	if n.traits.HasSink {
		n.event.Destination.Address = AddressOf(n.Sink())
	}
	n.handle(node)
	if n.interest != "" && node == n.Sink() {
		n.giveInterest()
	}
}

// Leave stops a node gracefully: its core is told, and may send last frames.
func (n *Network) Leave(node int) {
	n.event = routing.Event{Kind: routing.Stop}
	n.handle(node)
	n.Fail(node)
}

// Fail stops a node silently.
func (n *Network) Fail(node int) {
	n.stopRecording(node)
	n.nodes[node].core, n.nodes[node].interest = nil, ""
	n.nodes[node].life++
	n.ledger.dropAllAt(node)
}

// Send has a node's application send length bytes, now. The Packet shows what
// becomes of them as the network runs.
func (n *Network) Send(from int, to routing.Destination, length int) *Packet {
	return n.send(from, to, length, nil)
}

// Trace is SendTo for a packet that keeps its [Packet.Route].
func (n *Network) Trace(from, to, length int) *Packet {
	return n.send(from, routing.Destination{Address: AddressOf(to)}, length, &step{node: from})
}

func (n *Network) send(from int, to routing.Destination, length int, trail *step) *Packet {
	n.packets++
	packet := &Packet{Source: from, Length: length, Sent: n.now, trail: trail, number: n.packets}
	n.err = cmp.Or(n.err, n.checkSend(to, length))
	if n.err != nil {
		return packet
	}
	if n.nodes[from].core == nil {
		packet.Lost = routing.NodeDown
		return packet
	}
	if to.Kind == routing.ToNode {
		to.Position = routing.Position{}
		if target := NodeOf(to.Address); n.traits.NeedsOracle {
			if target >= len(n.nodes) {
				packet.Lost = routing.Unreachable
				return packet
			}
			to.Position = n.config.World.Position(target, n.now)
			if n.config.Oracle != nil {
				to.Position, to.Radius = n.config.Oracle(target, n.now)
			}
		}
	}
	n.event = routing.Event{Kind: routing.Originate, Destination: to, Payload: n.ledger.give(from, packetCopy{packet: packet, length: length, trail: trail})}
	n.handle(from)
	return packet
}

// SendTo is Send for a destination that is a node.
func (n *Network) SendTo(from, to, length int) *Packet {
	return n.Send(from, routing.Destination{Address: AddressOf(to)}, length)
}

func (n *Network) checkSend(to routing.Destination, length int) error {
	room := n.link.MaxPayload(n.traits)
	if length < 0 || length > room {
		return fmt.Errorf("a packet of %d bytes does not fit a frame: %v leaves room for %d", length, n.config.Protocol, room)
	}
	if err := linklayer.CheckDestination(n.config.Protocol.Protocol.Name, n.traits, &to); err != nil || to.Kind != routing.ToLocation {
		return err
	}
	return n.checkDimensions(to.Position)
}

// Inject makes a node hear any header, now, as if from the given address. With a
// positive length it comes with a payload, whose Packet is returned.
func (n *Network) Inject(node int, from routing.Address, cast routing.Cast, header []byte, length int) *Packet {
	var carried packetCopy
	if length > 0 {
		carried = packetCopy{packet: &Packet{Source: NodeOf(from), Length: length, Sent: n.now}, length: length}
	}
	carried.hold()
	n.hear(node, from, cast, header, carried)
	carried.end("")
	return carried.packet
}

// Run lets the given time pass. Its error is the first fault of a core, or the
// first bad argument to another method; after one, nothing more happens.
func (n *Network) Run(duration routing.Time) error {
	until := n.now + duration
	for sameMoment := 0; n.err == nil && n.queue.due(until); sameMoment++ {
		next := n.queue.pop()
		if next.at > n.now {
			n.now, sameMoment = next.at, 0
		}
		switch self := &n.nodes[next.node]; {
		case sameMoment > maxAtOneMoment*(len(n.nodes)+1):
			n.fault(next.node, errors.New("time stands still: the core keeps asking to wake up now"))
		case next.frame != nil:
			if len(n.nodes) >= largeNetwork {
				n.prefetch()
			}
			n.arrive(next.node, next.frame)
			n.arrived = append(n.arrived, next.frame)
		case self.wake == next.at:
			self.wake = routing.Never
			n.event = routing.Event{Kind: routing.Wake}
			n.handle(next.node)
		}
	}
	if n.err == nil {
		n.now = max(n.now, until)
	}
	return n.err
}

// A core with maxAtOneMoment events at one simulated time is in an endless loop.
const maxAtOneMoment = 100_000
