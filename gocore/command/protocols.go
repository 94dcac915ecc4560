package command

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/ns3"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func protocolsCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "protocols [NAME]",
		Short:             "List the protocols, or one protocol's options",
		Example:           "  hopbridge protocols\n  hopbridge protocols gpsr",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeProtocols,
		RunE: func(command *cobra.Command, args []string) error {
			columns := tabwriter.NewWriter(command.OutOrStdout(), 0, 0, 2, ' ', 0)
			switch {
			case len(args) == 0:
				listProtocols(columns)
			case slices.Contains(ns3.BuiltIn(), strings.ToLower(args[0])):
				fmt.Fprintf(columns, "%s is ns-3's own. With --sim ns3 it runs with its defaults, and takes no options.\n", args[0])
			default:
				spec, err := catalog.Parse(args[0])
				if err != nil {
					return err
				}
				describeProtocol(columns, spec)
			}
			return columns.Flush()
		},
	}
}

func listProtocols(w io.Writer) {
	for _, protocol := range catalog.All() {
		fmt.Fprintf(w, "%s\t%s\n", protocol.Name, protocol.Summary)
	}
	fmt.Fprintf(w, "\nWith --sim ns3, also ns-3's own: %s.\n", strings.Join(ns3.BuiltIn(), ", "))
	fmt.Fprintln(w, "`hopbridge protocols NAME` lists a protocol's options.")
}

func describeProtocol(w io.Writer, spec routing.Spec) {
	fmt.Fprintf(w, "%s: %s\n", spec.Protocol.Name, spec.Protocol.Summary)
	if spec.Traits().NeedsPosition {
		fmt.Fprintln(w, "Each node has to know its position.")
	}
	if spec.Traits().NeedsOracle {
		fmt.Fprintln(w, "An oracle tells each source where its destination is.")
	}
	fmt.Fprintf(w, "\nOptions follow the name, as %s:key=value:key=value.\n\n", spec.Protocol.Name)
	fmt.Fprintln(w, "option\tdefault\tvalues\tmeaning")
	for _, option := range spec.Protocol.Options {
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\n", option.Name, option.DefaultText(), option.Range(), option.Help)
	}
}
