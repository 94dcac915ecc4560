package ideal

import (
	"cmp"

	"github.com/hopbridge/hopbridge/internal/trace"
)

func (n *Network) record(node int, seed uint64) {
	if n.config.Record == nil || n.err != nil {
		return
	}
	if self, path := &n.nodes[node], n.config.Record(node); path != "" {
		life := trace.Life{Address: AddressOf(node), Protocol: n.config.Protocol.String(), Seed: seed, Link: n.link}
		self.recorder, n.err = trace.Record(path, self.core, life)
		if n.err == nil {
			self.core = self.recorder
		}
	}
}

func (n *Network) stopRecording(node int) {
	if self := &n.nodes[node]; self.recorder != nil {
		n.err = cmp.Or(n.err, self.recorder.Close())
		self.core, self.recorder = self.recorder.Core, nil
	}
}

// Close finishes what [Config.Record] asked for, and returns the error that Run would.
func (n *Network) Close() error {
	for node := range n.nodes {
		n.stopRecording(node)
	}
	return n.err
}
