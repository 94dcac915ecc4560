package study

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

// agreeOnSink sends all protocols' traffic to a sink, if one of them has one. The
// scenario or a protocol's option may name it, and all that do have to name the same node.
func (p *point) agreeOnSink(protocols []protocol) error {
	namedBy := "the scenario"
	for _, protocol := range protocols {
		if !protocol.traits.HasSink {
			continue
		}
		if traffic := p.given["traffic"]; traffic.given() && p.Traffic != scenario.ToSink {
			return traffic.fault(`is between any nodes, and %s carries packets to its sink only: use "sink", or leave %[1]s out`, protocol.label)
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
			p.Sink, p.values["sink"], namedBy = name, name, protocol.label
		case p.SinkNode() >= 0 && p.SinkNode() != protocol.sink-1:
			return fmt.Errorf("%s has node %q as its sink, and %s has %q: all get the same traffic, so name the sink once",
				protocol.label, name, namedBy, p.Sink)
		}
	}
	return nil
}
