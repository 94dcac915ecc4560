package vrr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/datadriven"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// TestScripts runs the scripts in testdata; -rewrite records their output again.
// Nodes are named by their addresses. The commands are:
//
//	network N [OPTION...]   N nodes, all down; each input line is a chain of links
//	start, fail, leave NODE...
//	link, cut NODE NODE
//	settle                  runs for a minute without output; the ring must then be consistent
//	run DURATION            prints the control messages as they are sent
//	send NODE NODE          prints a packet's hops, and the control messages
//	ring                    prints each vset, in ring order
//	paths                   prints each vset-path, from A to B
//	table NODE NAME
func TestScripts(t *testing.T) {
	datadriven.Walk(t, "testdata", func(t *testing.T, file string) {
		s := &script{t: t}
		datadriven.RunTest(t, file, func(_ *testing.T, d *datadriven.TestData) string {
			s.log.Reset()
			args := make([]string, len(d.CmdArgs))
			for i, arg := range d.CmdArgs {
				args[i] = arg.String()
			}
			s.do(d.Cmd, args, d.Input)
			return s.log.String()
		})
	})
}

type script struct {
	t     *testing.T
	net   *network
	graph *ideal.Graph
	log   strings.Builder
}

func (s *script) number(text string) int {
	number, err := strconv.Atoi(text)
	if err != nil {
		s.t.Fatal(err)
	}
	return number
}

func (s *script) node(address string) int { return s.number(address) - 1 }

func (s *script) do(command string, args []string, input string) {
	switch command {
	case "network":
		s.graph = ideal.NewGraph(make([]routing.Position, s.number(args[0])))
		for _, row := range strings.Split(input, "\n") {
			for chain := strings.Split(row, "-"); len(chain) > 1; chain = chain[1:] {
				s.graph.Link(s.node(chain[0]), s.node(chain[1]))
			}
		}
		s.net = newNetwork(s.t, ideal.Config{World: s.graph, Observe: s.observe}, args[1:]...)
	case "start", "fail", "leave":
		act := map[string]func(int){"start": s.net.Start, "fail": s.net.Fail, "leave": s.net.Leave}[command]
		for _, arg := range args {
			act(s.node(arg))
		}
	case "link":
		s.graph.Link(s.node(args[0]), s.node(args[1]))
	case "cut":
		s.graph.Cut(s.node(args[0]), s.node(args[1]))
	case "settle":
		s.net.run(time.Minute)
		s.net.mustBeConsistent()
		s.log.Reset()
	case "run":
		duration, err := time.ParseDuration(args[0])
		if err != nil {
			s.t.Fatal(err)
		}
		s.net.run(duration)
	case "send":
		s.net.SendTo(s.node(args[0]), s.node(args[1]), 50)
		s.net.run(100 * time.Millisecond)
	case "ring", "paths":
		for _, n := range slices.Concat(s.net.partitions()...) {
			if command == "ring" {
				fmt.Fprintf(&s.log, "%v (%s): %v\n", n.self, identifierText(n.self), n.vset)
			} else {
				s.printPathsFrom(n)
			}
		}
	case "table":
		tables := s.net.node(s.node(args[0])).Tables()
		s.log.WriteString(tables[slices.IndexFunc(tables, func(t routing.Table) bool { return t.Name == args[1] })].String())
	default:
		s.t.Fatalf("unknown command %q", command)
	}
}

func (s *script) printPathsFrom(n *node) {
	for _, p := range n.pathsWhere(func(p *path) bool { return p.endpointA == n.self }) {
		hops, err := s.net.walk(p)
		if err != nil {
			s.t.Fatal(err)
		}
		fmt.Fprintf(&s.log, "%v/%d: %v\n", n.self, p.id, hops)
	}
}

func (s *script) observe(node int, ev *routing.Event, actions []routing.Action) {
	say := func(format string, args ...any) {
		fmt.Fprintf(&s.log, "%.3f %v %s\n", ev.Now.Seconds(), ideal.AddressOf(node), fmt.Sprintf(format, args...))
	}
	if ev.Kind == routing.Transmitted && ev.Result == routing.Unacknowledged {
		say("gets no acknowledgement from %v", ev.Peer)
	}
	for _, action := range actions {
		var m message
		switch {
		case action.Kind == routing.Deliver:
			say("delivers")
		case action.Kind == routing.Drop:
			say("drops: %s", action.Reason)
		case action.Payload.Present():
			say("> %v data", action.To)
		case m.unpack(action.Header):
			say("> %v %v", action.To, m)
		}
	}
}
