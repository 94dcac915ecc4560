// Package scenario generates the input that every protocol and simulator shares: node placement, mobility, traffic
// and faults.
package scenario

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// drainTime is how long a run may continue after the traffic. It is longer than the 30 s for which AODV, DSDV and
// DSR buffer a packet.
const drainTime = 35 * time.Second

// Scenario is the input of one run, generated from one seed. Blockages, Events and Packets are each sorted by time.
// At equal times, blockages and events take effect before packets are sent.
type Scenario struct {
	Seed  uint64
	Radio Radio
	// Paths are the true positions of the nodes over time. With Links, a node's position may be unknown.
	Paths []topology.Path
	// LocationErrors, if not nil, has an offset for each node. The node and the oracle know only the true position
	// plus this offset.
	LocationErrors [][3]float64
	// Uncertainty is the largest error of the oracle, in metres. The oracle's answers stay within field.
	Uncertainty float64
	field       box
	// Obstacles are only for maps. Their effect on links is in Blockages.
	Obstacles []Obstacle

	// Range is the radio range in metres. It decides the links if Links is nil.
	Range float64
	// Links, if not nil, lists the pairs that hear each other, at any distance. No other pairs hear each other or
	// interfere.
	Links [][2]int
	// Blockages cut and restore all signals between two nodes, in both directions.
	Blockages []Blockage
	// Loss is the probability that one node misses one transmission, which may be an acknowledgement.
	Loss float64
	// Events take nodes down and up. Every node starts at time zero, unless it has a Fail event at that time.
	Events []Event

	// Packets before TrafficStart belong to the learning phase, and their frames count as warm-up.
	Packets                  []Packet
	PacketBytes              int
	LearningStart            routing.Time
	TrafficStart, TrafficEnd routing.Time
	// Period is the time after which the same pairs send again, or 0 if they do not.
	Period routing.Time
	// End is when a run stops if packets are still in transit.
	End routing.Time
	// MapPackets are the indices of the packets whose routes a map shows. Each has RecordRoute set.
	MapPackets []int
	// Sample is the time between readings of a protocol's readiness.
	Sample routing.Time
}

// Packet is an application's packet. Its source is up when it is sent, unless the source's battery is empty.
type Packet struct {
	At       routing.Time
	From, To int
	// RecordRoute asks the simulator for its route.
	RecordRoute bool
	// Sampled is set for a uniform sample of the measured packets. These have RecordRoute set too.
	Sampled bool
}

// Blockage cuts or restores the signal between the nodes A and B, where A < B.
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
	// Start restarts a node that is down, with no memory of its earlier state.
	Start EventKind = "start"
	// Leave stops a node after its protocol has had the chance to announce the departure.
	Leave EventKind = "leave"
	// Fail stops a node at once, without notice.
	Fail EventKind = "fail"
)

// Each part of a scenario has its own random stream, so that a change to one setting does not change the other
// parts.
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
	routeSampleStream
	oracleStream
)

// generator holds the state that is needed while a scenario is generated.
type generator struct {
	Settings
	scenario *Scenario
	terrain  terrain
	// buildings are the node positions of a city. outlines are its rivers and parks, which block no signal.
	buildings []routing.Position
	outlines  []Obstacle
	// missingSalt seeds the hash that decides which links are missing at the start.
	missingSalt uint64
	// up marks the nodes that start. disconnected marks the nodes outside the largest component, which never start.
	up, disconnected []bool
}

// Draw returns the scenario of a seed. The settings must pass their Check, and be Fitted.
func Draw(settings Settings, seed uint64) (*Scenario, error) {
	s := &Scenario{Seed: seed, Radio: settings.Radio, Range: settings.Range, Loss: settings.Loss, PacketBytes: settings.BytesPerPacket()}
	s.LearningStart = seconds(settings.WarmUp)
	s.TrafficStart = s.LearningStart + seconds(settings.Learning)
	s.TrafficEnd = s.TrafficStart + seconds(settings.Duration)
	s.End = s.TrafficEnd + drainTime
	s.Sample = seconds(settings.Sample)
	if s.Sample == 0 {
		s.Sample = max(time.Second, (s.TrafficEnd / 200).Round(time.Second))
	}
	if settings.Topology != nil {
		s.Links = settings.Topology.Links
	}
	s.Uncertainty = settings.Uncertainty
	if s.Uncertainty > 0 {
		s.field = settings.box()
	}
	d := generator{Settings: settings, scenario: s}
	if err := d.drawNetwork(); err != nil {
		return nil, err
	}
	d.drawLocationErrors()
	d.drawEvents()
	d.drawBlockages()
	if err := d.drawTraffic(); err != nil {
		return nil, err
	}
	d.chooseRecordedRoutes()
	return s, nil
}

func (d *generator) stream(number uint64) *rand.Rand {
	// ChaCha8 is used because PCG gives similar first numbers for similar seeds.
	return rand.New(rand.NewChaCha8([32]byte(binary.LittleEndian.AppendUint64(
		binary.LittleEndian.AppendUint64(make([]byte, 16), d.scenario.Seed), number))))
}

func seconds(s float64) routing.Time { return routing.Time(math.Round(s * float64(time.Second))) }
