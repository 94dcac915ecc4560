package command

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/ns3"
)

func completeCompare(command *cobra.Command) {
	command.ValidArgsFunction = cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt)
	completions := map[string]cobra.CompletionFunc{"protocols": completeProtocols}
	for flag, values := range map[string]string{
		"sim": "ns3 cooja ideal", "traffic": "flows random sink all-pairs", "mac": "contikimac csma", "size": "quick full", "format": "table csv json",
	} {
		completions[flag] = cobra.FixedCompletions(strings.Fields(values), cobra.ShellCompDirectiveNoFileComp)
	}
	for flag, complete := range completions {
		if err := command.RegisterFlagCompletionFunc(flag, complete); err != nil {
			panic(err) // a flag's name is misspelt above
		}
	}
}

// completeProtocols completes the last protocol name in a list, or an option name after a colon.
func completeProtocols(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	last := typed[strings.LastIndexByte(typed, ',')+1:]
	name, _, hasOptions := strings.Cut(last, ":")
	var words []string
	if !hasOptions {
		words = ns3.BuiltIn()
	}
	for _, protocol := range catalog.All() {
		if !hasOptions {
			words = append(words, protocol.Name)
		}
		for _, option := range protocol.Options {
			if hasOptions && protocol.Name == name {
				words = append(words, option.Name+"=")
			}
		}
	}
	var offers []string
	for _, word := range words {
		if offer := typed[:strings.LastIndexAny(typed, ",:")+1] + word; strings.HasPrefix(offer, typed) {
			offers = append(offers, offer)
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
