package cooja

import (
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

const (
	// maxMotes follows from 802.15.4's short addresses.
	maxMotes = 0xfffe
	// A packet must have room for its number and its hop count, and its fragments must fit in a MAC's queue.
	minPacketBytes, maxPacketBytes = 6, 800
	// maxJoules is the largest battery that the extension accepts.
	maxJoules = 1e12
)

// Check returns a [*scenario.KeyError] for a setting that Cooja does not support.
func Check(settings scenario.Settings) error {
	radio, bytes := settings.Radio, settings.BytesPerPacket()
	for _, rule := range []struct {
		broken       bool
		key, problem string
	}{
		{settings.Size() > maxMotes, "nodes", fmt.Sprintf("is too many for Cooja, where a mote's address has 16 bits: use at most %d", maxMotes)},
		{
			bytes < minPacketBytes || bytes > maxPacketBytes, "packet_bytes",
			fmt.Sprintf("does not fit Cooja's motes: use %d to %d", minPacketBytes, maxPacketBytes),
		},
		{radio.Battery > maxJoules, "battery", fmt.Sprintf("is too large for Cooja: use at most %g joules, or leave it out", maxJoules)},
		{radio.MAC != "" && radio.MAC != contikiMAC && radio.MAC != csma, "mac", fmt.Sprintf("is not one of Cooja's: use %s or %s", contikiMAC, csma)},
		{radio.MAC == csma && radio.Firmware != "", "firmware", "has its own MAC: leave out either firmware or mac"},
	} {
		if rule.broken {
			return &scenario.KeyError{Key: rule.key, Problem: rule.problem}
		}
	}
	return nil
}
