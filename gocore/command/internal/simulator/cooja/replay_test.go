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
	s, line := needCooja(t, Options{}), row(910, 0, 40, 80)
	t.Setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
	line.PacketBytes, line.Packets = 200, []scenario.Packet{packet(900, 2, 0)}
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
		var story strings.Builder
		player := replay.Player{Watch: (&replay.Follower{Packet: 1, Out: &story}).Watch}
		if err := player.Play(context.Background(), reader); err != nil || player.Cut || len(player.Nodes) != 2 || !strings.Contains(story.String(), "node 3: originate") {
			t.Errorf("%s: got %v, after %d events:\n%s", protocol.Name, err, player.Events, &story)
		}
		reader.Close()
	}
}
