package replay

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/probe"
	"github.com/hopbridge/hopbridge/internal/trace"
)

// onPacket, if set, is a change to the protocol "edited": it runs after a node's answer to a frame with a packet.
var onPacket func(out *routing.Actions)

type edited struct{ routing.Core }

func (e edited) Handle(ev *routing.Event, out *routing.Actions) {
	e.Core.Handle(ev, out)
	if onPacket != nil && ev.Kind == routing.Heard && ev.Payload.Present() {
		onPacket(out)
	}
}

func init() {
	protocol := probe.Echo()
	protocol.Name = "edited"
	protocol.New = func(config routing.Config) routing.Core { return edited{probe.Echo().New(config)} }
	catalog.Register(protocol)
	catalog.Register(probe.Echo())
}

// recordLine has the last of four nodes restart, and then send a packet to another.
func recordLine(t *testing.T, protocol string, config ideal.Config, to int) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "line.trace")
	spec, err := catalog.Parse(protocol)
	config.Protocol, config.Record = spec, func(int) string { return path }
	config.World = ideal.UnitDisk([]routing.Position{routing.At(0, 0), routing.At(40, 0), routing.At(80, 0), routing.At(120, 0)}, 50)
	network, newErr := ideal.New(config)
	if err != nil || newErr != nil {
		t.Fatal(err, newErr)
	}
	network.StartAll()
	_ = network.Run(time.Second) // Close returns any error
	network.Fail(3)
	network.Start(3)
	_ = network.Run(time.Minute)
	network.SendTo(3, to, 100)
	_ = network.Run(time.Second)
	return path, network.Close()
}

func play(t *testing.T, player *Player, path string) error {
	t.Helper()
	reader, err := trace.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	return player.Play(context.Background(), reader)
}

func TestAPacketIsFollowedOnEveryKindOfLink(t *testing.T) {
	for _, config := range []ideal.Config{{}, {NoAcknowledgements: true}, {MaxFrame: 60, MaxMessage: 500}} {
		var output strings.Builder
		path, err := recordLine(t, "vrr", config, 0)
		player := Player{Watch: (&Follower{Packet: 1, Out: &output}).Watch}
		err = errors.Join(err, play(t, &player, path))
		if err != nil || player.Cut || len(player.Nodes) != 4 {
			t.Fatalf("got %+v, and %v", player, err)
		}
		rest := output.String()
		for _, want := range []string{"node 4: originate for 1", " to 3: data", "node 3: heard", " to 2: data", " to 1: data", "node 1: heard", "deliver [packet 1]"} {
			var found bool
			_, rest, found = strings.Cut(rest, want)
			if !found {
				t.Fatalf("%+v: no %q in its place in\n%s", config, want, &output)
			}
		}
	}
}

func TestAChangeIsCaughtAtItsFirstEvent(t *testing.T) {
	path, err := recordLine(t, "edited", ideal.Config{}, 2)
	onPacket = func(out *routing.Actions) { out.WakeAt(7 * time.Minute) }
	defer func() { onPacket = nil }()
	var difference *Difference
	if got := play(t, &Player{}, path); err != nil || !errors.As(got, &difference) {
		t.Fatal(err, got)
	}
	// Five starts, five wake-ups, seven hellos heard and the packet's start come before it.
	want := `the replay differs from the trace
Event 19 at 61.001000 s, node 3: heard (unicast) from 4: frame 64617461 [packet 1]
Recorded:
  deliver [packet 1]
Now:
  deliver [packet 1]
  wake at 420.000000000 s`
	if difference.Error() != want {
		t.Errorf("got:\n%v", difference)
	}
}

func TestAnEventThatCrashedTheCoreIsInTheTrace(t *testing.T) {
	onPacket = func(*routing.Actions) { panic("boom") }
	path, crash := recordLine(t, "edited", ideal.Config{}, 2)
	again := play(t, &Player{}, path)
	onPacket = nil
	var fixed Player
	err := play(t, &fixed, path)
	if crash == nil || again == nil || !strings.Contains(again.Error(), "[packet 1]\nThe core panicked: boom") {
		t.Errorf("got %v, then %v", crash, again)
	}
	if err != nil || fixed.Unanswered == nil || fixed.Unanswered.Number != 19 {
		t.Errorf("got %v, and %v", fixed.Unanswered, err)
	}
}

func TestTablesAreThoseOfTheChosenTimeAndNode(t *testing.T) {
	path, err := recordLine(t, "echo", ideal.Config{}, 2)
	for until, want := range map[routing.Time]int{time.Millisecond: 1, 500 * time.Millisecond: 4, 0: 6} {
		player := Player{Until: until, Only: func(address routing.Address) bool { return address == 3 }}
		if err := errors.Join(err, play(t, &player, path)); err != nil {
			t.Fatal(err)
		}
		if nodes := player.Snapshot().Nodes; len(nodes) != 1 || len(nodes[0].Tables[0].Rows) != want {
			t.Errorf("at %v: got %v", until, nodes)
		}
	}
}

// Never regenerate these files: they check that later releases read the old formats.
func TestTheSamplesOfEachFormatOpenWhole(t *testing.T) {
	var player Player
	var replayed, stored strings.Builder
	err := play(t, &player, "testdata/format-1.trace")
	snapshot, loadErr := LoadSnapshot("testdata/format-1.snapshot")
	err = errors.Join(err, loadErr, player.Snapshot().WriteJSON(&replayed), snapshot.WriteJSON(&stored))
	if err != nil || player.Events != 20 {
		t.Fatalf("got %d events, and %v", player.Events, err)
	}
	if replayed.String() != stored.String() || !strings.Contains(stored.String(), `unicast \"data\" and 100 bytes from 4`) {
		t.Errorf("got %s\nand %s", &replayed, &stored)
	}
	if trace.Version != 1 || snapshotFormat.Version != 1 {
		t.Error("a new version needs a sample")
	}
}
