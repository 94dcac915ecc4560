package cooja

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/internal/probe"
)

func TestPacketsEndAsTheTableSays(t *testing.T) {
	cases, err := probe.OutcomeCases()
	if err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	forEachMAC(t, func(t *testing.T, s *Simulator) {
		for _, c := range cases {
			if c.Link == "full" && c.Fault != "none" {
				// These MACs refuse a frame at once, before a fault can come. OutcomeTest.java has these rows.
				continue
			}
			for _, bytes := range []int{20, 300} {
				if got := outcomeOf(t, s, c, bytes); got != c.Outcome {
					t.Errorf("%v with %d bytes: got %s", c, bytes, got)
				}
			}
		}
	})
}

func outcomeOf(t *testing.T, s *Simulator, c probe.OutcomeCase, bytes int) string {
	const source, receiver = 0, 1
	distance, fillers := 20.0, 0
	switch c.Link {
	case "broken":
		distance = 200
	case "full":
		fillers = 20 // a mote holds 16 frames
	}
	nodes := row(9, 0, distance)
	nodes.PacketBytes = bytes
	nodes.Packets = []scenario.Packet{packet(3, source, receiver)}
	nodes.Events = map[string][]scenario.Event{
		"source-down":    {event(2, source, scenario.Fail)},
		"source-fails":   {event(3.000001, source, scenario.Fail)},
		"source-leaves":  {event(3.000001, source, scenario.Leave)},
		"receiver-fails": {event(8, receiver, scenario.Fail)},
	}[c.Fault]
	protocol := fmt.Sprintf("scripted:source=%s:receiver=%s:fillers=%d", c.Source, c.Receiver, fillers)
	fate := runScenario(t, s, protocol, nodes).Fates[0]
	if fate.Delivered {
		return "delivered"
	}
	return cmp.Or(string(fate.Lost), "under-way")
}
