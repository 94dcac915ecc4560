package cooja

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// needProbes returns a Cooja that also has the protocols of package probe. The probe protocol echo sends a
// packet straight to its destination, so the packet's outcome shows the state of one link.
func needProbes(t *testing.T, options Options) *Simulator {
	t.Helper()
	s := needCooja(t, options)
	// These runs are too short to gain from Java's optimising compiler.
	t.Setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
	library, err := filepath.Abs(filepath.Join(needPrefix(t), "cbridge", "test-lib", "libhopbridge.so"))
	if _, absent := os.Stat(library); err != nil || absent != nil {
		t.Skipf("there is no %s: HOPBRIDGE_PREFIX has to be a build with tests", library)
	}
	jar := readFile(t, filepath.Join(s.folder, jarName))
	s.extension.libraries[1] = library
	s.folder = t.TempDir()
	if err := s.extension.write(s.folder, []byte(jar), true); err != nil {
		t.Fatal(err)
	}
	return s
}

func forEachMAC(t *testing.T, test func(t *testing.T, s *Simulator)) {
	t.Run(csma, func(t *testing.T) { test(t, needProbes(t, Options{MAC: csma})) })
	t.Run(contikiMAC, func(t *testing.T) { test(t, needProbes(t, Options{})) })
	t.Run("emulated", func(t *testing.T) { test(t, needProbes(t, Options{Firmware: needFirmware(t)})) })
}

func at(seconds float64) routing.Time { return routing.Time(seconds * float64(time.Second)) }

// row returns nodes along a line, with a range of 50 m, and traffic from 2 s until end.
func row(end float64, xs ...float64) *scenario.Scenario {
	s := &scenario.Scenario{Seed: 1, Range: 50, PacketBytes: 20, TrafficStart: at(2), TrafficEnd: at(end), End: at(end + 10)}
	for _, x := range xs {
		s.Paths = append(s.Paths, topology.Path{{From: routing.At(x, 0)}})
	}
	return s
}

func packet(seconds float64, from, to int) scenario.Packet {
	return scenario.Packet{At: at(seconds), From: from, To: to, RecordRoute: true}
}

const arrived routing.Reason = "arrived"

func wantFates(t *testing.T, outcome simulator.Outcome, want ...routing.Reason) {
	t.Helper()
	var got []routing.Reason
	for _, fate := range outcome.Fates {
		if fate.Delivered {
			got = append(got, arrived)
		} else {
			got = append(got, fate.Lost)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got the fates %q, want %q", got, want)
	}
}

func wantRoute(t *testing.T, fate simulator.Fate, want ...int) {
	t.Helper()
	if !slices.Equal(fate.Route, want) || fate.Delivered && want != nil && fate.Hops != len(want)-1 {
		t.Errorf("got %+v, want the route %v", fate, want)
	}
}
