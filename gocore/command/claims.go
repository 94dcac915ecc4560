package command

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/store"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
)

func claimsCommand() *cobra.Command {
	var causesFile string
	command := &cobra.Command{
		Use:     "claims FOLDER...",
		Short:   "Print the claims of stored studies, with their verdicts, as one Markdown page",
		Example: "  hopbridge claims *-results --causes docs/claims.toml > docs/claims.md",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, folders []string) error {
			causes, err := study.ReadCauses(causesFile)
			if err != nil {
				return err
			}
			var reports []*results.Report
			for _, folder := range folders {
				outline, runs, err := store.Open(folder)
				if err != nil {
					return err
				}
				report := results.Gather(outline, runs.Find)
				if _, err := describeFailures(report); err != nil {
					return fmt.Errorf("%s lacks runs, so run its study again: %w", folder, err)
				}
				reports = append(reports, report)
			}
			return results.WriteClaims(command.OutOrStdout(), reports, causes)
		},
	}
	command.Flags().StringVar(&causesFile, "causes", "", "a TOML `file` that says why claims are not reproduced")
	return command
}
