package scenario

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Settings is what the user asks for. Each seed generates a Scenario from it. docs/settings.md gives the meanings
// and units of the fields. Where zero is not a valid value, it selects the default.
type Settings struct {
	// Nodes is how many to place, unless there is a Topology.
	Nodes                int
	Topology             *topology.Topology
	Placement            string
	Width, Height, Depth float64
	Dimensions           int
	AreaNodes            int
	Degree, Spacing      float64
	Fixed                []routing.Position
	Obstacles            []Obstacle
	Range                float64
	MissingLinks         float64
	LocationError        float64
	Uncertainty          float64
	Connectivity         string

	Speed, Pause float64

	Traffic                              string
	WarmUp, Learning, Duration, Interval float64
	Flows, Packets, PacketBytes          int
	Sink                                 string
	Sources                              []string

	Loss                           float64
	NodesDown                      float64
	NodeChurn, LinkChurn, ChurnFor float64
	Departure                      string
	FailShare, FailAt              float64
	PartitionAt, PartitionFor      float64

	Radio Radio
	// Interference is the interference range as a multiple of Range. A value below 1 counts as 1.
	Interference float64
	// Sample is the time between readings of a protocol's readiness.
	Sample float64
	// Routes says which packets' routes a map shows.
	Routes Routes
}

// Radio holds the settings that only the simulators interpret. Each field applies to some simulators only.
type Radio struct {
	// In ns-3.
	Standard, Propagation     string
	Rate, Exponent, NakagamiM float64
	// Battery is the energy of each node in joules, in ns-3 and Cooja.
	Battery float64
	// In Cooja.
	MAC, Firmware string
	// On ideal links, in seconds.
	Delay, Jitter float64
}

// Routes chooses the packets for a map: a number of random packets, and the last packet of each named pair of
// nodes.
type Routes struct {
	Random  int
	Between [][2]string
}

// The values of Placement.
const (
	Random = "random"
	Grid   = "grid"
	City   = "city"
)

// The values of Connectivity.
const (
	PreferConnected = "prefer-connected"
	Connected       = "connected"
	AsDrawn         = "as-drawn"
	LargestPart     = "largest-part"
)

// The values of Traffic.
const (
	Flows       = "flows"
	RandomPairs = "random"
	ToSink      = "sink"
	AllPairs    = "all-pairs"
)

// Size returns the number of nodes.
func (s Settings) Size() int {
	if s.Topology != nil {
		return len(s.Topology.Nodes)
	}
	return s.Nodes
}

// Area returns the side lengths of the area for random placement, or nil for any other placement. The default has
// the shape and density of 50 nodes on 1500 x 300 m, the usual scenario for ad hoc routing.
func (s Settings) Area() []float64 {
	switch {
	case s.Topology != nil || s.Placement == Grid || s.Placement == City:
		return nil
	case s.Depth > 0:
		return []float64{s.Width, s.Height, s.Depth}
	case s.Width > 0:
		return []float64{s.Width, s.Height}
	}
	scale := math.Sqrt(float64(s.Nodes) / 50)
	return []float64{math.Round(1500 * scale), math.Round(300 * scale)}
}

// Is3D reports whether the nodes are at several heights.
func (s Settings) Is3D() bool {
	space := s.box()
	return space.high.Coord[2] > space.low.Coord[2]
}

// Moves reports whether any node moves.
func (s Settings) Moves() bool {
	return s.Speed > 0 || s.Topology != nil && slices.ContainsFunc(s.Topology.Nodes, func(n topology.Node) bool { return n.Path.Moves() })
}

// TopSpeed returns the highest speed of any node in m/s. Jumps in a mobility trace do not count.
func (s Settings) TopSpeed() float64 {
	top := s.Speed
	for i := 0; s.Topology != nil && i < len(s.Topology.Nodes); i++ {
		for _, leg := range s.Topology.Nodes[i].Path {
			top = max(top, routing.At(leg.Velocity[:]...).Distance(routing.Position{}))
		}
	}
	return top
}

// WithoutPosition returns the first node of the topology that has no position, and whether there is such a node.
func (s Settings) WithoutPosition() (topology.Node, bool) {
	for i := 0; s.Topology != nil && i < len(s.Topology.Nodes); i++ {
		if node := s.Topology.Nodes[i]; !node.Path[0].From.Known() {
			return node, true
		}
	}
	return topology.Node{}, false
}

// NameOf returns the name by which users know a node.
func (s Settings) NameOf(node int) string {
	if s.Topology != nil {
		return s.Topology.Nodes[node].Name
	}
	return strconv.Itoa(node + 1)
}

// nodeNamed returns the index of a node, or -1 if no node has that name.
func (s Settings) nodeNamed(name string) int {
	if s.Topology != nil {
		return slices.IndexFunc(s.Topology.Nodes, func(n topology.Node) bool { return n.Name == name })
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= s.Nodes {
		return number - 1
	}
	return -1
}

// SinkNode returns the index of the sink, or -1 if the traffic has no sink.
func (s Settings) SinkNode() int {
	if s.Traffic != ToSink {
		return -1
	}
	return s.nodeNamed(cmp.Or(s.Sink, s.NameOf(0)))
}

// BytesPerPacket returns the size of an application's payload.
func (s Settings) BytesPerPacket() int { return cmp.Or(s.PacketBytes, 100) }

func (s Settings) isGraph() bool { return s.Topology != nil && s.Topology.Links != nil }

// initiallyDown returns how many nodes do not start. Node churn needs at least one such node to bring up.
func (s Settings) initiallyDown() int {
	count := int(math.Round(s.NodesDown * float64(s.Size())))
	if s.NodeChurn > 0 {
		return max(count, 1)
	}
	return count
}
