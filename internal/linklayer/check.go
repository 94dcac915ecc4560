package linklayer

import (
	"errors"
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// CheckDestination returns an error if the destination is invalid, or the protocol cannot route to it.
func CheckDestination(protocol string, traits routing.Traits, to *routing.Destination) error {
	switch {
	case to.Kind == routing.ToNode && !to.Address.IsNode():
		return fmt.Errorf("no node has the address %#x: send to one from 1 to 0xfffffffe", uint32(to.Address))
	case to.Kind == routing.ToKey && !traits.RoutesToKeys:
		return fmt.Errorf("%s cannot route to a key: send to a node, or use a protocol that can", protocol)
	case to.Kind == routing.ToLocation && !traits.RoutesToLocations:
		return fmt.Errorf("%s cannot route to a location: send to a node, or use a protocol that can", protocol)
	case to.Kind == routing.ToLocation:
		return to.Position.Check()
	case to.Kind > routing.ToLocation:
		return fmt.Errorf("%d is no kind of destination: name a node, a key or a location", to.Kind)
	}
	return nil
}

// CheckInterest returns an error if a protocol cannot be given an interest of this length.
func CheckInterest(protocol string, traits routing.Traits, length int) error {
	switch {
	case !traits.HasSink:
		return fmt.Errorf("%s has no sink, and so carries no interest: use a protocol that has one", protocol)
	case length > routing.MaxInterest:
		return fmt.Errorf("an interest of %d bytes is too long: keep it to %d", length, routing.MaxInterest)
	}
	return nil
}

// CheckAction returns an error if an action breaks the contract.
func (l *Link) CheckAction(action *routing.Action, traits *routing.Traits) error {
	switch action.Kind {
	case routing.Send, routing.SendCopy:
		header := len(action.Header)
		switch {
		case action.To == routing.Nobody:
			return errors.New("the core sent a frame to Nobody")
		case action.Payload.Present() && l.MaxMessage == 0 && !traits.GrowingHeader && header > traits.MaxDataHeader+l.ackOverhead():
			return fmt.Errorf("the core put %d bytes before a payload: raise its MaxDataHeader", header)
		case header+action.Payload.Length > l.MaxFrame:
			return fmt.Errorf("the core sent %d bytes in a frame that holds %d: keep within Link.MaxFrame",
				header+action.Payload.Length, l.maxMessage())
		}
	case routing.Deliver:
		if !action.Payload.Present() {
			return errors.New("the core delivered a frame that has no payload")
		}
	case routing.Drop:
		if action.Reason == "" {
			return errors.New("the core dropped a packet without a reason")
		}
	case routing.ReportInterest:
		if !traits.HasSink || len(action.Header) > routing.MaxInterest {
			return errors.New("the core reported an invalid interest: it needs HasSink, and at most MaxInterest bytes")
		}
	}
	return nil
}
