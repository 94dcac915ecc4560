package study

import (
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
)

// draft is a point whose settings are being read.
type draft struct {
	scenario.Settings
	source    topology.Source
	obstacles value
}

// key is one setting of a scenario. docs/settings.md gives the meaning of each key.
type key struct {
	name, label string
	// simulators lists the simulators that have the setting, or is nil if all have it.
	simulators []string
	// read stores the value in the draft, and returns it in canonical form: a float64 or a string.
	read func(*draft, value) (any, error)
}

const (
	maxSeconds = 1e6
	maxCount   = 100_000_000
)

var onNs3, onCooja, onIdeal = []string{"ns3"}, []string{"cooja"}, []string{"ideal"}

// keys is set in init to avoid an initialisation cycle: a reader's error can list all keys.
var keys []key

func init() {
	keys = []key{
		{"nodes", "Nodes", nil, readNodes},
		{"links", "Links", nil, path(func(d *draft) *string { return &d.source.Links })},
		{"columns", "Columns", nil, text(func(d *draft) *string { return &d.source.Columns })},
		{"placement", "Placement", nil, oneOf(func(d *draft) *string { return &d.Placement }, scenario.Random, scenario.Grid, scenario.City)},
		{"area", "Area (m)", nil, readArea},
		{"area_nodes", "Nodes that the area is for", nil, whole(func(d *draft) *int { return &d.AreaNodes }, 1, topology.MaxNodes, "nodes")},
		{"degree", "Mean degree", nil, number(func(d *draft) *float64 { return &d.Degree }, 0.1, 10_000, "")},
		{"dimensions", "Dimensions", nil, whole(func(d *draft) *int { return &d.Dimensions }, 2, 3, "")},
		{"spacing", "Spacing (m)", nil, number(func(d *draft) *float64 { return &d.Spacing }, 0.001, 1e5, "metres")},
		{"fixed_nodes", "Fixed nodes", nil, readFixedNodes},
		{"obstacles", "Obstacles", nil, readObstacles},
		{"range", "Range (m)", nil, number(func(d *draft) *float64 { return &d.Range }, 0.001, topology.MaxMetres, "metres")},
		{"missing_links", "Share of links missing", nil, number(func(d *draft) *float64 { return &d.MissingLinks }, 0, 0.99, "")},
		{"location_error", "Location error (link lengths)", nil, number(func(d *draft) *float64 { return &d.LocationError }, 0, 100, "")},
		{"uncertainty", "Uncertainty radius (m)", onIdeal, number(func(d *draft) *float64 { return &d.Uncertainty }, 0, topology.MaxMetres, "metres")},
		{"connectivity", "Connectivity", nil, oneOf(func(d *draft) *string { return &d.Connectivity },
			scenario.PreferConnected, scenario.Connected, scenario.AsDrawn, scenario.LargestPart)},

		{"speed", "Top speed (m/s)", nil, number(func(d *draft) *float64 { return &d.Speed }, 0, 10_000, "m/s")},
		{"pause", "Pause (s)", nil, number(func(d *draft) *float64 { return &d.Pause }, 0, maxSeconds, "seconds")},

		{"traffic", "Traffic", nil, oneOf(func(d *draft) *string { return &d.Traffic }, scenario.Flows, scenario.RandomPairs, scenario.ToSink, scenario.AllPairs)},
		{"warmup", "Warm-up (s)", nil, number(func(d *draft) *float64 { return &d.WarmUp }, 0, maxSeconds, "seconds")},
		{"learning", "Learning (s)", nil, number(func(d *draft) *float64 { return &d.Learning }, 0, maxSeconds, "seconds")},
		{"duration", "Duration (s)", nil, number(func(d *draft) *float64 { return &d.Duration }, 0.001, maxSeconds, "seconds")},
		{"interval", "Packet interval (s)", nil, number(func(d *draft) *float64 { return &d.Interval }, 0.001, maxSeconds, "seconds")},
		{"flows", "Flows", nil, whole(func(d *draft) *int { return &d.Flows }, 1, maxCount, "")},
		{"sources", "Sources", nil, readSources},
		{"sink", "Sink", nil, text(func(d *draft) *string { return &d.Sink })},
		{"packets", "Packets", nil, whole(func(d *draft) *int { return &d.Packets }, 1, maxCount, "")},
		{"packet_bytes", "Packet size (bytes)", nil, whole(func(d *draft) *int { return &d.PacketBytes }, 1, 2000, "bytes")},

		{"loss", "Frame loss probability", nil, number(func(d *draft) *float64 { return &d.Loss }, 0, 1, "")},
		{"nodes_down", "Share of nodes down", nil, number(func(d *draft) *float64 { return &d.NodesDown }, 0, 0.99, "")},
		{"node_churn", "Node churn (joins per minute)", nil, number(func(d *draft) *float64 { return &d.NodeChurn }, 0, 1e6, "per minute")},
		{"link_churn", "Link churn (new links per minute)", nil, number(func(d *draft) *float64 { return &d.LinkChurn }, 0, 1e6, "per minute")},
		{"churn_for", "Churn duration (s)", nil, number(func(d *draft) *float64 { return &d.ChurnFor }, 0.001, maxSeconds, "seconds")},
		{"fail_share", "Share of nodes that fail", nil, number(func(d *draft) *float64 { return &d.FailShare }, 0, 1, "")},
		{"fail_at", "Time of the failure (s)", nil, number(func(d *draft) *float64 { return &d.FailAt }, 0, maxSeconds, "seconds")},
		{"departure", "Departure", nil, oneOf(func(d *draft) *string { return &d.Departure }, string(scenario.Fail), string(scenario.Leave), scenario.EitherDeparture)},
		{"partition_at", "Time of the partition (s)", nil, number(func(d *draft) *float64 { return &d.PartitionAt }, 0, maxSeconds, "seconds")},
		{"partition_for", "Partition duration (s)", nil, number(func(d *draft) *float64 { return &d.PartitionFor }, 0, maxSeconds, "seconds")},

		{"radio", "Radio", onNs3, oneOf(func(d *draft) *string { return &d.Radio.Standard }, "802.11b", "802.11a", "802.11g", "802.11n", "802.15.4")},
		{"rate", "Rate (Mb/s)", onNs3, number(func(d *draft) *float64 { return &d.Radio.Rate }, 0.01, 10_000, "Mb/s")},
		{"propagation", "Propagation", onNs3, oneOf(func(d *draft) *string { return &d.Radio.Propagation }, "range", "two-ray", "log-distance", "nakagami")},
		{"path_loss_exponent", "Path loss exponent", onNs3, number(func(d *draft) *float64 { return &d.Radio.Exponent }, 1, 10, "")},
		{"nakagami_m", "Nakagami m", onNs3, number(func(d *draft) *float64 { return &d.Radio.NakagamiM }, 0.5, 100, "")},
		{"battery", "Battery (J)", []string{"ns3", "cooja"}, number(func(d *draft) *float64 { return &d.Radio.Battery }, 0.001, 1e9, "joules")},
		{"mac", "MAC", onCooja, oneOf(func(d *draft) *string { return &d.Radio.MAC }, "contikimac", "csma")},
		{"firmware", "Firmware", onCooja, path(func(d *draft) *string { return &d.Radio.Firmware })},
		{"link_delay", "Link delay (s)", onIdeal, number(func(d *draft) *float64 { return &d.Radio.Delay }, 1e-6, 10, "seconds")},
		{"link_jitter", "Link jitter (s)", onIdeal, number(func(d *draft) *float64 { return &d.Radio.Jitter }, 0, 10, "seconds")},
		{"sample", "Time between readings (s)", onIdeal, number(func(d *draft) *float64 { return &d.Sample }, 0.01, maxSeconds, "seconds")},
	}
}

