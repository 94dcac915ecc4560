// Package scenario draws what every protocol and simulator is given alike: where
// the nodes are, how they move, which packets they send, and what goes wrong.
package scenario

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// drainTime outlasts the 30 s for which AODV, DSDV and DSR keep a packet.
const drainTime = 35 * time.Second

// Scenario is one seed's draw. Each of its lists of things that happen is in the
// order of their times. At one time, changes come before packets.
type Scenario struct {
	Seed  uint64
	Radio Radio
	// Paths are where the nodes really are. With Links, some may be nowhere.
	Paths []topology.Path
	// LocationErrors, unless it is nil, has what each node adds to its position. It is all
	// that the node and the oracle know.
	LocationErrors [][3]float64
	// Uncertainty is how far off the oracle may be, within the field.
	Uncertainty float64
	field       box
	// Obstacles are for drawing. Blockages has their effect.
	Obstacles []Obstacle

	// Range says who hears whom, unless there are Links.
	Range float64
	// Links, unless it is nil, lists the pairs that hear each other, however far
	// apart they are. No others hear or disturb each other.
	Links [][2]int
	// Blockages stop and restore all signals between two nodes, both ways.
	Blockages []Blockage
	// Loss is the chance that one node misses one transmission, even an acknowledgement.
	Loss float64
	// Events take nodes down and up. Every node starts at time zero, but those that fail then.
	Events []Event

	// Packets before TrafficStart let protocols learn, and their frames count as warm-up.
	Packets                  []Packet
	PacketBytes              int
	LearningStart            routing.Time
	TrafficStart, TrafficEnd routing.Time
	// Period is the time after which the same pairs send again, or 0 if they do not.
	Period routing.Time
	// End is when a run stops if packets are still under way.
	End routing.Time
	// MapPackets are the packets for a map. They are watched.
	MapPackets []int
	// Sample is the time between readings of a protocol's readiness.
	Sample routing.Time
}

// Packet is one that an application sends. Its source is up, unless its battery is empty.
type Packet struct {
	At       routing.Time
	From, To int
	// RecordRoute asks the simulator for its route.
	RecordRoute bool
	// Sampled packets are watched, and a fair sample of those measured.
	Sampled bool
}

// Blockage is a change between two nodes, of which A is the lower.
type Blockage struct {
	At      routing.Time
	A, B    int
	Blocked bool
}

// Event changes whether a node is up.
type Event struct {
	At   routing.Time
	Node int
	Kind EventKind
}

// EventKind is also a value of the setting Departure.
type EventKind string

// The kinds of event.
const (
	// Start brings a node that is down back, knowing nothing.
	Start EventKind = "start"
	// Leave lets its protocol say goodbye.
	Leave EventKind = "leave"
	// Fail silences it at once.
	Fail EventKind = "fail"
)

// Each part has a random stream of its own, so that changing one setting leaves
// the other parts of a seed's scenario as they were.
const (
	placementStream uint64 = iota + 1
	trafficStream
	firstPathStream

	terrainStream = 1<<32 + iota
	missingStream
	downStream
	errorStream
	nodeFaultStream
	linkChurnStream
	watchStream
	oracleStream
)

// drawing is a scenario in the making.
type drawing struct {
	Settings
	scenario *Scenario
	land     terrain
	// buildings are the nodes of a city. Its scenery, the rivers and parks, stops no signal.
	buildings []routing.Position
	scenery   []Obstacle
	// missingSalt decides which links are missing at first.
	missingSalt uint64
	// up has the nodes that start. Those stranded outside the largest part never do.
	up, stranded []bool
}

// Draw returns the scenario of a seed. The settings must pass their Check, and be Fitted.
func Draw(settings Settings, seed uint64) (*Scenario, error) {
	s := &Scenario{Seed: seed, Radio: settings.Radio, Range: settings.Range, Loss: settings.Loss, PacketBytes: settings.BytesPerPacket()}
	s.LearningStart = seconds(settings.WarmUp)
	s.TrafficStart = s.LearningStart + seconds(settings.Learning)
	s.TrafficEnd = s.TrafficStart + seconds(settings.Duration)
	s.End = s.TrafficEnd + drainTime
	if s.Sample = seconds(settings.Sample); s.Sample == 0 {
		s.Sample = max(time.Second, (s.TrafficEnd / 200).Round(time.Second))
	}
	if settings.Topology != nil {
		s.Links = settings.Topology.Links
	}
	if s.Uncertainty = settings.Uncertainty; s.Uncertainty > 0 {
		s.field = settings.box()
	}
	d := drawing{Settings: settings, scenario: s}
	if err := d.drawNetwork(); err != nil {
		return nil, err
	}
	d.drawLocationErrors()
	d.drawEvents()
	d.drawBlockages()
	if err := d.drawTraffic(); err != nil {
		return nil, err
	}
	d.chooseWatched()
	return s, nil
}

func (d *drawing) stream(number uint64) *rand.Rand {
	// PCG's first numbers are alike for seeds that are alike.
	return rand.New(rand.NewChaCha8([32]byte(binary.LittleEndian.AppendUint64(
		binary.LittleEndian.AppendUint64(make([]byte, 16), d.scenario.Seed), number))))
}

func seconds(s float64) routing.Time { return routing.Time(math.Round(s * float64(time.Second))) }
