package replay

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/envelope"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

var snapshotFormat = envelope.Format{Name: "hopbridge snapshot", Version: 1}

// Snapshot is the tables of the nodes that were running at one moment.
type Snapshot struct {
	Seconds float64     `json:"seconds" msgpack:"seconds"`
	Nodes   []nodeState `json:"nodes" msgpack:"nodes"`
}

type nodeState struct {
	Address  string  `json:"address" msgpack:"address"`
	Protocol string  `json:"protocol" msgpack:"protocol"`
	Tables   []table `json:"tables" msgpack:"tables"`
}

type table struct {
	Name    string     `json:"name" msgpack:"name"`
	Columns []string   `json:"columns" msgpack:"columns"`
	Rows    [][]string `json:"rows" msgpack:"rows"`
}

// Snapshot returns the state in which the replay left its nodes.
func (p *Player) Snapshot() *Snapshot {
	nodes := slices.Clone(p.freedAtEnd)
	for _, node := range p.living {
		if node != nil {
			nodes = append(nodes, node)
		}
	}
	slices.SortFunc(nodes, func(a, b *Node) int {
		return cmp.Or(cmp.Compare(a.Address, b.Address), cmp.Compare(a.Number, b.Number))
	})
	s := &Snapshot{p.Now.Seconds(), []nodeState{}}
	for _, node := range nodes {
		state := nodeState{node.Address.String(), node.Protocol, []table{}}
		for _, t := range node.core.Tables() {
			state.Tables = append(state.Tables, table{t.Name, t.Columns, append([][]string{}, t.Rows...)})
		}
		s.Nodes = append(s.Nodes, state)
	}
	return s
}

// Save writes the snapshot. It replaces an older snapshot, but never another kind of file.
func (s *Snapshot) Save(path string) error {
	if info, err := os.Stat(path); err == nil && info.Size() > 0 && !IsSnapshot(path) {
		return fmt.Errorf("%s already exists, and is not a snapshot: choose another file", path)
	}
	data, err := snapshotFormat.Encode(s)
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}

// IsSnapshot reports whether a file starts as a snapshot does.
func IsSnapshot(path string) bool { return snapshotFormat.Matches(path) }

// LoadSnapshot reads what Save wrote.
func LoadSnapshot(path string) (*Snapshot, error) {
	s := new(Snapshot)
	return s, snapshotFormat.Read(path, s)
}

// WriteJSON prints the snapshot for programs.
func (s *Snapshot) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(s)
}

// WriteText prints the snapshot for people.
func (s *Snapshot) WriteText(w io.Writer) error {
	var text bytes.Buffer
	for _, node := range s.Nodes {
		fmt.Fprintf(&text, "Node %s at %g s, %s\n", node.Address, s.Seconds, node.Protocol)
		for _, t := range node.Tables {
			text.WriteString(routing.Table{Name: t.Name, Columns: t.Columns, Rows: t.Rows}.String())
		}
		text.WriteByte('\n')
	}
	_, err := text.WriteTo(w)
	return err
}
