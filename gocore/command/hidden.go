package command

import (
	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/gocore/command/internal/dissect"
	"github.com/hopbridge/hopbridge/gocore/command/internal/slurm"
	"github.com/hopbridge/hopbridge/gocore/command/internal/worker"
)

// hiddenCommands are started by compare and by the dissector. They are not part of the stable interface.
func hiddenCommands() []*cobra.Command {
	return []*cobra.Command{{
		Use: worker.Command, Hidden: true, Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return worker.Serve(command.Context()) },
	}, {
		Use: slurm.Command, Hidden: true, Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			return slurm.RunTask(command.Context(), args[0], func(runs int) worker.Progress { return newProgress(command.ErrOrStderr(), runs) })
		},
	}, {
		Use: dissect.Command, Hidden: true, Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return dissect.Serve(command.InOrStdin(), command.OutOrStdout())
		},
	}}
}
