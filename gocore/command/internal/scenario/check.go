package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Limits that keep a run within a machine's memory.
const maxPackets, maxChurn, maxPairs, maxLegs = 100_000_000, 10_000_000, 200_000_000, 100_000_000

// KeyError says what is wrong with one setting. Problem completes a sentence that starts with the setting's name
// and value.
type KeyError struct{ Key, Problem string }

func (e *KeyError) Error() string { return e.Key + " " + e.Problem }

func keyError(key, format string, args ...any) error {
	return &KeyError{key, fmt.Sprintf(format, args...)}
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// rule is broken if a setting would be ignored or impossible, given the other settings.
type rule struct {
	broken       bool
	key, problem string
}

func firstBroken(rules ...rule) error {
	for _, r := range rules {
		if r.broken {
			return &KeyError{r.key, r.problem}
		}
	}
	return nil
}

// Check returns a [*KeyError] if settings that are each in range do not fit together.
func (s Settings) Check() error {
	return cmp.Or(s.checkCity(), s.checkPlacement(), s.checkTopology(), s.checkTraffic(), s.checkFaults())
}

func (s Settings) checkPlacement() error {
	const onlyRandom = "is for random nodes: leave it out, or give nodes a count and no other placement"
	fromFile, grid := s.Topology != nil, s.Placement == Grid
	return firstBroken(
		rule{fromFile && s.Placement != "", "placement", "is for a count of nodes, and these are from a file: leave it out"},
		rule{fromFile && s.Dimensions != 0, "dimensions", "is for a count of nodes, and these are from a file: leave it out"},
		rule{(fromFile || grid) && s.Width != 0, "area", onlyRandom},
		rule{(fromFile || grid) && s.Degree != 0, "degree", onlyRandom},
		rule{(fromFile || grid) && s.Fixed != nil, "fixed_nodes", onlyRandom},
		rule{s.AreaNodes != 0 && s.Width == 0, "area_nodes", "says how many nodes an area is for: give the area too"},
		rule{s.AreaNodes != 0 && s.Degree != 0, "area_nodes", "and degree both scale the area: keep one"},
		rule{!grid && s.Spacing != 0, "spacing", `is for a grid: set placement = "grid", or leave it out`},
		rule{grid && s.gridSpacing()*float64(s.Nodes) > topology.MaxMetres*1000, "spacing", "makes the grid too large: lower it"},
		rule{s.Width != 0 && s.Dimensions != 0 && s.Dimensions != len(s.Area()), "dimensions", "differs from the area's: give as many sides as dimensions"},
		rule{!fromFile && !grid && s.Dimensions == 3 && s.Width == 0 && s.Degree == 0, "dimensions", `needs a space: give a degree, or an area such as "1000x1000x1000"`},
		rule{s.Degree != 0 && s.Width == 0 && s.Obstacles != nil, "obstacles", "are scaled with the area, to give the degree: give the area that they are drawn for"},
		rule{s.Degree != 0 && s.Width == 0 && s.Fixed != nil, "fixed_nodes", "are scaled with the area, to give the degree: give the area that they are drawn for"},
		rule{len(s.Fixed) > s.Size(), "fixed_nodes", "are more than the nodes: raise nodes"},
		rule{s.Fixed != nil && slices.ContainsFunc(s.Fixed, func(p routing.Position) bool { return p.Dimensions != len(s.Area()) }),
			"fixed_nodes", "need as many coordinates each as the area has sides"},
		rule{s.Moves() && (s.Connectivity == Connected || s.Connectivity == LargestPart), "connectivity", `cannot hold while nodes move: use "as-drawn"`},
	)
}

func (s Settings) checkTopology() error {
	if s.Topology == nil {
		return nil
	}
	node, unplaced := s.WithoutPosition()
	needsPositions := fmt.Sprintf("needs positions, and node %q on line %d of the file has none: leave it out", node.Name, node.Line)
	switches := slices.ContainsFunc(s.Topology.Nodes, func(n topology.Node) bool { return len(n.Switches) > 0 })
	const ownSwitches = "cannot be added to a trace that switches its own nodes on and off: leave it out"
	withoutSpeed := s
	withoutSpeed.Speed = 0
	return firstBroken(
		rule{s.Speed > 0 && s.isGraph(), "speed", "cannot move the nodes of a graph, whose links are given: leave it out"},
		rule{s.Speed > 0 && withoutSpeed.Moves(), "speed", "is for random waypoints, and the file is a mobility trace: leave it out"},
		rule{s.isGraph() && withoutSpeed.Moves(), "links", "cannot join nodes that move: leave it out"},
		rule{unplaced && !s.isGraph(), "nodes", fmt.Sprintf("has no links, and node %q on line %d has no position to find them by: give it one", node.Name, node.Line)},
		rule{unplaced && s.Obstacles != nil, "obstacles", needsPositions},
		rule{unplaced && s.LocationError > 0, "location_error", needsPositions},
		rule{switches && s.NodeChurn > 0, "node_churn", ownSwitches},
		rule{switches && s.NodesDown > 0, "nodes_down", ownSwitches},
		rule{switches && s.FailShare > 0, "fail_share", ownSwitches},
	)
}

func (s Settings) checkTraffic() error {
	named := map[string][]string{"sources": s.Sources, "routes": nil}
	if s.Sink != "" {
		named["sink"] = []string{s.Sink}
	}
	for _, ends := range s.Routes.Between {
		named["routes"] = append(named["routes"], ends[:]...)
	}
	for _, key := range []string{"sink", "sources", "routes"} {
		for _, name := range named[key] {
			if s.nodeNamed(name) < 0 {
				return keyError(key, "names a node %q, and there is none: the first is %q, and the last %q", name, s.NameOf(0), s.NameOf(s.Size()-1))
			}
		}
	}
	nodes, fixedCount := float64(s.Size()), s.Traffic == AllPairs || s.Packets > 0
	packets := float64(cmp.Or(len(s.Sources), s.Flows, s.Size())) * s.Duration / s.Interval
	if s.Traffic == AllPairs {
		packets = nodes * (nodes - 1)
	} else if fixedCount {
		packets = float64(s.Packets)
	}
	packets *= 1 + s.Learning/s.Duration
	const noFlows = "is for traffic in flows, and this is a set number of packets: leave it out"
	return firstBroken(
		rule{s.Sink != "" && s.Traffic != ToSink, "sink", `is for traffic = "sink": add that, or leave it out`},
		rule{s.Packets > 0 && s.Traffic != RandomPairs, "packets", `is for traffic = "random": add that, or leave it out`},
		rule{fixedCount && s.Flows > 0, "flows", noFlows},
		rule{fixedCount && s.Sources != nil, "sources", noFlows},
		rule{s.Flows > 0 && s.Sources != nil, "flows", "and sources both choose who sends: keep one"},
		rule{s.Traffic == ToSink && slices.ContainsFunc(s.Sources, func(name string) bool { return s.nodeNamed(name) == s.SinkNode() }), "sources", "include the sink: leave it out of them"},
		rule{!fixedCount && s.Duration < s.Interval, "duration", "is out of range: use at least the interval, " + formatNumber(s.Interval) + " seconds"},
		rule{packets > maxPackets, "duration", fmt.Sprintf("would have a run send %.0f packets, and the limit is %d: lower it, or the nodes", packets, maxPackets)},
	)
}

func (s Settings) checkFaults() error {
	const late = "is after the traffic has ended: it counts from the traffic's start, so keep it below the duration"
	return firstBroken(
		rule{s.Size()-s.initiallyDown() < 2, "nodes_down", "leaves fewer than two nodes: lower it"},
		rule{s.FailShare > 0 && s.FailAt >= s.Duration, "fail_at", late},
		rule{s.PartitionFor > 0 && s.PartitionAt >= s.Duration, "partition_at", late},
		rule{s.NodeChurn*s.Duration/60 > maxChurn, "node_churn", "makes too many changes for one run: lower it"},
		rule{s.LinkChurn*s.Duration/60 > maxChurn, "link_churn", "makes too many changes for one run: lower it"},
	)
}

// CheckSize returns a [*KeyError] if the settings, once they are Fitted, ask for too much.
func (s Settings) CheckSize() error {
	space, nodes := s.box(), float64(s.Size())
	inRange := 1.0
	for axis := range space.low.Dimensions {
		inRange *= min(1, 2*s.Range/(space.high.Coord[axis]-space.low.Coord[axis]))
	}
	diagonal := space.diagonal()
	tooLarge := slices.ContainsFunc(s.Obstacles, func(o Obstacle) bool {
		low, high := o.bounds()
		return o.Anywhere && !space.contains(routing.At(space.low.Coord[0]+high[0]-low[0], space.low.Coord[1]+high[1]-low[1]))
	})
	return firstBroken(
		rule{s.Speed > 0 && s.Speed > 10*diagonal, "speed", fmt.Sprintf("would have a node cross its area of %.3g m ten times a second: lower it", diagonal)},
		rule{s.Speed > 0 && nodes*s.Speed*(s.WarmUp+s.Learning+s.Duration)/diagonal > maxLegs, "speed", "makes too many waypoints for one run: lower it, or the time"},
		rule{!s.isGraph() && nodes*nodes*inRange/4 > maxPairs, "range", fmt.Sprintf("puts more than %d pairs of nodes in range of each other: lower it", maxPairs)},
		rule{tooLarge, "obstacles", "include an obstacle that does not fit the area: make it smaller"},
	)
}
