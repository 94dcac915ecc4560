package cldp

import (
	"cmp"
	"math"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const (
	bothFaces = 0b11
	// maxUnanswered is the number of consecutive failed path checks after which a removed link is restored.
	maxUnanswered = 3
)

// Tick probes the links that are due.
func (n *node) Tick(hop *geo.Hop) routing.Time {
	next := routing.Never
	for _, l := range n.owned {
		if l.due <= hop.Now {
			n.startProbes(l, hop)
		}
		next = min(next, l.due)
	}
	return next
}

func (n *node) updateGraph(hop *geo.Hop) {
	n.updateRoutable(hop)
	n.graph.Update(&hop.Self, &n.routable)
}

func (n *node) startProbes(l *link, hop *geo.Hop) {
	if l.isRemoved && l.unanswered >= maxUnanswered {
		l.isRemoved, l.unanswered = false, 0
		n.routableIsCurrent = false
		l.due = hop.Now + 2*n.hello
		hop.TriggerBeacon()
		return
	}
	// The wait doubles, because a probe of a long face on slow links can take longer than the first wait.
	wait := min(n.hello<<(l.unanswered+1), n.probePeriod)
	l.due = hop.Now + wait + n.randomDelay(wait)
	l.unanswered = min(l.unanswered+1, 8)
	l.serial++
	l.clearFaces, l.removalPending = 0, false
	n.updateGraph(hop)
	far := hop.Neighbors.Find(l.to)
	if far == nil {
		return
	}
	p := probe{task: detectCrossing, serial: l.serial, owner: n.graph.Self(), far: face.Vertex{Address: l.to, At: far.Position.XY()}}
	switch {
	case l.isRemoved:
		p.task = checkPath
		if next, outcome := p.walk.Begin(&n.graph, p.far.At); outcome == face.Onward {
			p.send(hop, next)
		}
	case p.owner.Address != hop.Self.Address || !slices.Contains(n.graph.Adjacent(), p.far):
		n.schedulePeriodicProbe(l, hop) // another node at the same position represents one end of the link
	default:
		n.sendRoundFace(p, hop)
		p.backward = true
		n.sendRoundFace(p, hop)
	}
}

// schedulePeriodicProbe is called when a round of probes has ended.
func (n *node) schedulePeriodicProbe(l *link, hop *geo.Hop) {
	l.due = hop.Now + n.probePeriod/2 + n.randomDelay(n.probePeriod/2)
	l.unanswered = 0
}

func (n *node) sendRoundFace(p probe, hop *geo.Hop) {
	next := p.far
	p.walk = face.Walk{}
	if p.backward {
		next = n.graph.After(p.far.At)
	}
	n.forwardProbe(&p, hop, next)
}

func (n *node) HandleControl(hop *geo.Hop) {
	p, from := &n.probe, face.Vertex{Address: hop.From, At: hop.Header.Sender.XY()}
	if p.task == reprobeFace && p.walk.Steps == 0 {
		n.setRoutableFrom(hop.From, false)
	}
	n.updateGraph(hop)
	var own *link
	if p.owner.Address == hop.Self.Address {
		own = n.ownLink(p.far.Address)
	}
	switch announcesRemoval := p.task == reprobeFace && p.walk.Steps == 0; {
	case p.task == confirmPath:
		if own != nil && own.isRemoved {
			n.schedulePeriodicProbe(own, hop)
		}
	case p.task == checkPath && p.far.Address == hop.Self.Address:
		p.task = confirmPath
		p.send(hop, p.owner.Address)
	case len(n.graph.Adjacent()) == 0 || n.routable.Find(hop.From) == nil && !announcesRemoval:
		// The faces have changed during the probe. It is dropped, and the link's owner will send another.
	case p.task == checkPath:
		if next, outcome := p.walk.Step(&n.graph, from, p.far.At); outcome == face.Onward {
			p.send(hop, next)
		}
	default:
		n.relayOrFinish(p, own, hop, n.graph.After(from.At))
	}
}

// relayOrFinish forwards a probe, or acts on its result if it has returned to the link's owner. own is the
// probed link if this node owns it, and otherwise nil.
func (n *node) relayOrFinish(p *probe, own *link, hop *geo.Hop, next face.Vertex) {
	hasReturned := own != nil && p.task != reprobeFace && (p.backward && hop.From == own.to || !p.backward && next.Address == own.to)
	if !hasReturned {
		n.visitLink(p, n.ownLink(hop.From), hop)
		n.forwardProbe(p, hop, next)
		return
	}
	switch isRemovable := p.crossed && !p.twice; {
	case p.serial != own.serial || own.isRemoved:
	case !isRemovable && p.task == detectCrossing:
		own.clearFaces |= 1 << bitOf(p.backward)
		if own.clearFaces == bothFaces {
			n.schedulePeriodicProbe(own, hop)
		}
	case p.task == detectCrossing && !own.removalPending:
		own.removalPending = true
		own.serial++
		n.sendRoundFace(probe{task: prepareRemoval, serial: own.serial, backward: p.backward, owner: p.owner, far: p.far}, hop)
	case p.task == prepareRemoval && isRemovable && own.removalPending && !p.yielded:
		own.isRemoved, own.removalPending = true, false
		n.routableIsCurrent = false
		n.schedulePeriodicProbe(own, hop)
		(&probe{task: reprobeFace, owner: p.owner, far: p.far}).send(hop, own.to)
	case p.task == prepareRemoval:
		own.removalPending, own.unanswered = false, 0
	}
}

func bitOf(set bool) int {
	if set {
		return 1
	}
	return 0
}

// forwardProbe sends a probe over the next link of its face. It records whether that link crosses the probed
// link, or is the probed link in reverse.
func (n *node) forwardProbe(p *probe, hop *geo.Hop, next face.Vertex) {
	edge, w := face.Edge{From: hop.Self.Address, To: next.Address}, &p.walk
	if edge == w.Mark || w.Steps == math.MaxUint16 {
		return // the probed link is not on this face, or a reprobeFace has gone all round
	}
	w.Steps++
	if w.Steps == 1 || w.Steps&(w.Steps-1) == 0 && (p.task != reprobeFace || w.Steps >= firstReprobeMark) {
		w.Mark = edge
	}
	reverse := face.Edge{From: p.far.Address, To: p.owner.Address}
	if p.backward {
		reverse = face.Edge{From: p.owner.Address, To: p.far.Address}
	}
	p.twice = p.twice || edge == reverse
	p.crossed = p.crossed || geom.Cross(p.owner.At, p.far.At, hop.Self.Position.XY(), next.At)
	n.visitLink(p, n.ownLink(next.Address), hop)
	p.send(hop, next.Address)
}

// firstReprobeMark is the step until which a reprobeFace keeps its first edge as the marked edge. On most faces,
// the probe therefore ends after exactly one tour.
const firstReprobeMark = 512

// visitLink updates a link that this node owns when a probe passes over it. If two removals depend on each
// other's links, the later probe passes the earlier probe's link while that link is removed or about to be.
// One of the two removals yields here. This replaces the paper's locks and two-phase commit.
func (n *node) visitLink(p *probe, l *link, hop *geo.Hop) {
	switch {
	case l == nil || l.isRemoved:
	case p.task == reprobeFace:
		l.clearFaces = 0
		if l.due > hop.Now+4*n.hello {
			l.due = hop.Now + n.hello + n.randomDelay(3*n.hello)
			l.serial++
			l.removalPending = false
		}
	case p.task != prepareRemoval || p.yielded || !l.removalPending || p.owner.Address == hop.Self.Address && p.far.Address == l.to:
	case cmp.Or(cmp.Compare(hop.Self.Address, p.owner.Address), cmp.Compare(l.to, p.far.Address)) < 0:
		p.yielded = true
	default:
		l.removalPending = false
	}
}
