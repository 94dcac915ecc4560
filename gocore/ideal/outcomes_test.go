package ideal_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/probe"
)

func TestPacketsEndAsTheTableSays(t *testing.T) {
	cases, err := probe.OutcomeCases()
	if err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for _, c := range cases {
		for _, bytes := range []int{20, 300} {
			t.Run(fmt.Sprint(c, bytes), func(t *testing.T) {
				if got := outcomeOf(t, c, bytes); got != c.Outcome {
					t.Errorf("got %s", got)
				}
			})
		}
	}
}

func outcomeOf(t *testing.T, c probe.OutcomeCase, bytes int) string {
	const source, receiver = 0, 1
	spec, err := probe.Scripted().With("source="+c.Source, "receiver="+c.Receiver)
	if err != nil {
		t.Fatal(err)
	}
	graph := ideal.NewGraph(make([]routing.Position, 2))
	config := ideal.Config{Protocol: spec, World: graph, MaxFrame: 113, MaxMessage: 880}
	if c.Link != "broken" {
		graph.Link(source, receiver)
	}
	if c.Link == "full" {
		config.Congestion = 1
	}
	network, err := ideal.New(config)
	if err != nil {
		t.Fatal(err)
	}
	run := func() {
		if err := network.Run(5 * time.Second); err != nil {
			t.Fatal(err)
		}
	}
	network.StartAll()
	run()
	if c.Fault == "source-down" {
		network.Fail(source)
	}
	packet := network.SendTo(source, receiver, bytes)
	switch c.Fault {
	case "source-fails":
		network.Fail(source)
	case "source-leaves":
		network.Leave(source)
	}
	run()
	if c.Fault == "receiver-fails" {
		network.Fail(receiver)
	}
	run()
	switch {
	case packet.Delivered:
		return "delivered"
	case packet.UnderWay():
		return "under-way"
	}
	return string(packet.Lost)
}
