package command

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/gocore/command/internal/project"
)

func newCommand(prefix string) *cobra.Command {
	return &cobra.Command{
		Use:     "new NAME",
		Short:   "Start a protocol of your own: a Go module with a working protocol and a test",
		Example: "  hopbridge new gossip\n  hopbridge new ~/research/my-idea",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			source, err := project.New(prefix, args[0])
			if err == nil {
				fmt.Fprintf(command.OutOrStdout(), "The protocol is in %s. Next:\n\n  cd %s\n  go test\n  hopbridge build\n"+
					"  build/bin/hopbridge compare --protocols %s,aodv\n", source, args[0], filepath.Base(args[0]))
			}
			return err
		},
	}
}

func buildCommand(prefix string) *cobra.Command {
	var debug bool
	command := &cobra.Command{
		Use:   "build [FOLDER]",
		Short: "Build a hopbridge that includes your protocol",
		Long: "Build a hopbridge that includes your protocol.\n\n" +
			"FOLDER was made by `hopbridge new`, and is the current folder by default. FOLDER/build becomes a complete\n" +
			"installation, with the command and the libraries for ns-3 and Cooja. Building needs Go and a C compiler.",
		Example: "  hopbridge build\n  build/bin/hopbridge protocols",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			program, err := project.Build(command.Context(), prefix, append(args, ".")[0], debug, command.ErrOrStderr())
			if err == nil {
				fmt.Fprintln(command.OutOrStdout(), "Built", program)
			}
			return err
		},
	}
	command.Flags().BoolVar(&debug, "debug", false, "build the command for Delve: with full paths, and no optimization")
	return command
}
