package cbridge

// #include "hopbridge.h"
import "C"

import (
	"math"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
	"github.com/hopbridge/hopbridge/internal/trace"
)

// node is a core, with the state that is needed to check the host's calls.
type node struct {
	id      uint64
	address routing.Address
	sink    routing.Address
	spec    routing.Spec
	traits  routing.Traits
	link    linklayer.Link
	core    routing.Core
	// fragmenter wraps the protocol's core if messages may be longer than frames. Otherwise it is nil.
	fragmenter *linklayer.Fragmenter
	seed       uint64
	// recorder is the outermost wrapper of the core if the node is being recorded. Otherwise it is nil.
	recorder *trace.Recorder

	started, stopped bool
	answerWaits      bool
	broken           *failure

	// Kept between calls, so that a call does not allocate.
	event   routing.Event
	actions routing.Actions
}

func newNode(config *C.hb_config) (*node, *failure) {
	if version := config.abi_version; version < 1 || version > C.HB_ABI_VERSION {
		return nil, fail(C.HB_ERROR_VERSION,
			"the caller has ABI version %d, and this libhopbridge supports 1 to %d: set abi_version to HB_ABI_VERSION, and use a library as new as hopbridge.h",
			version, C.HB_ABI_VERSION)
	}
	spec, f := parseProtocol(config.protocol)
	if f != nil {
		return nil, f
	}
	n := &node{
		address: routing.Address(config.address),
		spec:    spec,
		seed:    uint64(config.seed),
		traits:  spec.Traits(),
		link: linklayer.Link{
			Link: routing.Link{
				MaxFrame:    int(min(config.max_frame, math.MaxInt32)),
				FrameTime:   routing.Time(config.frame_time),
				Promiscuous: config.promiscuous != 0,
			},
			Acknowledged: config.acknowledged != 0,
			MaxMessage:   int(min(config.max_message, math.MaxInt32)),
		},
	}
	var err error
	n.core, err = linklayer.NewCore(spec, n.address, n.seed, n.link)
	if err != nil {
		return nil, badArgument("%v", err)
	}
	n.fragmenter, _ = n.core.(*linklayer.Fragmenter)
	return n, nil
}

func (n *node) record(path string) *failure {
	switch {
	case path == "":
		return badArgument("the path is NULL or empty: name a file to record to")
	case n.started || n.recorder != nil:
		return badArgument("node %v has started, or is being recorded: ask once, before HB_START", n.address)
	}
	recorder, err := trace.Record(path, n.core, trace.Life{Address: n.address, Protocol: n.spec.String(), Seed: n.seed, Link: n.link})
	if err == nil {
		n.core, n.recorder = recorder, recorder
	}
	return fileFailure(err)
}

func (n *node) maxPayload() int { return n.link.MaxPayload(n.traits) }

func (n *node) handle(event *C.hb_event, out *C.hb_actions) *failure {
	if f := clearActions(out); f != nil {
		return f
	}
	if f := n.checkOrder(event); f != nil {
		return f
	}
	if f := n.readEvent(event); f != nil {
		return f
	}
	n.started, n.stopped = true, n.event.Kind == routing.Stop
	n.actions.Reset()
	n.core.Handle(&n.event, &n.actions)
	n.event.Header = nil // it is the caller's memory
	if n.recorder != nil {
		n.broken = fileFailure(n.recorder.Err())
		if n.broken != nil {
			return n.broken
		}
	}
	if len(n.actions.List()) == 0 {
		return nil
	}
	return n.writeActions(out)
}

func (n *node) checkOrder(event *C.hb_event) *failure {
	switch {
	case event == nil:
		return badArgument("the event is NULL: pass one")
	case n.answerWaits:
		return badArgument("the last answer did not fit its buffer: get it from hb_node_actions before the next event")
	case n.stopped:
		return badArgument("node %v has stopped: free it, and make a new one to start again", n.address)
	case n.started == (event.kind == C.HB_START):
		return badArgument("node %v needs HB_START as its first event, and only then", n.address)
	case routing.Time(event.now) < n.event.Now:
		return badArgument("the event's time is %v, and node %v is already at %v: give events in order",
			routing.Time(event.now), n.address, n.event.Now)
	}
	return nil
}
