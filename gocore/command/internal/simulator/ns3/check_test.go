package ns3

import (
	"errors"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
)

func TestCheckNamesTheSetting(t *testing.T) {
	type settings = scenario.Settings
	for _, c := range []struct {
		settings             settings
		protocol, key, words string
	}{
		{settings{Nodes: 256, Range: 14000, PacketBytes: 2000}, "dsr", "", ""},
		{settings{Range: 1e6, Topology: &topology.Topology{Links: [][2]int{}}}, "vrr", "", ""},
		{settings{Radio: scenario.Radio{Standard: "802.11ax"}}, "vrr", "radio", "802.11n, 802.15.4"},
		{settings{Radio: scenario.Radio{Standard: wpan}}, "olsr", "radio", "leave olsr out"},
		{settings{Radio: scenario.Radio{Rate: 54}}, "vrr", "rate", "802.11b: use one of 1, 2, 5.5, 11 "},
		{settings{Radio: scenario.Radio{Propagation: "friis"}}, "vrr", "propagation", "two-ray"},
		{settings{Radio: scenario.Radio{Exponent: 0.1}}, "vrr", "path_loss_exponent", "1 to 10"},
		{settings{Radio: scenario.Radio{NakagamiM: 0.1}}, "vrr", "nakagami_m", "0.5 to 100"},
		{settings{Range: 14001}, "vrr", "range", "14000 m"},
		{settings{Nodes: 257}, "dsr", "nodes", "256"},
		{settings{Nodes: 65534, Radio: scenario.Radio{Standard: wpan}}, "vrr", "nodes", "65533"},
		{settings{PacketBytes: 2001}, "vrr", "packet_bytes", "2000"},
		{settings{PacketBytes: 1401, Radio: scenario.Radio{Standard: wpan}}, "vrr", "packet_bytes", "1400"},
	} {
		got := &scenario.KeyError{}
		err := Check(c.settings, []string{"gpsr", c.protocol})
		if errors.As(err, &got) != (err != nil) || got.Key != c.key || !strings.Contains(got.Problem, c.words) {
			t.Errorf("%+v: got %v, want %s and %q", c.settings, err, c.key, c.words)
		}
	}
}
