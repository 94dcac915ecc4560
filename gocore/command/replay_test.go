package command

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestARecordedRunIsReplayedFollowedAndInspected(t *testing.T) {
	folder, nodes := t.TempDir(), writeFile(t, "x,y\n0,0\n200,0\n400,0\n")
	path, snapshot := filepath.Join(folder, "x.trace"), filepath.Join(folder, "x.msgpack")
	run := "--sim ideal --protocols gpsr --seeds 1 --out " + folder + " --nodes " + nodes
	plain, _ := compare(t, "", run)
	if recorded, _ := compare(t, "", run+" --record "+path); recorded != plain {
		t.Errorf("recording changed the results to %s", recorded)
	}
	whole, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	cut, damaged := writeNamed(t, "cut", string(whole[:len(whole)/2])), writeNamed(t, "damaged", string(whole[:500])+string(whole[501:]))
	for _, step := range [][2]string{
		{path, "of 3 nodes, up to 69"},
		{path + " --packet 2", "deliver [packet 2]"},
		{path + " --node 2 --at 0 --events", "Event 2 at 0.000000 s, node 2: start"},
		{path + " --node 1 --at 30 --tables --snapshot " + snapshot, "Node 1 at 30 s, gpsr\nneighbours (1)"},
		{snapshot, "Node 1 at 30 s, gpsr\nneighbours (1)"},
		{cut, "cut short"},
		{damaged, "hopbridge: " + damaged + " is damaged near byte"},
		{nodes, "hopbridge: " + nodes + " is not a hopbridge trace"},
		{path + " --packet 1000", "hopbridge: packet 1000 passed none"},
		{path + " --node 9", "hopbridge: " + path + " has no node 9"},
		{path + " --snapshot " + nodes, "hopbridge: " + nodes + " already exists"},
	} {
		stdout, stderr, status := hopbridge("", "replay "+step[0])
		if !strings.Contains(stdout+stderr, step[1]) || (status != 0) != strings.HasPrefix(step[1], "hopbridge: ") {
			t.Errorf("%s: got status %d, and %.500s%s", step[0], status, stdout, stderr)
		}
	}
	var state struct{ Nodes []struct{ Address string } }
	if text, _, _ := hopbridge("", "replay --format json "+snapshot); json.Unmarshal([]byte(text), &state) != nil || state.Nodes[0].Address != "1" {
		t.Errorf("got %s", text)
	}
}

func TestANewProtocolNeedsAValidNameAndAnEmptyFolder(t *testing.T) {
	full := filepath.Join(t.TempDir(), "mine")
	if err := os.MkdirAll(filepath.Join(full, "work"), 0o755); err != nil {
		t.Fatal(err)
	}
	for arguments, want := range map[string]string{
		"new My_Idea": "use lower-case letters", "new aodv": "named aodv already", "new range": "meaning of its own",
		"new " + full: "has files in it", "build " + full: "make one with hopbridge new", "new " + full + "2": "has no Go source beside it",
	} {
		if _, stderr, status := hopbridge(t.TempDir(), arguments); status != 1 || !strings.Contains(stderr, want) {
			t.Errorf("%s: got status %d, and %s", arguments, status, stderr)
		}
	}
}
