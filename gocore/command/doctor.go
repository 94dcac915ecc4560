package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/gocore/command/internal/project"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/cooja"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/version"
)

func doctorCommand(prefix string) *cobra.Command {
	installation := study.Installation{Prefix: prefix}
	command := &cobra.Command{
		Use:   "doctor",
		Short: "Show what is installed, what is missing, and how to get it",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			ctx := command.Context()
			columns := tabwriter.NewWriter(command.OutOrStdout(), 0, 0, 2, ' ', 0)
			show := func(what string, check func() (string, error)) error {
				state := "ok"
				detail, err := check()
				if err != nil {
					state, detail = "MISSING", err.Error()
				}
				fmt.Fprintf(columns, "  %s\t%s\t%s\n", state, what, detail)
				return err
			}
			fmt.Fprintf(columns, "hopbridge %s, in %s\n\nTo compare protocols:\n", version.Number, prefix)
			usable := true
			for _, name := range []string{"ideal", "ns3", "cooja"} {
				err := show("--sim "+name, func() (string, error) { return trialRun(ctx, installation, name) })
				// Cooja is optional, so it is not an error if the user has not given one.
				usable = usable && (err == nil || errors.Is(err, cooja.ErrNotGiven))
			}

			fmt.Fprintln(columns, "\nTo build your own programs:")
			for _, library := range []string{"libhopbridge.so", "libhopbridge-ns3.so"} {
				_ = show(library, func() (string, error) { return findLibrary(prefix, library) })
			}
			_ = show("CMake", func() (string, error) { return findTool("cmake", "cmake") })
			_ = show("C++ compiler", func() (string, error) { return findTool("c++", "g++") })
			_ = show("Go", func() (string, error) {
				program, release, err := project.FindGo()
				return release + ", as " + program, err
			})
			if err := columns.Flush(); err != nil || usable {
				return err
			}
			return errors.New("a simulator is missing: see above for how to get it")
		},
	}
	addCoojaFlag(command.Flags(), &installation.Cooja)
	return command
}

// trialRun checks a simulator by sending a packet between two nodes.
func trialRun(ctx context.Context, installation study.Installation, name string) (string, error) {
	simulator, err := installation.Find(name)
	if err != nil {
		return "", err
	}
	drawn, err := scenario.Draw(scenario.Settings{Nodes: 2, Range: 1000, WarmUp: 120, Interval: 1, Duration: 1}, 1)
	if err != nil {
		return "", err
	}
	outcome, err := simulator.Run(ctx, "greedy", drawn, func(routing.Time) {})
	if err == nil && !outcome.Fates[0].Delivered {
		err = errors.New("no packet arrived")
	}
	if err != nil {
		return "", fmt.Errorf("a trial run failed (%w): build hopbridge again, with scripts/build", err)
	}
	_, links := simulator.Describe(drawn.Radio)
	return links + ": a trial run delivered its packet", nil
}

func findLibrary(prefix, name string) (string, error) {
	path := filepath.Join(prefix, "lib", name)
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("there is no %s: run scripts/build in hopbridge's source folder", path)
	}
	return path, nil
}

func findTool(name, debianPackage string) (string, error) {
	output, err := exec.Command(name, "--version").Output()
	if err != nil {
		return "", fmt.Errorf("%s does not run: on Debian, apt-get install %s", name, debianPackage)
	}
	firstLine, _, _ := strings.Cut(string(output), "\n")
	return firstLine, nil
}
