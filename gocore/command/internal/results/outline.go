// Package results computes the metrics of each run, combines them over seeds, judges claims, and writes tables.
package results

// Outline is all that a report needs to know of a study, apart from its runs. It is
// stored with them, so its field names are part of the stored format.
type Outline struct {
	// Version is the version of hopbridge that did the runs.
	Version string `msgpack:"hopbridge_version"`
	// Title, Description and Size may be empty.
	Title       string              `msgpack:"title"`
	Description string              `msgpack:"description"`
	Size        string              `msgpack:"size"`
	Experiments []ExperimentOutline `msgpack:"experiments"`
}

// ExperimentOutline is one sweep: each protocol on each seed, at each point.
type ExperimentOutline struct {
	// Name may be empty if the study has only one experiment. It is safe to use as a file name.
	Name        string `msgpack:"name"`
	Description string `msgpack:"description"`
	// Caption says in whole sentences what all points share.
	Caption   string     `msgpack:"caption"`
	Protocols []Protocol `msgpack:"protocols"`
	Seeds     int        `msgpack:"seeds"`
	// Swept are the settings that differ between points. The first is for the x axis.
	Swept []Axis `msgpack:"swept"`
	// ChosenMetrics names the metrics for tables and plots, if the study chose any.
	ChosenMetrics []string       `msgpack:"wanted"`
	Gauges        []Metric       `msgpack:"gauges"`
	Points        []PointOutline `msgpack:"points"`
	Claims        []Claim        `msgpack:"claims"`
}

// Protocol is one of the protocols that an experiment compares.
type Protocol struct {
	// Label is what the user typed.
	Label  string `msgpack:"label"`
	Oracle bool   `msgpack:"oracle"`
}

// Axis is a setting that is swept.
type Axis struct {
	Key string `msgpack:"key"`
	// Label has the unit, as in "Top speed (m/s)".
	Label string `msgpack:"label"`
}

// PointOutline is one scenario of a sweep.
type PointOutline struct {
	// Values has the settings that were given, by their keys: each a float64 or a string.
	Values           map[string]any `msgpack:"values"`
	Simulator        string         `msgpack:"simulator"`
	SimulatorVersion string         `msgpack:"simulator_version"`
	Setting          Setting        `msgpack:"setting"`
	Notes            []string       `msgpack:"notes"`
	// Runs has the name of each run, by protocol and then by seed.
	Runs [][]string `msgpack:"runs"`
}

// Setting says what the scenarios were drawn from. Users' scripts rely on its JSON fields.
type Setting struct {
	Nodes int `json:"nodes" msgpack:"nodes"`
	// Area is nil unless nodes are placed at random.
	Area        []float64 `json:"area_m" msgpack:"area_m"`
	Range       float64   `json:"range_m" msgpack:"range_m"`
	Speed       float64   `json:"speed_m_per_s" msgpack:"speed_m_per_s"`
	WarmUp      float64   `json:"warmup_s" msgpack:"warmup_s"`
	Duration    float64   `json:"duration_s" msgpack:"duration_s"`
	Interval    float64   `json:"interval_s" msgpack:"interval_s"`
	PacketBytes int       `json:"packet_bytes" msgpack:"packet_bytes"`
	Seeds       int       `json:"seeds" msgpack:"seeds"`
	// FromFile says that the topology was read from the user's file.
	FromFile bool `json:"from_file" msgpack:"from_file"`
}
