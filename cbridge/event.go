package cbridge

// #include "hopbridge.h"
import "C"

import (
	"cmp"
	"math"
	"unsafe"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
)

// readEvent checks an event and fills n.event from it. The core gets only the
// fields that the event's kind and the protocol's traits allow. hopbridge.h and
// package routing use the same numbers for kinds, casts and results.
func (n *node) readEvent(from *C.hb_event) *failure {
	ev := &n.event
	ev.Cast, ev.Result, ev.Peer, ev.Header, ev.Payload = 0, 0, 0, nil, routing.Payload{}
	if ev.Kind == routing.Originate || ev.Kind == routing.Start {
		ev.Destination = routing.Destination{}
	}
	ev.Kind = routing.EventKind(from.kind)
	var f *failure
	switch from.kind {
	case C.HB_STOP, C.HB_WAKE:
	case C.HB_START:
		f = n.readSink(from)
	case C.HB_SET_INTEREST:
		f = n.readInterest(from)
	case C.HB_ORIGINATE:
		f = n.readOriginate(from)
	case C.HB_HEARD:
		f = n.readHeard(from)
	case C.HB_TRANSMITTED:
		f = n.readTransmitted(from)
	default:
		f = badArgument("%d is no kind of event: use HB_START to HB_SET_INTEREST", from.kind)
	}
	if f != nil {
		return f
	}
	if n.traits.NeedsPosition {
		if err := readPosition(&ev.Position, &from.position); err != nil {
			return badArgument("%v routes by position, so set the node's position in every event: %v", n.spec, err)
		}
	}
	if n.traits.NeedsEnergy {
		ev.Energy = float64(from.energy)
		if math.IsNaN(ev.Energy) {
			return badArgument("the energy is not a number: give joules, or INFINITY without a battery")
		}
	}
	ev.Now = routing.Time(from.now)
	return nil
}

func readPosition(to *routing.Position, from *C.hb_position) error {
	*to = routing.Position{Dimensions: int(from.dimensions)}
	for i := range min(from.dimensions, routing.MaxDimensions) {
		to.Coord[i] = float64(from.coord[i])
	}
	return to.Check()
}

func (n *node) readSink(from *C.hb_event) *failure {
	if !n.traits.HasSink {
		return nil
	}
	n.sink = cmp.Or(routing.Address(from.destination.address), routing.Address(n.spec.Sink()), 1)
	if !n.sink.IsNode() {
		return badArgument("no node has the address %#x: set destination.address to the sink's", from.destination.address)
	}
	n.event.Destination.Address = n.sink
	return nil
}

func (n *node) readInterest(from *C.hb_event) *failure {
	if err := linklayer.CheckInterest(n.spec.Protocol.Name, n.traits, int(from.header_length)); err != nil {
		return badArgument("%v", err)
	}
	if n.address != n.sink {
		return badArgument("node %v is not the sink: set the interest at node %v", n.address, n.sink)
	}
	return n.readHeader(from)
}

func (n *node) readOriginate(from *C.hb_event) *failure {
	if from.payload == 0 {
		return badArgument("HB_ORIGINATE has no payload: give it a handle other than 0")
	}
	to := &n.event.Destination
	to.Kind = routing.DestinationKind(min(from.destination.kind, math.MaxUint8))
	to.Address, to.Key = routing.Address(from.destination.address), uint32(from.destination.key)
	var positionErr error
	if to.Kind == routing.ToLocation || to.Kind == routing.ToNode && n.traits.NeedsOracle {
		positionErr = readPosition(&to.Position, &from.destination.position)
	}
	if err := linklayer.CheckDestination(n.spec.Protocol.Name, n.traits, to); err != nil {
		return badArgument("%v", err)
	}
	if positionErr != nil {
		return badArgument("%v needs the destination's position, so set it: %v", n.spec, positionErr)
	}
	return n.readPayload(from)
}

func (n *node) readHeard(from *C.hb_event) *failure {
	if from.cast > C.HB_OVERHEARD || from.cast == C.HB_OVERHEARD && !n.traits.Overhears {
		return badArgument("%v takes no frames of cast %d: use HB_UNICAST or HB_BROADCAST, and HB_OVERHEARD only with HB_OVERHEARS",
			n.spec, from.cast)
	}
	n.event.Cast = routing.Cast(from.cast)
	return n.readFrame(from)
}

func (n *node) readTransmitted(from *C.hb_event) *failure {
	switch {
	case from.result > C.HB_CONGESTED:
		return badArgument("%d is no transmit result: use HB_ACKNOWLEDGED, HB_UNACKNOWLEDGED or HB_CONGESTED", from.result)
	case !n.link.Acknowledged && from.result != C.HB_CONGESTED:
		return badArgument("the node was made for a link without acknowledgements: set hb_config.acknowledged, or report only HB_CONGESTED")
	case from.payload != 0 && from.result != C.HB_UNACKNOWLEDGED:
		return badArgument("only HB_UNACKNOWLEDGED gives a payload back: set payload to 0")
	}
	n.event.Result = routing.Result(from.result)
	return n.readFrame(from)
}

func (n *node) readFrame(from *C.hb_event) *failure {
	n.event.Peer = routing.Address(from.peer)
	if !n.event.Peer.IsNode() {
		return badArgument("no node has the address %#x: set peer to the neighbour's", from.peer)
	}
	if f := n.readHeader(from); f != nil {
		return f
	}
	return n.readPayload(from)
}

func (n *node) readHeader(from *C.hb_event) *failure {
	if from.header == nil && from.header_length > 0 {
		return badArgument("the header is NULL, and its length is %d: point it at the frame's header", from.header_length)
	}
	n.event.Header = unsafe.Slice((*byte)(from.header), from.header_length)
	return nil
}

func (n *node) readPayload(from *C.hb_event) *failure {
	if from.payload == 0 {
		return nil
	}
	if int64(from.payload_length) > int64(n.maxPayload()) {
		return badArgument("a payload of %d bytes does not fit a frame, in which %v leaves room for %d: split the payload, or set max_message",
			from.payload_length, n.spec, n.maxPayload())
	}
	n.event.Payload = routing.Payload{Handle: uint64(from.payload), Length: int(from.payload_length)}
	return nil
}
