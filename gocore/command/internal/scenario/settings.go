package scenario

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Settings is what the user asks for. Each seed draws a Scenario from it. [Keys]
// has the fields' meanings and units. Zero stands for a default where it is no value.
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
	// Interference is how many ranges away one radio can disturb another, if more than one.
	Interference float64
	// Sample is the time between readings of a protocol's readiness.
	Sample float64
	// Routes says which packets' routes a map shows.
	Routes Routes
}

// Radio is the simulator's business. Each field is for some simulators only.
type Radio struct {
	// In ns-3.
	Standard, Propagation     string
	Rate, Exponent, NakagamiM float64
	// Battery is each node's, in joules, in ns-3 and Cooja.
	Battery float64
	// In Cooja.
	MAC, Firmware string
	// On ideal links, in seconds.
	Delay, Jitter float64
}

// Routes chooses packets: some at random, and the last from one named node to another.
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

// Area returns the sides of the space for random nodes, or nil for others. The
// default has the shape and density of 50 nodes on 1500 x 300 m, the usual scenario
// for ad hoc routing.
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

// Moves reports whether any node does.
func (s Settings) Moves() bool {
	return s.Speed > 0 || s.Topology != nil && slices.ContainsFunc(s.Topology.Nodes, func(n topology.Node) bool { return n.Path.Moves() })
}

// TopSpeed returns the most metres a second that a node goes, apart from a trace's jumps.
func (s Settings) TopSpeed() float64 {
	top := s.Speed
	for i := 0; s.Topology != nil && i < len(s.Topology.Nodes); i++ {
		for _, leg := range s.Topology.Nodes[i].Path {
			top = max(top, routing.At(leg.Velocity[:]...).Distance(routing.Position{}))
		}
	}
	return top
}

// WithoutPosition returns the first node of the layout that has no position, if any has none.
func (s Settings) WithoutPosition() (topology.Node, bool) {
	for i := 0; s.Topology != nil && i < len(s.Topology.Nodes); i++ {
		if node := s.Topology.Nodes[i]; !node.Path[0].From.Known() {
			return node, true
		}
	}
	return topology.Node{}, false
}

// NameOf returns what users call a node.
func (s Settings) NameOf(node int) string {
	if s.Topology != nil {
		return s.Topology.Nodes[node].Name
	}
	return strconv.Itoa(node + 1)
}

// nodeNamed returns -1 if there is none.
func (s Settings) nodeNamed(name string) int {
	if s.Topology != nil {
		return slices.IndexFunc(s.Topology.Nodes, func(n topology.Node) bool { return n.Name == name })
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= s.Nodes {
		return number - 1
	}
	return -1
}

// SinkNode returns -1 unless the traffic has a sink.
func (s Settings) SinkNode() int {
	if s.Traffic != ToSink {
		return -1
	}
	return s.nodeNamed(cmp.Or(s.Sink, s.NameOf(0)))
}

// BytesPerPacket returns what an application sends at a time.
func (s Settings) BytesPerPacket() int { return cmp.Or(s.PacketBytes, 100) }

func (s Settings) isGraph() bool { return s.Topology != nil && s.Topology.Links != nil }

// downAtFirst returns how many nodes do not start. Churn needs one to bring in.
func (s Settings) downAtFirst() int {
	count := int(math.Round(s.NodesDown * float64(s.Size())))
	if s.NodeChurn > 0 {
		return max(count, 1)
	}
	return count
}
