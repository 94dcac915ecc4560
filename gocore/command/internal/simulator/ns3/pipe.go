package ns3

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/internal/version"
)

// writeScenario writes the runner's input: words and numbers, with times in
// nanoseconds and a count before each list. Nothing stores it, and only the runner
// of the same version reads it, so it is free to change.
func writeScenario(to io.Writer, protocol string, r radio, s *scenario.Scenario, captured []int) error {
	buffer := bufio.NewWriter(to)
	line := func(values ...any) { _, _ = fmt.Fprintln(buffer, values...) } // Flush tells of any failure
	line(version.Number, protocol, s.Seed)
	line(r.Standard, r.mode, r.megahertz, r.sensitivity, r.Propagation, r.Exponent, r.NakagamiM, r.Battery)
	line(s.Range, s.Loss, s.PacketBytes, int64(s.TrafficStart), int64(s.TrafficEnd), int64(s.End))
	line(len(s.Paths))
	for _, path := range s.Paths {
		line(len(path))
		for _, leg := range path {
			from, velocity := leg.From.Coord, leg.Velocity
			line(int64(leg.Start), from[0], from[1], from[2], velocity[0], velocity[1], velocity[2])
		}
	}
	line(len(s.Errors))
	for _, offset := range s.Errors {
		line(offset[0], offset[1], offset[2])
	}
	graph := neighborLists(s)
	line(len(graph))
	for _, neighbors := range graph {
		line(len(neighbors))
		for _, neighbor := range neighbors {
			line(neighbor)
		}
	}
	line(len(s.Blockages))
	for _, blockage := range s.Blockages {
		line(int64(blockage.At), blockage.A, blockage.B, digit(blockage.Blocked))
	}
	line(len(s.Events))
	for _, event := range s.Events {
		line(int64(event.At), event.Node, event.Kind)
	}
	line(len(s.Packets))
	for _, packet := range s.Packets {
		line(int64(packet.At), packet.From, packet.To, digit(packet.Watched))
	}
	line(len(captured))
	for _, node := range captured {
		line(node)
	}
	return buffer.Flush()
}

// neighborLists returns each node's, in ascending order, or nil unless the links are given.
func neighborLists(s *scenario.Scenario) [][]int {
	if s.Links == nil {
		return nil
	}
	lists := make([][]int, len(s.Paths))
	for _, link := range s.Links {
		if a, b := link[0], link[1]; a != b {
			lists[a], lists[b] = append(lists[a], b), append(lists[b], a)
		}
	}
	for node, list := range lists {
		slices.Sort(list)
		lists[node] = slices.Compact(list)
	}
	return lists
}

func digit(flag bool) int {
	if flag {
		return 1
	}
	return 0
}
