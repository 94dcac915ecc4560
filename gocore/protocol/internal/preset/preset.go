// Package preset has what the improvements of several protocols for moving nodes share.
package preset

import (
	"strings"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Mobile returns the option preset, whose value mobile makes these settings the defaults.
func Mobile(settings ...string) routing.Option {
	return routing.Option{
		Name: "preset", Type: routing.Choice, Default: "paper", Choices: []string{"paper", "mobile"},
		Presets: map[string][]string{"mobile": settings},
		Help:    "mobile changes these defaults: " + strings.Join(settings, ", "),
	}
}

// maxWaits is how often a packet may be held.
const maxWaits = 7

// Wait returns how long a packet waits after that many waits, or 0 if it has had them all. Each
// is twice the one before, since most gaps close at once, and together they are just under hold.
func Wait(hold routing.Time, waits uint8) routing.Time {
	if waits >= maxWaits {
		return 0
	}
	return hold >> (maxWaits - waits)
}
