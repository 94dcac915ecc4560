package ns3

import (
	"fmt"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

const (
	maxRange    = 14_000
	maxDSRNodes = 256
	// The highest two short addresses are reserved.
	maxWPANNodes = 0xfffd
	// These leave room for any protocol's header. IP would fragment a longer packet.
	maxWiFiBytes, maxWPANBytes = 2000, 1400
)

// Check returns a [*scenario.KeyError] if ns-3 would give wrong results. The protocol names must be in lower case.
func Check(settings scenario.Settings, protocols []string) error {
	r, err := chooseRadio(settings.Radio)
	if err != nil {
		return err
	}
	isGraph := settings.Topology != nil && settings.Topology.Links != nil
	isWPAN := r.Standard == wpan
	builtIn := slices.IndexFunc(protocols, func(name string) bool { return slices.Contains(BuiltIn(), name) })
	maxBytes := maxWiFiBytes
	if isWPAN {
		maxBytes = maxWPANBytes
	}
	switch {
	case isWPAN && builtIn >= 0:
		return keyError("radio", "cannot carry ns-3's %s, which needs plain IP: use 802.11, or leave %[1]s out", protocols[builtIn])
	case isWPAN && settings.Size() > maxWPANNodes:
		return keyError("nodes", "is more than the %d short addresses of %s: use fewer", maxWPANNodes, wpan)
	case settings.Range > maxRange && !isGraph:
		return keyError("range", "is too far for %s, which cannot wait for an acknowledgement from further than %d m: lower it, or use --sim ideal", r.Standard, maxRange)
	case settings.Size() > maxDSRNodes && slices.Contains(protocols, "dsr"):
		return keyError("nodes", "is too many for ns-3's DSR, which cannot address more than %d nodes: use fewer, or leave dsr out", maxDSRNodes)
	case settings.BytesPerPacket() > maxBytes:
		return keyError("packet_bytes", "is too long for %s, where IP would fragment each packet: use at most %d", r.Standard, maxBytes)
	}
	return nil
}

func keyError(key, format string, args ...any) error {
	return &scenario.KeyError{Key: key, Problem: fmt.Sprintf(format, args...)}
}
