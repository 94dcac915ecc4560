package cooja

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Capturing implements [simulator.Simulator].
func (s *Simulator) Capturing(capture simulator.Capture) simulator.Simulator {
	capturing := *s
	capturing.capture = capture
	return &capturing
}

// Run implements [simulator.Simulator].
func (s *Simulator) Run(ctx context.Context, protocol string, drawn *scenario.Scenario, progress func(routing.Time)) (simulator.Outcome, error) {
	csc, err := encodeScenario(protocol, drawn, s.options)
	if err != nil {
		return simulator.Outcome{}, err
	}
	name := fileName(protocol, drawn.Seed)
	if err := s.keep(name+".csc", csc); err != nil {
		return simulator.Outcome{}, err
	}
	return s.capture.ThroughTrace(ctx, func(capture simulator.Capture) (simulator.Outcome, error) {
		// The saved file does not record, because opening it later must not overwrite a trace.
		if capture.Trace != "" {
			csc, err = cscFile{drawn, s.options, protocol, capture}.encode()
			if err != nil {
				return simulator.Outcome{}, err
			}
		}
		output, err := s.runFile(ctx, csc, progress)
		if err == nil {
			err = cmp.Or(output.Covers(drawn), capture.Trim())
		}
		return output.Outcome, cmp.Or(err, s.keep(name+".log", []byte(output.log.String())))
	})
}

// fileName returns a run's file name. It avoids "," and "=", at which Cooja splits a file argument.
func fileName(protocol string, seed uint64) string {
	return fmt.Sprintf("%s-seed%d", strings.NewReplacer(":", "_", "=", "-", ",", "+", "/", "+").Replace(protocol), seed)
}

func (s *Simulator) keep(name string, content []byte) error {
	if s.options.Out == "" {
		return nil
	}
	if err := cmp.Or(os.MkdirAll(s.options.Out, 0o755), os.WriteFile(filepath.Join(s.options.Out, name), content, 0o644)); err != nil {
		return fmt.Errorf("%w: give --out a folder that you may write to", err)
	}
	return nil
}

// runFile runs a .csc file without the GUI. It returns the output even after an error.
func (s *Simulator) runFile(ctx context.Context, csc []byte, progress func(routing.Time)) (*runOutput, error) {
	output := &runOutput{}
	scratch, remove, err := newScratch(os.TempDir())
	if err != nil {
		return output, err
	}
	defer remove()
	command, err := s.command(ctx, scratch, []string{"-Dhopbridge.piped=true"}, []string{"--no-gui", "--no-log-color", "run.csc"})
	if err != nil {
		return output, err
	}
	if err := os.WriteFile(filepath.Join(scratch, "run.csc"), csc, 0o644); err != nil {
		return output, err
	}
	command.Dir = scratch
	printed, printer := io.Pipe()
	exit := make(chan error, 1)
	go func() {
		exit <- runTied(command, printer, printer)
		_ = printer.Close() // it never fails
	}()
	output.Outcome, err = simulator.ReadLines(printed, progress, &output.log)
	if err := <-exit; err != nil {
		return output, cmp.Or(ctx.Err(), output.failure(err))
	}
	if err != nil {
		return output, fmt.Errorf("%w. Cooja said: %s", err, excerpt(output.log.String()))
	}
	return output, nil
}

// runOutput is what Cooja printed: the experiment's results, and Cooja's own log.
type runOutput struct {
	simulator.Outcome
	log strings.Builder
}

var errorPattern = regexp.MustCompile(`(?m)^ERROR \[.*?\] \[.*?\] - (?:Failed to load simulation: |Simulation stopped due to error: )?(.*\w.*[^:\s])$`)

// failure returns the first error in the log: the later ones only say that the run failed.
func (o *runOutput) failure(exit error) error {
	if match := errorPattern.FindStringSubmatch(o.log.String()); match != nil && !strings.HasPrefix(match[1], "TEST ") {
		return errors.New(match[1])
	}
	return fmt.Errorf("the run ended with %w. Cooja said: %s", exit, excerpt(o.log.String()))
}
