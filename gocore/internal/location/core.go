package location

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// stamp travels with a data packet from end to end. The zero value means no stamp.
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

// stampedPayload is a payload that the core holds, with its stamp.
type stampedPayload struct {
	payload routing.Payload
	stamp   stamp
}

// payloadTable replaces the host's payload handles by its own, so that a stamp stays with its
// packet for as long as the core holds the packet. The core's queues bound its size.
type payloadTable struct {
	slots []stampedPayload
	free  []uint64
}

// add stores a packet and returns the payload that the core sees. Its length includes the stamp, so
// that the core leaves room for the stamp in the frame.
func (c *payloadTable) add(packet stampedPayload) routing.Payload {
	if !packet.payload.Present() {
		return routing.Payload{}
	}
	if len(c.free) == 0 {
		c.slots = append(c.slots, stampedPayload{})
		c.free = append(c.free, uint64(len(c.slots)))
	}
	corePayload := routing.Payload{Handle: c.free[len(c.free)-1], Length: packet.payload.Length}
	if packet.stamp.present() {
		corePayload.Length += stampSize(packet.stamp.source.at.Dimensions())
	}
	c.slots[corePayload.Handle-1] = packet
	c.free = c.free[:len(c.free)-1]
	return corePayload
}

// take returns the packet for one of the core's handles, and frees the handle unless keep is set.
// It panics on an unknown handle, which a host would also report as a fault of the core.
func (c *payloadTable) take(corePayload routing.Payload, keep bool) stampedPayload {
	if !corePayload.Present() {
		return stampedPayload{}
	}
	if corePayload.Handle > uint64(len(c.slots)) || !c.slots[corePayload.Handle-1].payload.Present() {
		panic(fmt.Sprintf("the core does not hold payload %d: end each payload once, and use SendCopy to keep one", corePayload.Handle))
	}
	packet := c.slots[corePayload.Handle-1]
	if !keep {
		c.slots[corePayload.Handle-1].payload = routing.Payload{}
		c.free = append(c.free, corePayload.Handle)
	}
	return packet
}

// originateInCore gives the core its Originate event.
func (s *service) originateInCore(to routing.Destination, packet stampedPayload) {
	e := &s.event
	*e = routing.Event{Kind: routing.Originate, Now: e.Now, Energy: e.Energy, Position: e.Position, Destination: to, Payload: s.payloads.add(packet)}
	s.callCore()
	s.applyCoreActions()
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

// applyCoreActions passes the core's actions on to the host.
func (s *service) applyCoreActions() {
	for i := range s.coreOut.List() {
		action := &s.coreOut.List()[i]
		packet := s.payloads.take(action.Payload, action.Kind == routing.SendCopy)
		switch action.Kind {
		case routing.Send, routing.SendCopy:
			s.sendForCore(action, &packet)
		case routing.WakeAt:
			s.coreWake = action.At
		case routing.Deliver:
			s.out.Deliver(packet.payload)
			if packet.stamp.present() {
				s.correctSource(&packet.stamp)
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

func (s *service) sendForCore(action *routing.Action, packet *stampedPayload) {
	m := message{kind: kindCore}
	switch t := &packet.stamp; {
	case t.present():
		m = message{kind: kindStamped, fix: t.source, serial: t.serial, echo: t.echo}
	case action.To == routing.Everyone && !packet.payload.Present() && s.event.Kind != routing.Stop && s.canPiggyback(action.Header):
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
