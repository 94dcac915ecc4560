package results

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Metric describes one measured quantity, and how to show it.
type Metric struct {
	// Name is the metric's field in JSON.
	Name string `msgpack:"name"`
	// Label is for an axis, and Heading for a column of a narrow table. Both have the unit.
	Label   string `msgpack:"label"`
	Heading string `msgpack:"heading"`
	// Share says that the metric is a ratio from 0 to 1. Tables and plots show it as a percentage.
	Share    bool `msgpack:"share"`
	Decimals int  `msgpack:"decimals"`
}

// Metrics returns the metrics that all protocols have in common. A protocol's gauges are not among them.
func Metrics() []Metric {
	return slices.Concat(alwaysReported, []Metric{
		{"duty_cycle", "Radio duty cycle (%)", "duty cycle %", true, 2},
		{"energy_mj_per_delivery", "Energy per delivered packet (mJ)", "mJ/delivery", false, 1},
		{"delivery_with_path", "PDR of packets with a path (%)", "PDR with path %", true, 1},
		{"distance_stretch", "Distance stretch", "distance stretch", false, 2},
		{"overhead", "Overhead frames (%)", "overhead %", true, 1},
		{"transmission_cost", "Transmission cost (frames per shortest-path hop)", "cost", false, 2},
		{"load_deviation", "Standard deviation of node load (frames)", "load deviation", false, 1},
		{"load_max", "Maximum node load (frames)", "max load", false, 0},
		{"learning_delivery", "PDR while learning (%)", "learning PDR %", true, 1},
		{"learning_stretch", "Path stretch while learning", "learning stretch", false, 2},
		{"first_death_s", "Time to first node death (s)", "first death s", false, 1},
		{"startup_s", "Start-up convergence time (s)", "start-up s", false, 1},
		{"startup_messages_per_node", "Start-up messages per node", "start-up messages", false, 1},
		{"recovery_s", "Recovery time (s)", "recovery s", false, 1},
		{"link_count", "Links", "links", false, 0},
		{"mean_degree", "Mean node degree", "degree", false, 1},
		{"connected", "Connected networks (%)", "connected %", true, 0},
		{"shortest_hops", "Mean shortest path (hops)", "shortest hops", false, 3},
		{"diameter", "Network diameter (hops)", "diameter", false, 1},
	})
}

// alwaysReported are the metrics that have JSON fields and CSV columns even if no run has a value.
var alwaysReported = []Metric{
	{"delivery", "Packet delivery ratio (%)", "PDR %", true, 1},
	{"delay_ms", "End-to-end delay (ms)", "delay ms", false, 1},
	{"hops", "Hop count", "hops", false, 2},
	{"stretch", "Path stretch", "stretch", false, 2},
	{"frames_per_delivery", "Frames per delivered packet", "frames/delivery", false, 1},
	{"bytes_per_delivery", "Bytes per delivered packet", "bytes/delivery", false, 0},
	{"warmup_frames_per_node", "Warm-up frames per node", "warm-up frames", false, 1},
}

// shownByDefault are the metrics in tables and plots, if they have values, unless a study chooses others.
var shownByDefault = []string{
	"delivery", "delay_ms", "hops", "stretch", "frames_per_delivery", "bytes_per_delivery", "duty_cycle", "energy_mj_per_delivery",
	"learning_delivery", "first_death_s",
}

// Scale returns the factor by which a value is multiplied for display.
func (m Metric) Scale() float64 {
	if m.Share {
		return 100
	}
	return 1
}

// Format returns an estimate's mean and confidence interval as text. A missing part is empty.
func (m Metric) Format(estimate Estimate) (mean, ci95 string) {
	if estimate.Mean == nil {
		return "", ""
	}
	decimals := m.Decimals
	digits := func(x float64) string { return strconv.FormatFloat(m.Scale()*x, 'f', decimals, 64) }
	// Add decimals until a ratio below 1 no longer reads as 100%, which would hide a lost packet.
	for m.Share && *estimate.Mean < 1 && strings.HasPrefix(digits(*estimate.Mean), "100") {
		decimals++
	}
	if estimate.CI95 != nil {
		ci95 = digits(*estimate.CI95)
	}
	return digits(*estimate.Mean), ci95
}

// Text returns an estimate as "97.0 ±2.3", or a dash if it has no mean.
func (m Metric) Text(estimate Estimate) string {
	switch mean, ci95 := m.Format(estimate); {
	case mean == "":
		return "-"
	case ci95 == "":
		return mean
	default:
		return mean + " ±" + ci95
	}
}

// ValueText formats the value of a setting.
func ValueText(value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}
