package geotest

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/datadriven"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// RunScripts runs each file in testdata. The output lists what happens to data packets, and describe gives the
// text for each header. The commands are:
//
//	network range=R [option=value ...]   a line of coordinates for each node, from address 1 on
//	send from=A to=B
//	fail node=A
//	cut from=A to=B
//	link from=A to=B
//	wait seconds=N
//	tables node=A
func RunScripts(t *testing.T, protocol routing.Protocol, describe func(header []byte) string) {
	datadriven.Walk(t, "testdata", func(t *testing.T, path string) {
		s := &script{protocol: protocol, describe: describe}
		datadriven.RunTest(t, path, s.run)
	})
}

type script struct {
	protocol routing.Protocol
	describe func(header []byte) string
	world    *ideal.Graph
	network  *ideal.Network
	output   strings.Builder
}

func (s *script) run(t *testing.T, d *datadriven.TestData) string {
	number := func(key string) (n int) {
		d.ScanArgs(t, key, &n)
		return n
	}
	node := func(key string) int { return ideal.NodeOf(routing.Address(number(key))) }
	s.output.Reset()
	switch d.Cmd {
	case "network":
		s.build(t, d, float64(number("range")))
	case "send":
		s.network.SendTo(node("from"), node("to"), 50)
		Run(t, s.network, 100*time.Millisecond)
	case "fail":
		s.network.Fail(node("node"))
	case "cut":
		s.world.Cut(node("from"), node("to"))
	case "link":
		s.world.Link(node("from"), node("to"))
	case "wait":
		Run(t, s.network, time.Duration(number("seconds"))*time.Second)
	case "tables":
		for _, table := range s.network.Core(node("node")).Tables() {
			s.list(table)
		}
	default:
		d.Fatalf(t, "unknown command %q", d.Cmd)
	}
	return s.output.String()
}

// list prints the first column of a table, unless the table is empty.
func (s *script) list(table routing.Table) {
	var keys []string
	for _, row := range table.Rows {
		keys = append(keys, row[0])
	}
	if len(keys) > 0 {
		fmt.Fprintf(&s.output, "%s: %s\n", table.Name, strings.Join(keys, " "))
	}
}

func (s *script) build(t *testing.T, d *datadriven.TestData, radioRange float64) {
	var positions []routing.Position
	for i, line := range strings.Split(d.Input, "\n") {
		fields, labelled := strings.CutPrefix(line, fmt.Sprintf("%d:", i+1))
		if !labelled {
			d.Fatalf(t, "line %q should start with %d:", line, i+1)
		}
		var coord []float64
		for _, field := range strings.Fields(fields) {
			c, err := strconv.ParseFloat(field, 64)
			if err != nil {
				d.Fatalf(t, "%v", err)
			}
			coord = append(coord, c)
		}
		positions = append(positions, routing.At(coord...))
	}
	var settings []string
	for _, arg := range d.CmdArgs {
		if arg.Key != "range" {
			settings = append(settings, arg.String())
		}
	}
	s.world = ideal.UnitDisk(positions, radioRange)
	s.network = Settle(t, ideal.Config{Protocol: Spec(t, s.protocol, settings...), World: s.world, Observe: s.observe})
}

func (s *script) observe(node int, ev *routing.Event, actions []routing.Action) {
	self := ideal.AddressOf(node)
	if ev.Kind == routing.Transmitted && ev.Result == routing.Unacknowledged {
		fmt.Fprintf(&s.output, "%v gets no answer from %v\n", self, ev.Peer)
	}
	for _, action := range actions {
		switch {
		case action.Kind == routing.Send && action.Payload.Present():
			fmt.Fprintf(&s.output, "%v > %v: %s\n", self, action.To, s.describe(action.Header))
		case action.Kind == routing.Deliver:
			fmt.Fprintf(&s.output, "%v delivers\n", self)
		case action.Kind == routing.Drop:
			fmt.Fprintf(&s.output, "%v drops: %s\n", self, action.Reason)
		}
	}
}
