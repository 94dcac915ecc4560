package cooja

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/replay"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/internal/trace"
)

func TestEveryProtocolDeliversInFragmentsAndReplays(t *testing.T) {
	s := needCooja(t, Options{})
	line := row(910, 0, 40, 80)
	t.Setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
	line.PacketBytes = 200
	line.Packets = []scenario.Packet{packet(900, 2, 0)}
	for _, protocol := range catalog.All() {
		folder := filepath.Join(t.TempDir(), "R&D")
		capture := simulator.Capture{Trace: filepath.Join(folder, "x.trace"), Nodes: []int{0, 2}}
		if err := os.Mkdir(folder, 0o755); err != nil {
			t.Fatal(err)
		}
		outcome, err := s.Capturing(capture).Run(context.Background(), protocol.Name, line, ignoreProgress)
		reader, unread := trace.Open(capture.Trace)
		if err != nil || unread != nil {
			t.Fatal(protocol.Name, err, unread)
		}
		wantFates(t, outcome, arrived)
		var steps strings.Builder
		player := replay.Player{Watch: (&replay.Follower{Packet: 1, Out: &steps}).Watch}
		if err := player.Play(context.Background(), reader); err != nil || player.Cut || len(player.Nodes) != 2 || !strings.Contains(steps.String(), "node 3: originate") {
			t.Errorf("%s: got %v, after %d events:\n%s", protocol.Name, err, player.Events, &steps)
		}
		reader.Close()
	}
}
