package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// withScenarioOptions adds to a protocol's name the options that an operator would know from the deployment: the
// sink, and the top speed of the nodes.
func withScenarioOptions(name string, settings scenario.Settings) string {
	spec, err := catalog.Parse(name)
	if err != nil {
		return name // the protocol is built into ns-3
	}
	parts := strings.Split(name, ":")
	sets := func(option string) func(string) bool {
		return func(part string) bool { return strings.HasPrefix(part, option+"=") }
	}
	if sink, option := settings.SinkNode()+1, routing.SinkOption().Name; spec.Traits().HasSink && max(spec.Sink(), 1) != sink {
		parts = append(slices.DeleteFunc(parts, sets(option)), fmt.Sprintf("%s=%d", option, sink))
	}
	for _, option := range spec.Protocol.Options {
		if option.Name == "top-speed" && option.Type == routing.Float && !slices.ContainsFunc(parts, sets(option.Name)) {
			parts = append(parts, fmt.Sprintf("%s=%v", option.Name, min(max(settings.TopSpeed(), option.Min), option.Max)))
		}
	}
	return strings.Join(parts, ":")
}
