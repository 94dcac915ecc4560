package ns3

import (
	"fmt"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

const (
	longestRange = 14_000
	mostDSRNodes = 256
	// The highest two short addresses have meanings of their own.
	mostLowPowerNodes = 0xfffd
	// These leave room for any protocol's header. IP would cut up a longer packet.
	mostWiFiBytes, mostLowPowerBytes = 2000, 1400
)

// Check returns a [*scenario.KeyError] if ns-3 would give wrong results. The protocols are in lower case.
func Check(settings scenario.Settings, protocols []string) error {
	r, err := chooseRadio(settings.Radio)
	if err != nil {
		return err
	}
	isGraph, isLowPower := settings.Topology != nil && settings.Topology.Links != nil, r.Standard == lowPower
	builtIn := slices.IndexFunc(protocols, func(name string) bool { return slices.Contains(BuiltIn(), name) })
	mostBytes := mostWiFiBytes
	if isLowPower {
		mostBytes = mostLowPowerBytes
	}
	switch {
	case isLowPower && builtIn >= 0:
		return keyError("radio", "cannot carry ns-3's %s, which needs plain IP: use 802.11, or leave %[1]s out", protocols[builtIn])
	case isLowPower && settings.Size() > mostLowPowerNodes:
		return keyError("nodes", "is more than the %d short addresses of %s: use fewer", mostLowPowerNodes, lowPower)
	case settings.Range > longestRange && !isGraph:
		return keyError("range", "is too far for %s, which cannot wait for an acknowledgement from further than %d m: lower it, or use --sim ideal", r.Standard, longestRange)
	case settings.Size() > mostDSRNodes && slices.Contains(protocols, "dsr"):
		return keyError("nodes", "is too many for ns-3's DSR, which cannot number more than %d nodes: use fewer, or leave dsr out", mostDSRNodes)
	case settings.BytesPerPacket() > mostBytes:
		return keyError("packet_bytes", "is too long for %s, where IP would cut each packet up: use at most %d", r.Standard, mostBytes)
	}
	return nil
}

func keyError(key, format string, args ...any) error {
	return &scenario.KeyError{Key: key, Problem: fmt.Sprintf(format, args...)}
}
