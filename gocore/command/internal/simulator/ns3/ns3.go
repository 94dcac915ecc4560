// Package ns3 runs scenarios in ns-3. For each run it starts the runner, a C++
// program whose source is in ns3-module/runner.
package ns3

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/version"
)

const rebuildAdvice = "run scripts/build in hopbridge's source folder, which installs ns-3 on Debian"

// BuiltIn returns the names of ns-3's own protocols.
func BuiltIn() []string { return []string{"aodv", "olsr", "dsdv", "dsr"} }

// Simulator is a [simulator.Simulator].
type Simulator struct {
	runner  string
	release string
	capture simulator.Capture
}

// Find returns the ns-3 of the installation or build folder with the given prefix.
func Find(prefix string) (*Simulator, error) {
	runner := runnerIn(prefix)
	if _, err := os.Stat(runner); err != nil {
		return nil, fmt.Errorf("this hopbridge was built without ns-3 (there is no %s): %s", runner, rebuildAdvice)
	}
	output, err := exec.Command(runner, "--version").CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("%s does not start (%w): %s", runner, withOutput(err, output), rebuildAdvice)
	}
	ours, release, _ := strings.Cut(strings.TrimSpace(lastLine(output)), " ")
	if ours != version.Number {
		return nil, fmt.Errorf("%s is version %s, and this command %s: build and install them together", runner, ours, version.Number)
	}
	return &Simulator{runner: runner, release: release}, nil
}

func runnerIn(prefix string) string {
	return filepath.Join(prefix, "libexec", "hopbridge", "ns3-runner")
}

// Describe implements [simulator.Simulator].
func (s *Simulator) Describe(settings scenario.Radio) (release, links string) {
	links = "ns-" + s.release
	if chosen, err := chooseRadio(settings); err == nil {
		links += ", " + chosen.String()
	}
	return s.release, links
}

// Code implements [simulator.Simulator]. It leaves out the system's own libraries.
func (s *Simulator) Code() ([]string, error) {
	output, err := s.command(context.Background(), "--libraries").Output()
	if err != nil {
		return nil, fmt.Errorf("%s does not list its libraries (%w): %s", s.runner, err, rebuildAdvice)
	}
	files := []string{s.runner}
	for _, library := range strings.Split(string(output), "\n") {
		if name := filepath.Base(library); strings.HasPrefix(name, "libns3") || strings.HasPrefix(name, "libhopbridge") {
			files = append(files, library)
		}
	}
	return files, nil
}

// Run implements [simulator.Simulator].
func (s *Simulator) Run(ctx context.Context, protocol string, drawn *scenario.Scenario, progress func(routing.Time)) (simulator.Outcome, error) {
	if err := s.beginPcap(protocol, drawn.Radio); err != nil {
		return simulator.Outcome{}, err
	}
	outcome, err := s.run(ctx, protocol, drawn, progress, s.captureFlags()...)
	if err != nil {
		return outcome, err
	}
	return outcome, s.capture.Trim()
}

func (s *Simulator) run(ctx context.Context, protocol string, drawn *scenario.Scenario, progress func(routing.Time), flags ...string) (simulator.Outcome, error) {
	radio, err := chooseRadio(drawn.Radio)
	if err != nil {
		return simulator.Outcome{}, err
	}
	// With --piped the runner exits when its input closes, so it cannot outlive this process.
	command := s.command(ctx, append(flags, "--piped")...)
	var stderr bytes.Buffer
	command.Stderr = &stderr
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr); err != nil {
		return simulator.Outcome{}, err
	}
	if err := command.Start(); err != nil {
		return simulator.Outcome{}, err
	}
	written := make(chan error)
	go func() { written <- writeScenario(input, protocol, radio, drawn, s.capture.Nodes) }()
	outcome, readErr := simulator.ReadLines(output, progress, io.Discard)
	writeErr := <-written
	if err := command.Wait(); err != nil {
		return simulator.Outcome{}, cmp.Or(ctx.Err(), fmt.Errorf("ns-3 ended with %w", withOutput(err, stderr.Bytes())))
	}
	return outcome, cmp.Or(writeErr, readErr, outcome.Covers(drawn))
}

func (s *Simulator) command(ctx context.Context, flags ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, s.runner, flags...)
	// These variables would change ns-3's defaults or its output, and the report would not show it.
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "NS_") })
	return command
}

func lastLine(output []byte) string {
	text := strings.TrimSpace(string(output))
	return text[strings.LastIndexByte(text, '\n')+1:]
}

func withOutput(err error, output []byte) error {
	const longest = 2000
	if text := strings.TrimSpace(string(output[:min(len(output), longest)])); text != "" {
		return fmt.Errorf("%w: %s", err, text)
	}
	return err
}
