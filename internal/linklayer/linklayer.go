// Package linklayer sits between a core and its host. It adds acknowledgements and
// fragmentation where the link needs them, and validates destinations and actions,
// so that the contract is the same in every host.
package linklayer

import (
	"fmt"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

const (
	// MinMessage is the smallest frame that any core has to work with.
	MinMessage = 96
	// minFragment is the smallest frame size at which fragmentation is allowed.
	minFragment = 16
)

// Link is what a host offers.
type Link struct {
	routing.Link
	// Acknowledged says whether the host answers each unicast with a Transmitted
	// event. If not, the node acknowledges and retransmits in software, and the
	// only such event that it expects is Congested, for a frame that the host refuses.
	Acknowledged bool
	// MaxMessage, unless it is zero, is the most bytes that the core may send at
	// once. The node then fragments messages to fit the frames.
	MaxMessage int
}

func (l *Link) maxMessage() int {
	if l.MaxMessage > 0 {
		return l.MaxMessage
	}
	return l.MaxFrame
}

func (l *Link) ackOverhead() int {
	if l.Acknowledged {
		return 0
	}
	return ackHeaderSize
}

// MaxPayload returns the length of the longest payload that a protocol can send.
func (l *Link) MaxPayload(traits routing.Traits) int {
	return l.maxMessage() - l.ackOverhead() - traits.MaxDataHeader
}

// NewCore makes one node's core. With a MaxMessage, it is a [*Fragmenter].
func NewCore(spec routing.Spec, address routing.Address, seed uint64, link Link) (routing.Core, error) {
	if !address.IsNode() {
		return nil, fmt.Errorf("no node can have the address %#x: use one from 1 to 0xfffffffe", uint32(address))
	}
	if err := link.check(spec); err != nil {
		return nil, err
	}
	config := routing.Config{Address: address, Seed: seed, Options: spec.OptionsOn(link.Link), Link: link.Link}
	config.Link.MaxFrame = link.maxMessage() - link.ackOverhead()
	core := spec.Protocol.New(config)
	if !link.Acknowledged {
		core = newAcknowledger(core, config)
	}
	if link.MaxMessage == 0 {
		return core, nil
	}
	f := &Fragmenter{
		room: link.MaxFrame - fragmentHeaderSize, acknowledged: link.Acknowledged,
		// Neighbours may hold fragments from before a restart.
		lastMessage: uint16(config.Rand().Uint32()), unanswered: map[uint16]*outgoing{},
		reassembler: reassembler{
			maxMessage: link.MaxMessage, maxPayload: link.MaxPayload(spec.Traits()),
			// A fragment can wait behind a queue of frames that are each retried.
			timeout: max(5*time.Second, 200*link.FrameTime),
		},
	}
	f.layer = newLayer(core, f.fragment)
	return f, nil
}

func (l *Link) check(spec routing.Spec) error {
	least := max(spec.Traits().MaxDataHeader+1, MinMessage) + l.ackOverhead()
	switch {
	case l.FrameTime <= 0 || l.FrameTime > time.Hour:
		return fmt.Errorf("the link's frame time is %v: give about how long a frame takes over one hop", l.FrameTime)
	case l.MaxMessage == 0 && l.MaxFrame < least:
		return fmt.Errorf("%v needs frames of at least %d bytes, and this link's hold %d: raise the MTU", spec, least, l.MaxFrame)
	case l.MaxMessage == 0:
		return nil
	case l.MaxFrame < minFragment:
		return fmt.Errorf("fragments need frames of at least %d bytes, and this link's hold %d: raise the MTU", minFragment, l.MaxFrame)
	}
	if most := maxFragments * (l.MaxFrame - fragmentHeaderSize); l.MaxMessage < max(least, l.MaxFrame) || l.MaxMessage > most {
		return fmt.Errorf("a longest message of %d bytes is out of range for %v on this link: use %d to %d",
			l.MaxMessage, spec, max(least, l.MaxFrame), most)
	}
	return nil
}
