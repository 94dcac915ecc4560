package vrr

import (
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// loopGuard detects a forwarding loop, which can occur while paths are being repaired. A hop limit is not
// enough: a limit that suits long networks lets a loop fill the channel for seconds.
type loopGuard struct {
	hops uint16
	// turnedBack says that a node has returned the message to its sender.
	turnedBack bool
	// landmark is the node reached after 16, 32, 64... hops. A message that returns to that node is in a loop
	// (Brent's cycle detection). Shorter routes carry no landmark.
	landmark routing.Address
}

const (
	firstLandmark = 16
	turnedBackBit = 1 << 15
	maxHops       = turnedBackBit - 1
)

// looped is the loss reason for a packet in a forwarding loop.
const looped routing.Reason = "loop"

// arrive counts the hop to a node. It returns the reason to drop the message, or "" if there is none.
func (g *loopGuard) arrive(at routing.Address) routing.Reason {
	switch {
	case g.landmark == at:
		return looped
	case g.hops == maxHops:
		return routing.HopLimit
	}
	g.hops++
	if g.hops >= firstLandmark && g.hops&(g.hops-1) == 0 {
		g.landmark = at
	}
	return ""
}

// depart records a return to the sender, and reports whether the message may go to next. A message may return
// once, so that the previous node can try its second choice.
func (g *loopGuard) depart(next, sender routing.Address) bool {
	if next != sender {
		return true
	}
	first := !g.turnedBack
	g.turnedBack = true
	return first
}

func (g loopGuard) pack(w *wire.Writer) {
	field := g.hops
	if g.turnedBack {
		field |= turnedBackBit
	}
	w.Uint16(field)
	if g.hops >= firstLandmark {
		w.Address(g.landmark)
	}
}

func (g *loopGuard) unpack(r *wire.Reader) {
	field := r.Uint16()
	*g = loopGuard{hops: field & maxHops, turnedBack: field&turnedBackBit != 0}
	if g.hops >= firstLandmark {
		g.landmark = r.Address()
	}
}
