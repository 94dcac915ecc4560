package command

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/store"
)

func reportCommand() *cobra.Command {
	var formatName, out string
	command := &cobra.Command{
		Use:   "report FOLDER",
		Short: "Report stored runs again, without running any",
		Long: "Report stored runs again, without running any.\n\n" +
			"This needs neither the study file nor a simulator, and reads the results of any earlier version.\n" +
			"While a study is running, the report covers the runs that have finished.",
		Example: "  hopbridge report vrr-results --format csv\n  hopbridge report vrr-results/earlier/study-1.msgpack --out before",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) (err error) {
			write, err := chooseFormat(formatName)
			if err != nil {
				return err
			}
			outline, runs, err := store.Open(args[0])
			if err != nil {
				return err
			}
			var folder *store.Store
			if out != "" {
				folder, err = store.Lock(out)
				if err != nil {
					return err
				}
				defer func() { err = errors.Join(err, folder.Close()) }()
			}
			return present(results.Gather(outline, runs.Find), write, folder, command)
		},
	}
	addOutputFlags(command.Flags(), &formatName, &out, "also write the tables, figures and report.html to this `folder`, which may be FOLDER itself")
	return command
}
