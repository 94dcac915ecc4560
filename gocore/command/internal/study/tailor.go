package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// tailored returns a protocol's name with the options that whoever deploys it would know
// from the scenario: which node is the sink, and how fast nodes go.
func tailored(name string, settings scenario.Settings) string {
	spec, err := catalog.Parse(name)
	if err != nil {
		return name // it is one of ns-3's
	}
	parts := strings.Split(name, ":")
	gives := func(option string) func(string) bool {
		return func(part string) bool { return strings.HasPrefix(part, option+"=") }
	}
	if sink, option := settings.SinkNode()+1, routing.SinkOption().Name; spec.Traits().HasSink && max(spec.Sink(), 1) != sink {
		parts = append(slices.DeleteFunc(parts, gives(option)), fmt.Sprintf("%s=%d", option, sink))
	}
	for _, option := range spec.Protocol.Options {
		if option.Name == "top-speed" && option.Type == routing.Float && !slices.ContainsFunc(parts, gives(option.Name)) {
			parts = append(parts, fmt.Sprintf("%s=%v", option.Name, min(max(settings.TopSpeed(), option.Min), option.Max)))
		}
	}
	return strings.Join(parts, ":")
}
