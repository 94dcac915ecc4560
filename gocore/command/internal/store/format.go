package store

import (
	"github.com/hopbridge/hopbridge/gocore/command/internal/envelope"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// formatVersion rises when a stored file changes in a way that an earlier release would
// misread. Every version stays readable: testdata has a folder of each.
const formatVersion = 1

var (
	runFormat   = envelope.Format{Name: "hopbridge run", Version: formatVersion}
	studyFormat = envelope.Format{Name: "hopbridge study", Version: formatVersion}
)

// Record is a run, with all that says which it is.
type Record struct {
	Name             string `msgpack:"name"`
	Version          string `msgpack:"hopbridge_version"`
	Simulator        string `msgpack:"simulator"`
	SimulatorVersion string `msgpack:"simulator_version"`
	// CodeDigest and LayoutDigest are SHA-256 sums, of the programs and of the user's nodes.
	CodeDigest   string `msgpack:"code_digest"`
	LayoutDigest string `msgpack:"layout_digest"`
	// Protocol has the options that are not the defaults.
	Protocol string         `msgpack:"protocol"`
	Seed     int            `msgpack:"seed"`
	Scenario map[string]any `msgpack:"scenario"`
	Run      *results.Run   `msgpack:"results"`
}
