package study

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/cooja"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/ideal"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/ns3"
)

// Installation says where the simulators are.
type Installation struct {
	// Prefix is the parent of the command's own folder. Cooja is the user's Cooja folder, or empty to use
	// COOJA_HOME.
	Prefix, Cooja string
}

// simulatorChoice is a value of the setting simulator.
type simulatorChoice struct {
	protocols string
	// defaults replace the common ones.
	defaults map[string]any
	// adapt, if set, completes the settings, and refuses what the simulator cannot do.
	adapt func(settings *scenario.Settings, protocols []string) error
	// find returns a simulator that leaves any files of its own in the folder out.
	find func(in Installation, radio scenario.Radio, out string) (simulator.Simulator, error)
}

var commonDefaults = map[string]any{"nodes": 50.0, "range": 250.0, "speed": 0.0, "traffic": scenario.Flows, "warmup": 40.0, "duration": 30.0, "interval": 1.0}

var simulators = map[string]simulatorChoice{
	"ideal": {
		protocols: "vrr,gpsr",
		find:      func(Installation, scenario.Radio, string) (simulator.Simulator, error) { return ideal.Simulator{}, nil },
	},
	"ns3": {
		protocols: "vrr,gpsr,aodv,olsr",
		adapt: func(settings *scenario.Settings, protocols []string) error {
			if model := settings.Radio.Propagation; model != "" && model != "range" {
				settings.Interference = math.Inf(1)
			}
			return ns3.Check(*settings, protocols)
		},
		find: func(in Installation, _ scenario.Radio, _ string) (simulator.Simulator, error) {
			return ns3.Find(in.Prefix)
		},
	},
	"cooja": {
		protocols: "vrr,gpsr",
		// The traffic is light, because all motes in range share a duty-cycled channel of a few frames per second.
		defaults: map[string]any{"nodes": 25.0, "range": 50.0, "warmup": 900.0, "duration": 600.0, "interval": 60.0},
		adapt: func(settings *scenario.Settings, _ []string) error {
			const squareMetresPerNode = 900
			settings.Interference = 2
			if settings.Area() != nil && settings.Width == 0 && settings.Degree == 0 {
				settings.Width = math.Round(math.Sqrt(squareMetresPerNode * float64(settings.Nodes)))
				settings.Height = settings.Width
			}
			return cooja.Check(*settings)
		},
		find: func(in Installation, radio scenario.Radio, out string) (simulator.Simulator, error) {
			return cooja.Find(in.Prefix, cooja.Options{Home: in.Cooja, MAC: radio.MAC, Firmware: radio.Firmware, Out: out})
		},
	},
}

// Find returns the simulator with a name, with its default radio.
func (in Installation) Find(name string) (simulator.Simulator, error) {
	return simulators[name].find(in, scenario.Radio{}, "")
}

// DescribeDefaults returns a line for each simulator, with the defaults that are specific to it.
func DescribeDefaults() string {
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(simulators)) {
		line, defaults := "  --sim "+name+" --protocols "+simulators[name].protocols, simulators[name].defaults
		for _, flag := range slices.Sorted(maps.Keys(defaults)) {
			text, _ := value{content: defaults[flag]}.text() // each is a number
			line += " --" + flag + " " + text
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func chooseSimulator(v value) (string, error) {
	text, err := v.text()
	name := strings.Replace(strings.ToLower(text), "ns-3", "ns3", 1)
	if _, known := simulators[name]; err == nil && !known {
		err = v.locate(fmt.Errorf("unknown simulator %q: use ns3, cooja or ideal", text))
	}
	return name, err
}
