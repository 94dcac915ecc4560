package command

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hopbridge/hopbridge/gocore/command/internal/replay"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/trace"
)

type replayFlags struct {
	nodes            []string
	packet           uint64
	at               float64
	events, tables   bool
	format, snapshot string
	pause            int
}

func replayCommand() *cobra.Command {
	var f replayFlags
	command := &cobra.Command{
		Use:   "replay TRACE",
		Short: "Feed recorded events to the cores, and show where their actions first differ",
		Long: "Feed recorded events to the cores, and show where their actions first differ from the recording.\n\n" +
			"Replay needs no simulator. If the file is a snapshot instead of a trace, replay prints the snapshot.",
		Example: "  hopbridge compare --protocols vrr --seeds 1 --speed 20 --record vrr.trace\n" +
			"  hopbridge replay vrr.trace\n  hopbridge replay vrr.trace --packet 17\n" +
			"  hopbridge replay vrr.trace --node 5 --at 41.5 --tables",
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error { return f.replay(command, args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&f.nodes, "node", nil, "replay only the nodes with these `numbers` or IPv4 addresses")
	flags.Float64Var(&f.at, "at", 0, "stop at this simulated time, in `seconds` (default the end)")
	flags.Uint64Var(&f.packet, "packet", 0, "follow the packet with this `number`, hop by hop")
	flags.BoolVar(&f.events, "events", false, "print each event and the core's actions")
	flags.BoolVar(&f.tables, "tables", false, "print the nodes' tables at the time when the replay stops")
	flags.StringVar(&f.format, "format", "text", "print tables as `text` or json")
	flags.StringVar(&f.snapshot, "snapshot", "", "save the nodes' tables in this `file`, as msgpack")
	flags.IntVar(&f.pause, "pause", 0, "call replay.Pause, for a debugger to stop at, before the event with this `number`")
	return command
}

func (f *replayFlags) replay(command *cobra.Command, path string) error {
	show, known := map[string]func(*replay.Snapshot, io.Writer) error{
		"text": (*replay.Snapshot).WriteText, "json": (*replay.Snapshot).WriteJSON,
	}[strings.ToLower(f.format)]
	out := command.OutOrStdout()
	switch {
	case !known:
		return fmt.Errorf("unknown format %q: use text or json", f.format)
	case !(f.at >= 0 && f.at < 9e9):
		return fmt.Errorf("--at %g is out of range: use seconds since the run began", f.at)
	case replay.IsSnapshot(path):
		snapshot, err := replay.LoadSnapshot(path)
		if err != nil {
			return err
		}
		return show(snapshot, out)
	}
	tally, follower := replay.Tally{}, replay.Follower{Packet: f.packet, Out: out}
	player := replay.Player{PauseAt: f.pause, Watch: func(step *replay.Step) {
		tally.Watch(step)
		if f.events {
			printStep(out, step)
		} else if f.packet != 0 {
			follower.Watch(step)
		}
	}}
	if command.Flags().Changed("at") {
		player.Until = max(1, routing.Time(math.Round(f.at*1e9)))
	}
	if err := f.play(command, &player, path); err != nil {
		return err
	}
	f.tables = f.tables || command.Flags().Changed("format")
	if f.tables || f.events || f.packet != 0 {
		summarize(command.ErrOrStderr(), &player, "")
	} else {
		summarize(out, &player, tally.String())
	}
	if f.packet != 0 && !f.events && !follower.Found {
		return fmt.Errorf("packet %d passed none of the replayed nodes in the replayed time: packets are numbered from 1, in the order of sending", f.packet)
	}
	return f.showTables(&player, show, out)
}

func (f *replayFlags) play(command *cobra.Command, player *replay.Player, path string) error {
	only, err := chooseNodes(f.nodes)
	if err != nil {
		return err
	}
	player.Only = only
	reader, err := trace.Open(path)
	if err != nil {
		return err
	}
	defer reader.Close()
	if err := player.Play(command.Context(), reader); err != nil {
		return err
	}
	if f.nodes != nil && len(player.Nodes) == 0 {
		return fmt.Errorf("%s has no node %s in the replayed time: use --events without --node to see its nodes", path, strings.Join(f.nodes, " or "))
	}
	return nil
}

func (f *replayFlags) showTables(player *replay.Player, show func(*replay.Snapshot, io.Writer) error, out io.Writer) error {
	if !f.tables && f.snapshot == "" {
		return nil
	}
	var saveErr, printErr error
	snapshot := player.Snapshot()
	if f.snapshot != "" {
		saveErr = snapshot.Save(f.snapshot)
	}
	if f.tables {
		printErr = show(snapshot, out)
	}
	return errors.Join(saveErr, printErr)
}

// chooseNodes returns a filter for the named nodes. A number also matches the IPv4 address that compare gives
// that node in ns-3.
func chooseNodes(names []string) (func(routing.Address) bool, error) {
	const firstNetwork = 10 << 24
	var chosen []routing.Address
	for _, name := range names {
		if number, err := strconv.ParseUint(strings.TrimSpace(name), 10, 24); err == nil {
			chosen = append(chosen, routing.Address(number), routing.Address(number+firstNetwork))
			continue
		}
		ip, err := netip.ParseAddr(strings.TrimSpace(name))
		if err != nil || !ip.Is4() {
			return nil, fmt.Errorf("--node %q does not name a node: give a node's number or its IPv4 address", name)
		}
		chosen = append(chosen, routing.Address(binary.BigEndian.Uint32(ip.AsSlice())))
	}
	return func(address routing.Address) bool { return names == nil || slices.Contains(chosen, address) }, nil
}

func printStep(out io.Writer, step *replay.Step) {
	text := step.String() + "\n"
	for i := range step.Actions.List() {
		text += "  " + step.Node.Action(&step.Actions.List()[i]) + "\n"
	}
	fmt.Fprint(out, text)
}

func summarize(out io.Writer, player *replay.Player, details string) {
	fmt.Fprintf(out, "No difference in %d events of %d nodes, up to %.6g s.\n%s",
		player.Events, len(player.Nodes), player.Now.Seconds(), details)
	if player.Cut {
		fmt.Fprintln(out, "The trace was cut short there: its program crashed or did not free its nodes, or the file is truncated.")
	}
	if player.Unanswered != nil {
		fmt.Fprintf(out, "The trace has no actions recorded for this event:\n%v\n", player.Unanswered)
	}
}
