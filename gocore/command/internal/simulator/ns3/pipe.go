package ns3

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/internal/version"
)

// writeScenario writes the runner's input, which ns3-module/runner/scenario.cc reads.
// Each line is a kind and its named fields, such as
//
//	packet at_ns=1500000000 from=3 to=7 record_route=false
//
// Nothing stores this text, and only the runner of the same version reads it, so the
// format is free to change.
func writeScenario(to io.Writer, protocol string, r radio, s *scenario.Scenario, captured []int) error {
	out := bufio.NewWriter(to)
	writeLine(out, "scenario",
		field{"version", version.Number},
		field{"protocol", protocol},
		field{"seed", s.Seed},
		field{"nodes", len(s.Paths)},
		field{"graph", s.Links != nil},
		field{"end_ns", int64(s.End)})
	writeLine(out, "radio",
		field{"standard", r.Standard},
		field{"mode", r.mode},
		field{"megahertz", r.megahertz},
		field{"sensitivity", r.sensitivity},
		field{"propagation", r.Propagation},
		field{"path_loss_exponent", r.Exponent},
		field{"nakagami_m", r.NakagamiM},
		field{"battery", r.Battery},
		field{"range", s.Range},
		field{"loss", s.Loss})
	writeLine(out, "traffic",
		field{"packet_bytes", s.PacketBytes},
		field{"start_ns", int64(s.TrafficStart)},
		field{"end_ns", int64(s.TrafficEnd)})
	for node, path := range s.Paths {
		for _, leg := range path {
			from, velocity := leg.From.Coord, leg.Velocity
			writeLine(out, "path", field{"node", node}, field{"start_ns", int64(leg.Start)},
				field{"x", from[0]}, field{"y", from[1]}, field{"z", from[2]},
				field{"vx", velocity[0]}, field{"vy", velocity[1]}, field{"vz", velocity[2]})
		}
	}
	for node, offset := range s.LocationErrors {
		writeLine(out, "location_error", field{"node", node},
			field{"x", offset[0]}, field{"y", offset[1]}, field{"z", offset[2]})
	}
	for node, neighbors := range neighborLists(s) {
		for _, neighbor := range neighbors {
			writeLine(out, "link", field{"from", node}, field{"to", neighbor})
		}
	}
	for _, blockage := range s.Blockages {
		writeLine(out, "blockage", field{"at_ns", int64(blockage.At)},
			field{"a", blockage.A}, field{"b", blockage.B}, field{"blocked", blockage.Blocked})
	}
	for _, event := range s.Events {
		writeLine(out, "event", field{"at_ns", int64(event.At)}, field{"node", event.Node}, field{"kind", event.Kind})
	}
	for _, packet := range s.Packets {
		writeLine(out, "packet", field{"at_ns", int64(packet.At)},
			field{"from", packet.From}, field{"to", packet.To}, field{"record_route", packet.RecordRoute})
	}
	for _, node := range captured {
		writeLine(out, "capture", field{"node", node})
	}
	writeLine(out, "end")
	return out.Flush()
}

type field struct {
	name  string
	value any
}

// writeLine leaves errors for Flush to report. It prints a float with the fewest
// digits that read back as the same bits.
func writeLine(out *bufio.Writer, kind string, fields ...field) {
	line := append(out.AvailableBuffer(), kind...)
	for _, f := range fields {
		line = append(line, ' ')
		line = append(line, f.name...)
		line = append(line, '=')
		line = fmt.Append(line, f.value)
	}
	_, _ = out.Write(append(line, '\n'))
}

// neighborLists returns each node's neighbours in ascending order, or nil if the scenario is not a graph.
func neighborLists(s *scenario.Scenario) [][]int {
	if s.Links == nil {
		return nil
	}
	lists := make([][]int, len(s.Paths))
	for _, link := range s.Links {
		if a, b := link[0], link[1]; a != b {
			lists[a] = append(lists[a], b)
			lists[b] = append(lists[b], a)
		}
	}
	for node, list := range lists {
		slices.Sort(list)
		lists[node] = slices.Compact(list)
	}
	return lists
}
