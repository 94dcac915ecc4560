package store

import (
	"github.com/hopbridge/hopbridge/gocore/command/internal/envelope"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// formatVersion must be increased when a stored file changes in a way that an earlier release would
// misread. Every version stays readable, and testdata has a sample folder for each version.
const formatVersion = 1

var (
	runFormat   = envelope.Format{Name: "hopbridge run", Version: formatVersion}
	studyFormat = envelope.Format{Name: "hopbridge study", Version: formatVersion}
)

// Record is a run's results, together with everything that identifies the run.
type Record struct {
	Name             string `msgpack:"name"`
	Version          string `msgpack:"hopbridge_version"`
	Simulator        string `msgpack:"simulator"`
	SimulatorVersion string `msgpack:"simulator_version"`
	// CodeDigest is the SHA-256 sum of the programs, and LayoutDigest is the sum of the user's topology.
	CodeDigest   string `msgpack:"code_digest"`
	LayoutDigest string `msgpack:"layout_digest"`
	// Protocol is the protocol's name, with the options that differ from the defaults.
	Protocol string         `msgpack:"protocol"`
	Seed     int            `msgpack:"seed"`
	Scenario map[string]any `msgpack:"scenario"`
	Run      *results.Run   `msgpack:"results"`
}
