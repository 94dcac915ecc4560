// Package command is the hopbridge command. A main package that calls [Main] gets the whole command, with
// every protocol in the catalog, including the protocols that its other imports register.
package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/internal/version"
)

const (
	exitFailure     = 1
	exitInterrupted = 130
)

// Main does what the program's arguments say, and exits.
func Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// Restore the default handling after the first Ctrl-C, so that a second Ctrl-C ends the program at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], installPrefix(), os.Stdout, os.Stderr))
}

// installPrefix returns the parent of the folder that holds the executable.
func installPrefix() string {
	path, err := os.Executable()
	if err != nil {
		path = os.Args[0]
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return filepath.Dir(filepath.Dir(path))
}

func run(ctx context.Context, args []string, prefix string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "hopbridge",
		Short: "Compare wireless routing protocols, in ns-3, in Cooja or on ideal links",
		Example: "  hopbridge compare --protocols vrr,gpsr,aodv --speed 20\n" +
			"  hopbridge compare examples/studies/speed.toml\n" +
			"  hopbridge new gossip && hopbridge build gossip\n" +
			"  source <(hopbridge completion bash)",
		Version:       version.Number,
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(protocolsCommand(), compareCommand(prefix), reportCommand(), claimsCommand(), coojaCommand(prefix), doctorCommand(prefix))
	root.AddCommand(newCommand(prefix), buildCommand(prefix), replayCommand(), wiresharkCommand())
	root.AddCommand(hiddenCommands()...)
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w: see %s --help", err, command.CommandPath())
	})
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	switch {
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "hopbridge:", strings.Replace(err.Error(), context.Canceled.Error(), "interrupted", 1))
		return exitInterrupted
	case err != nil:
		fmt.Fprintln(stderr, "hopbridge:", err)
		return exitFailure
	}
	return 0
}
