package conformance

import (
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/probe"
)

// faultyCore is a correct core with one fault added.
type faultyCore struct {
	routing.Core
	// intercept returns true if it has dealt with the event.
	intercept func(s *faultyCore, ev *routing.Event, out *routing.Actions) bool
	heard     routing.Table
}

func (s *faultyCore) Handle(ev *routing.Event, out *routing.Actions) {
	if !s.intercept(s, ev, out) {
		s.Core.Handle(ev, out)
	}
}

func (s *faultyCore) Tables() []routing.Table { return append(s.Core.Tables(), s.heard) }

func TestEachCheckCatchesItsFault(t *testing.T) {
	const floodHeader = 13
	var global int
	remember := func(s *faultyCore, ev *routing.Event, _ *routing.Actions) bool {
		if ev.Kind == routing.Heard {
			s.heard.Add(ev.Peer)
		}
		return false
	}
	swallowIf := func(when func(*routing.Event) bool, end func(*routing.Actions, routing.Payload)) func(*faultyCore, *routing.Event, *routing.Actions) bool {
		return func(_ *faultyCore, ev *routing.Event, out *routing.Actions) bool {
			if !ev.Payload.Present() || !when(ev) {
				return false
			}
			end(out, ev.Payload)
			return true
		}
	}
	discard, keep := (*routing.Actions).Discard, func(*routing.Actions, routing.Payload) {}
	fromNodeThree := func(ev *routing.Event) bool { return ev.Peer == 3 }
	for _, c := range []struct {
		check     func(routing.Spec) error
		want      string
		intercept func(*faultyCore, *routing.Event, *routing.Actions) bool
	}{
		{checkDeterminism, "two runs with one seed differ", swallowIf(func(*routing.Event) bool { global++; return global == 100 }, discard)},
		{checkTruncatedFrames, "were not rejected", swallowIf(func(ev *routing.Event) bool { return len(ev.Header) == 5 }, discard)},
		{checkTruncatedFrames, "changed the tables", remember},
		{checkRandomFrames, "were not rejected", swallowIf(func(ev *routing.Event) bool { return len(ev.Header) > floodHeader }, discard)},
		{checkCorruptedFrames, "never ended", swallowIf(func(ev *routing.Event) bool { return ev.Kind == routing.Heard && ev.Header[0] == 0 }, keep)},
		{checkAccounting, "still in the network", swallowIf(fromNodeThree, keep)},
		{checkAccounting, "was delivered to node", swallowIf(fromNodeThree, (*routing.Actions).Deliver)},
		{checkTablesBounded, "a limit of 10", remember},
		{checkTablesAge, "still has heard", remember},
		{checkDelivery, "was lost", swallowIf(fromNodeThree, discard)},
	} {
		protocol := probe.Flood()
		protocol.New = func(config routing.Config) routing.Core {
			return &faultyCore{probe.Flood().New(config), c.intercept, routing.Table{Name: "heard", Limit: 10}}
		}
		if err := c.check(routing.Spec{Protocol: protocol}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %.200v, want %s", err, c.want)
		}
	}
}

func TestABadDeclarationIsCaught(t *testing.T) {
	protocol := probe.Faulty()
	protocol.Name, protocol.Options[0].Help = "Faulty", ""
	err := checkDeclaration(routing.Spec{Protocol: protocol})
	if err == nil || !strings.Contains(err.Error(), `protocol "Faulty"`) || !strings.Contains(err.Error(), `option "fault"`) {
		t.Errorf("got %v", err)
	}
}

// Flooding is unlike anything in the catalog: it holds packets, and sends copies.
func TestFloodingConforms(t *testing.T) {
	Run(t, routing.Spec{Protocol: probe.Flood()})
}
