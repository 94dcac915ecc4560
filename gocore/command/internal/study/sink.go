package study

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

// resolveSink directs the traffic of all protocols to a sink, if any protocol needs a sink. The scenario and the
// protocols' options may name the sink, and must then all name the same node.
func (p *point) resolveSink(protocols []protocol) error {
	namedBy := "the scenario"
	for _, protocol := range protocols {
		if !protocol.traits.HasSink {
			continue
		}
		if traffic := p.given["traffic"]; traffic.given() && p.Traffic != scenario.ToSink {
			return traffic.errorf(`is between any nodes, and %s carries packets to its sink only: use "sink", or leave %[1]s out`, protocol.label)
		}
		p.Traffic, p.values["traffic"] = scenario.ToSink, scenario.ToSink
		if protocol.sink == 0 {
			continue
		}
		if protocol.sink > p.Size() {
			return fmt.Errorf("%s has node %d as its sink, and there are only %d: choose one of them", protocol.label, protocol.sink, p.Size())
		}
		switch name := p.NameOf(protocol.sink - 1); {
		case p.Sink == "":
			p.Sink, p.values["sink"] = name, name
			namedBy = protocol.label
		case p.SinkNode() >= 0 && p.SinkNode() != protocol.sink-1:
			return fmt.Errorf("%s has node %q as its sink, and %s has %q: all get the same traffic, so name the sink once",
				protocol.label, name, namedBy, p.Sink)
		}
	}
	return nil
}
