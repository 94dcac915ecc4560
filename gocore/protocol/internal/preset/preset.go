// Package preset holds what several protocols share for mobile networks: the preset option, and the back-off of
// held packets.
package preset

import (
	"strings"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Mobile returns the option named preset. Its value "mobile" makes the given settings the defaults.
func Mobile(settings ...string) routing.Option {
	return routing.Option{
		Name: "preset", Type: routing.Choice, Default: "paper", Choices: []string{"paper", "mobile"},
		Presets: map[string][]string{"mobile": settings},
		Help:    "mobile changes these defaults: " + strings.Join(settings, ", "),
	}
}

// maxWaits is how often a packet may be held.
const maxWaits = 7

// Wait returns the next waiting time of a packet that has already waited the given number of times, or 0 if it
// may not wait again. The first wait is short, because most routes are repaired quickly. Each later wait is
// twice as long, and all together are just under hold.
func Wait(hold routing.Time, waits uint8) routing.Time {
	if waits >= maxWaits {
		return 0
	}
	return hold >> (maxWaits - waits)
}
