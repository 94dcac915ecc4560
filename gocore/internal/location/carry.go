package location

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// stamp goes with a packet from end to end. The zero stamp is none.
type stamp struct {
	source fix
	serial uint16
	echo   uint8
}

func (t *stamp) present() bool { return t.source.node != routing.Nobody }

func (m *message) stamp() stamp {
	if m.kind != kindStamped {
		return stamp{}
	}
	return stamp{m.fix, m.serial, m.echo}
}

// carried is a payload that the core holds.
type carried struct {
	payload routing.Payload
	stamp   stamp
}

// payloadTable gives the core handles of its own, so that a stamp stays with its packet
// however long the core holds that. It is as large as the core's queues get.
type payloadTable struct {
	slots []carried
	free  []uint64
}

// lend counts the stamp as payload, so that the core leaves room for it.
func (c *payloadTable) lend(packet carried) routing.Payload {
	if !packet.payload.Present() {
		return routing.Payload{}
	}
	if len(c.free) == 0 {
		c.slots = append(c.slots, carried{})
		c.free = append(c.free, uint64(len(c.slots)))
	}
	lent := routing.Payload{Handle: c.free[len(c.free)-1], Length: packet.payload.Length}
	if packet.stamp.present() {
		lent.Length += stampSize(packet.stamp.source.at.Dimensions())
	}
	c.slots[lent.Handle-1], c.free = packet, c.free[:len(c.free)-1]
	return lent
}

// claim panics where a host would have reported the core's fault.
func (c *payloadTable) claim(lent routing.Payload, keep bool) carried {
	if !lent.Present() {
		return carried{}
	}
	if lent.Handle > uint64(len(c.slots)) || !c.slots[lent.Handle-1].payload.Present() {
		panic(fmt.Sprintf("the core does not hold payload %d: end each payload once, and use SendCopy to keep one", lent.Handle))
	}
	packet := c.slots[lent.Handle-1]
	if !keep {
		c.slots[lent.Handle-1].payload, c.free = routing.Payload{}, append(c.free, lent.Handle)
	}
	return packet
}

// handOver is the core's Originate event.
func (s *service) handOver(to routing.Destination, packet carried) {
	e := &s.event
	*e = routing.Event{Kind: routing.Originate, Now: e.Now, Energy: e.Energy, Position: e.Position, Destination: to, Payload: s.payloads.lend(packet)}
	s.callCore()
	s.obeyCore()
}

func (s *service) callCore() {
	s.coreOut.Reset()
	s.core.Handle(&s.event, &s.coreOut)
}

func (s *service) coreRejected() bool {
	for i := range s.coreOut.List() {
		if action := &s.coreOut.List()[i]; action.Kind == routing.Drop && action.Reason == routing.Malformed {
			return true
		}
	}
	return false
}

// obeyCore passes the core's answer on to the host.
func (s *service) obeyCore() {
	for i := range s.coreOut.List() {
		action := &s.coreOut.List()[i]
		packet := s.payloads.claim(action.Payload, action.Kind == routing.SendCopy)
		switch action.Kind {
		case routing.Send, routing.SendCopy:
			s.sendForCore(action, &packet)
		case routing.WakeAt:
			s.coreWake = action.At
		case routing.Deliver:
			if s.out.Deliver(packet.payload); packet.stamp.present() {
				s.correct(&packet.stamp)
			}
		case routing.Discard:
			s.out.Discard(packet.payload)
		case routing.Drop:
			if action.Reason == routing.Malformed {
				s.out.Reject(&routing.Event{Payload: packet.payload})
			} else {
				s.out.Drop(packet.payload, action.Reason)
			}
		}
	}
}

func (s *service) sendForCore(action *routing.Action, packet *carried) {
	m := message{kind: kindCore}
	switch t := &packet.stamp; {
	case t.present():
		m = message{kind: kindStamped, fix: t.source, serial: t.serial, echo: t.echo}
	case action.To == routing.Everyone && !packet.payload.Present() && s.event.Kind != routing.Stop && s.canRide(action.Header):
		m = s.nextAdvert(kindCoreAdvert)
	}
	m.write(&s.writer, s.now)
	s.writer.Append(action.Header)
	if action.Kind == routing.SendCopy {
		s.out.SendCopy(action.To, s.writer.Bytes(), packet.payload)
	} else {
		s.out.Send(action.To, s.writer.Bytes(), packet.payload)
	}
}
