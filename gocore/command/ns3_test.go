//go:build ns3

package command

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
)

// CTest runs these with the tag ns3, and the build folder as the prefix.
var prefix = os.Getenv("HOPBRIDGE_PREFIX")

// On a line there is one path, so every protocol's hops are known.
func TestEveryProtocolIsMeasuredAlike(t *testing.T) {
	path := writeFile(t, "x,y\n0,0\n200,0\n400,0\n600,0\n800,0\n")
	nodes, err := topology.Read(topology.Source{Nodes: path})
	if err != nil {
		t.Fatal(err)
	}
	drawn, err := scenario.Draw(scenario.Settings{Topology: nodes, Range: 250, WarmUp: 40, Interval: 1, Duration: 30}, 1)
	if err != nil {
		t.Fatal(err)
	}
	var hops float64
	for _, p := range drawn.Packets {
		hops += math.Abs(float64(p.From-p.To)) / float64(len(drawn.Packets))
	}
	_, results := compare(t, prefix, "--protocols vrr,greedy,gpsr,aodv,olsr,dsdv,dsr --seeds 1 --nodes "+path)
	for _, r := range results {
		if r.Delivered != 150 || r.Duplicates != 0 || math.Abs(*r.Hops.Mean-hops) > 1e-6 || *r.Stretch.Mean != 1 {
			t.Errorf("%s delivered %d over %v hops, want 150 over %v", r.Protocol, r.Delivered, *r.Hops.Mean, hops)
		}
		// A hop takes 128 bytes and more, and over 0.2 ms with its preamble.
		if *r.FramesPerDelivery.Mean < hops || *r.BytesPerDelivery.Mean < 128*hops || *r.Delay.Mean < 0.2*hops {
			t.Errorf("%s took %v frames, %v bytes and %v ms", r.Protocol, *r.FramesPerDelivery.Mean, *r.BytesPerDelivery.Mean, *r.Delay.Mean)
		}
	}
	if len(results) != 7 {
		t.Errorf("got %d results", len(results))
	}
}

func TestLongLinksWork(t *testing.T) {
	path := writeFile(t, "x,y\n0,0\n14000,0\n28000,0\n")
	_, results := compare(t, prefix, "--protocols vrr,gpsr --seeds 1 --range 14000 --nodes "+path)
	for _, r := range results {
		if r.Delivered != 90 {
			t.Errorf("got %+v", r)
		}
	}
}

func TestLossesHaveReasons(t *testing.T) {
	path := writeFile(t, "x,y,z\n0,0,0\n0,0,251\n")
	_, results := compare(t, prefix, "--protocols vrr,greedy,aodv,olsr,dsr --seeds 1 --duration 5 --nodes "+path)
	for _, r := range results {
		if r.Delivered != 0 || r.UnderWay != 0 || r.NoPath != 10 || r.Protocol == "olsr" && r.Losses["no-route"] != 10 {
			t.Errorf("got %+v", r)
		}
	}
}

func TestNs3ResultsRepeat(t *testing.T) {
	checkSameOnOneCoreOrTwo(t, prefix, "--protocols vrr,gpsr,aodv,olsr,dsdv,dsr --nodes 10 --area 800x200 --speed 20 --warmup 15 --duration 10 --seeds 2")
}

func TestTheEnvironmentChangesNoResult(t *testing.T) {
	const arguments = "--protocols aodv --nodes 4 --seeds 1"
	plain, _ := compare(t, prefix, arguments)
	t.Setenv("NS_ATTRIBUTE_DEFAULT", "ns3::aodv::RoutingProtocol::EnableHello=false")
	if got, _ := compare(t, prefix, arguments); got != plain {
		t.Errorf("got %s, want %s", got, plain)
	}
}

func TestDoctorFindsNs3(t *testing.T) {
	if stdout, stderr, status := hopbridge(prefix, "doctor"); status != 0 || !strings.Contains(stdout, "802.11b at 11 Mb/s: a trial run delivered") {
		t.Errorf("got %s%s", stdout, stderr)
	}
}

func TestNoSimulatorOutlivesTheCommand(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		command := start(t, filepath.Join(prefix, "bin", "hopbridge"), "compare --protocols aodv --duration 10000 --jobs 2")
		await(t, "two workers and their simulators", func() bool { return len(command.processes()) == 5 })
		command.stop(signal)
	}
}

func TestEveryExampleStudyIsValid(t *testing.T) {
	studies, _ := filepath.Glob("../../examples/studies/*.toml")
	for _, path := range studies {
		sizes := []string{"quick"}
		if text, _ := os.ReadFile(path); regexp.MustCompile(`(?m)^\[?(experiment\.)?full`).Match(text) {
			sizes = append(sizes, "full")
		}
		for _, size := range sizes {
			// All input is checked before a simulator is looked for.
			_, stderr, status := hopbridge(prefix, "compare --dry-run --size "+size+" "+path)
			if status != 0 && !strings.Contains(stderr, "set COOJA_HOME") {
				t.Errorf("%s, %s: %s", path, size, stderr)
			}
		}
	}
	if len(studies) < 4 {
		t.Errorf("found only %v", studies)
	}
}
