package mdt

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

// TestScripts runs the scripts in testdata; -rewrite updates their expected output. Scripts name
// nodes by address, and maintenance never runs. The commands are:
//
//	network CHAIN...          nodes that are down, one "x y" a line, with links such as 1-2-3
//	start, fail, leave NODE...
//	link, cut NODE NODE
//	send NODE NODE
//
// Each command prints what is sent in the next ten seconds, except hellos and recovery information.
// With the argument quietly, it prints nothing. The triangulation must then be correct.
func TestScripts(t *testing.T) {
	datadriven.Walk(t, "testdata", func(t *testing.T, file string) {
		s := &script{}
		datadriven.RunTest(t, file, s.do)
	})
}

type script struct {
	net   *network
	world *ideal.Graph
	log   strings.Builder
}

func numbers(fields []string) (list []int) {
	for _, field := range fields {
		if number, err := strconv.Atoi(field); err == nil {
			list = append(list, number)
		}
	}
	return list
}

func (s *script) build(t *testing.T, chains []string, input string) {
	var positions []routing.Position
	for _, line := range strings.Split(input, "\n") {
		xy := numbers(strings.Fields(line))
		positions = append(positions, routing.At(float64(xy[0]), float64(xy[1])))
	}
	s.world = ideal.NewGraph(positions)
	for _, chain := range chains {
		for nodes := numbers(strings.Split(chain, "-")); len(nodes) > 1; nodes = nodes[1:] {
			s.world.Link(nodes[0]-1, nodes[1]-1)
		}
	}
	s.net = newNetwork(t, ideal.Config{World: s.world, Observe: s.observe}, append(noMaintenance, "start=serial")...)
}

func (s *script) do(t *testing.T, d *datadriven.TestData) string {
	var args []string
	for _, arg := range d.CmdArgs {
		args = append(args, arg.Key)
	}
	s.log.Reset()
	switch nodes := numbers(args); d.Cmd {
	case "network":
		s.build(t, args, d.Input)
	case "start", "fail", "leave":
		for _, address := range nodes {
			map[string]func(int){"start": s.net.Start, "fail": s.net.Fail, "leave": s.net.Leave}[d.Cmd](address - 1)
		}
	case "link":
		s.world.Link(nodes[0]-1, nodes[1]-1)
	case "cut":
		s.world.Cut(nodes[0]-1, nodes[1]-1)
	case "send":
		s.net.SendTo(nodes[0]-1, nodes[1]-1, 20)
	default:
		d.Fatalf(t, "unknown command %q", d.Cmd)
	}
	s.net.run(10 * time.Second)
	s.net.converge(0)
	if d.HasArg("quietly") {
		return ""
	}
	return s.log.String()
}

func (s *script) observe(node int, _ *routing.Event, actions []routing.Action) {
	self := ideal.AddressOf(node)
	for _, action := range actions {
		var p packet
		var m message
		switch k := kindOf(action.Header); {
		case action.Kind == routing.Deliver:
			fmt.Fprintf(&s.log, "%v delivers\n", self)
		case k == kindData && p.unpack(action.Header) && p.relay != routing.Nobody:
			fmt.Fprintf(&s.log, "%v > %v data, relay %v\n", self, action.To, p.relay)
		case k == kindData:
			fmt.Fprintf(&s.log, "%v > %v data\n", self, action.To)
		case k != kindRecoveryInfo && m.unpack(action.Header):
			fmt.Fprintf(&s.log, "%v > %v %v\n", self, action.To, m)
		}
	}
}
