package command

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/cooja"
)

func addCoojaFlag(flags *pflag.FlagSet, home *string) {
	flags.StringVar(home, "cooja", "", "the `folder` of your Cooja (default $COOJA_HOME)")
}

func coojaCommand(prefix string) *cobra.Command {
	var options cooja.Options
	var install string
	command := &cobra.Command{
		Use:   "cooja [FILE.csc] [-- COOJA'S FLAGS]",
		Short: "Start your Cooja with hopbridge's motes in it",
		Example: "  hopbridge cooja\n  hopbridge cooja results/vrr-seed1.csc\n" +
			"  hopbridge cooja results/vrr-seed1.csc -- --no-gui\n  hopbridge cooja --install ~/cooja-extensions/hopbridge",
		RunE: func(command *cobra.Command, args []string) error {
			if install != "" && len(args) > 0 {
				return errors.New("--install does not start Cooja: leave out either it or the other arguments")
			}
			simulator, err := cooja.Find(prefix, options)
			if err != nil {
				return err
			}
			if install == "" {
				return simulator.Launch(command.Context(), args, command.OutOrStdout(), command.ErrOrStderr())
			}
			if err := simulator.Install(install); err != nil {
				return err
			}
			fmt.Fprintf(command.OutOrStdout(), "Add %s to Cooja under Settings, Cooja extensions.\n", install)
			return nil
		},
	}
	addCoojaFlag(command.Flags(), &options.Home)
	command.Flags().StringVar(&install, "install", "", "write the extension to this `folder` instead, for a Cooja that you start yourself")
	return command
}