func keyNamed(name string) (key, bool) {
	if at := slices.IndexFunc(keys, func(k key) bool { return k.name == name }); at >= 0 {
		return keys[at], true
	}
	return key{}, false
}

func keyNames() (names []string) {
	for _, k := range keys {
		names = append(names, k.name)
	}
	return names
}

func number(field func(*draft) *float64, low, high float64, unit string) func(*draft, value) (any, error) {
	return func(d *draft, v value) (_ any, err error) {
		*field(d), err = v.number(low, high, unit)
		return *field(d), err
	}
}

func whole(field func(*draft) *int, low, high int, unit string) func(*draft, value) (any, error) {
	return func(d *draft, v value) (_ any, err error) {
		*field(d), err = v.whole(low, high, unit)
		return float64(*field(d)), err
	}
}

func text(field func(*draft) *string) func(*draft, value) (any, error) {
	return func(d *draft, v value) (_ any, err error) {
		*field(d), err = v.text()
		return *field(d), err
	}
}

func oneOf(field func(*draft) *string, choices ...string) func(*draft, value) (any, error) {
	return func(d *draft, v value) (any, error) {
		text, err := v.text()
		at := slices.IndexFunc(choices, func(choice string) bool { return normalizeKey(choice) == normalizeKey(text) })
		if err != nil || at < 0 {
			return nil, v.errorf("is not one of its values: use %s", strings.Join(choices, ", "))
		}
		*field(d) = choices[at]
		return choices[at], nil
	}
}
