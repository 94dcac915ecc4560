package command

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/store"
)

type format func(*results.Report, io.Writer) error

func addOutputFlags(flags *pflag.FlagSet, format, out *string, outHelp string) {
	flags.StringVar(format, "format", "table", "`table`, csv or json")
	flags.StringVar(out, "out", "", outHelp)
}

func chooseFormat(name string) (format, error) {
	switch strings.ToLower(name) {
	case "table":
		return (*results.Report).WriteTable, nil
	case "csv":
		return (*results.Report).WriteCSV, nil
	case "json":
		return (*results.Report).WriteJSON, nil
	}
	return nil, fmt.Errorf("unknown format %q: use table, csv or json", name)
}

// present prints a report, and saves it if there is a folder. Its error names the runs that failed.
func present(gathered *results.Report, write format, folder *store.Store, command *cobra.Command) error {
	finished, failures := describeFailures(gathered)
	if finished == 0 && folder == nil {
		return failures
	}
	var saveErr, printErr error
	// Saving comes first, since a reader that closes the pipe early ends this process.
	if folder != nil {
		saveErr = report.Write(gathered, folder.SaveReport)
	}
	if finished > 0 {
		printErr = write(gathered, command.OutOrStdout())
	}
	if folder != nil && saveErr == nil {
		fmt.Fprintf(command.ErrOrStderr(), "The report is %s\n", filepath.Join(folder.Folder, "report.html"))
	}
	return errors.Join(failures, saveErr, printErr)
}

// describeFailures counts the finished runs. Its error names the first failed run for each cause.
func describeFailures(gathered *results.Report) (finished int, err error) {
	const maxCauses = 10
	var lines []error
	failed, causes := 0, map[string]bool{}
	for _, e := range gathered.Experiments {
		finished += len(e.Points)*len(e.Protocols)*e.Seeds - len(e.Failures)
		for _, f := range e.Failures {
			failed++
			if !causes[f.Cause] && len(causes) < maxCauses {
				causes[f.Cause] = true
				lines = append(lines, fmt.Errorf("%s: %s", results.RunLabel(e.Name, f.Point.Label, f.Protocol, f.Seed), f.Cause))
			}
		}
	}
	if failed > len(lines) {
		lines = append(lines, fmt.Errorf("in all, %d of %d runs have no result", failed, failed+finished))
	}
	return finished, errors.Join(lines...)
}
