package simulator

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/capture"
	"github.com/hopbridge/hopbridge/gocore/command/internal/replay"
	"github.com/hopbridge/hopbridge/internal/trace"
)

// Capture names the files that a run leaves for debugging. Either may be empty.
type Capture struct {
	Trace, Pcap string
	// Nodes lists the nodes to record, counting from 0. An empty list means all nodes.
	Nodes []int
}

// TraceOf returns the file in which to record a node, or "" for none.
func (c Capture) TraceOf(node int) string {
	if len(c.Nodes) > 0 && !slices.Contains(c.Nodes, node) {
		return ""
	}
	return c.Trace
}

// Trim finishes the trace of a simulator that has ended without freeing its nodes.
func (c Capture) Trim() error {
	if _, err := os.Stat(c.Trace); errors.Is(err, fs.ErrNotExist) {
		return nil // no trace was requested, or no recorded node ever started
	}
	return trace.Trim(c.Trace)
}

// ThroughTrace runs a simulator that can write a trace but no pcap file. If a pcap file is wanted, ThroughTrace
// makes it by replaying the trace.
func (c Capture) ThroughTrace(ctx context.Context, run func(Capture) (Outcome, error)) (Outcome, error) {
	if c.Pcap != "" && c.Trace == "" {
		scratch, err := os.MkdirTemp("", "hopbridge-trace-")
		if err != nil {
			return Outcome{}, err
		}
		defer func() { _ = os.RemoveAll(scratch) }() // the pcap is complete by then
		c.Trace = filepath.Join(scratch, "run.trace")
	}
	outcome, err := run(c)
	if err != nil || c.Pcap == "" {
		return outcome, err
	}
	reader, err := trace.Open(c.Trace)
	if err != nil {
		return outcome, err
	}
	defer reader.Close()
	pcap, err := capture.Create(c.Pcap)
	if err != nil {
		return outcome, err
	}
	player := replay.Player{Watch: func(step *replay.Step) { step.Capture(pcap) }}
	return outcome, cmp.Or(player.Play(ctx, reader), pcap.Close())
}
