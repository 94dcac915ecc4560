package command

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// If asCommand is set in the environment, the test binary acts as the command. Workers are started that way.
const asCommand = "HOPBRIDGE_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		Main()
	}
	if err := os.Setenv(asCommand, "yes"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// result is one element of the JSON's results, as a user's script would declare it.
type result struct {
	Protocol                            string
	Sent, Delivered, Duplicates, Failed int
	Losses                              map[string]int
	UnderWay                            int `json:"under_way"`
	NoPath                              int `json:"no_path"`

	Delivery, Hops, Stretch, Connected, Diameter results.Estimate

	Delay             results.Estimate `json:"delay_ms"`
	FramesPerDelivery results.Estimate `json:"frames_per_delivery"`
	BytesPerDelivery  results.Estimate `json:"bytes_per_delivery"`
	MeanDegree        results.Estimate `json:"mean_degree"`
	ShortestHops      results.Estimate `json:"shortest_hops"`
}

// hopbridge runs the command as if it were installed under prefix.
func hopbridge(prefix, arguments string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = run(context.Background(), strings.Fields(arguments), prefix, &out, &errs)
	return out.String(), errs.String(), status
}

func compare(t *testing.T, prefix, arguments string) (string, []result) {
	t.Helper()
	stdout, stderr, status := hopbridge(prefix, "compare --format json "+arguments)
	var report struct{ Results []result }
	if err := json.Unmarshal([]byte(stdout), &report); err != nil || status != 0 {
		t.Fatalf("status %d, %v: %s", status, err, stderr)
	}
	for _, r := range report.Results {
		ended := r.Delivered + r.UnderWay
		for _, count := range r.Losses {
			ended += count
		}
		if ended != r.Sent || r.Sent == 0 {
			t.Errorf("%s accounts for %d of %d packets", r.Protocol, ended, r.Sent)
		}
	}
	return stdout, report.Results
}

func writeFile(t *testing.T, content string) string {
	t.Helper()
	return writeNamed(t, "nodes.csv", content)
}

func writeNamed(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func checkSameOnOneCoreOrTwo(t *testing.T, prefix, arguments string) {
	t.Helper()
	one, _ := compare(t, prefix, arguments+" --jobs 1")
	if two, _ := compare(t, prefix, arguments+" --jobs 2"); one != two {
		t.Errorf("one core gave %s and two gave %s", one, two)
	}
}

func TestIdealResultsRepeat(t *testing.T) {
	checkSameOnOneCoreOrTwo(t, "", "--sim ideal --nodes 20 --speed 20 --duration 10")
}

func TestResultsAreSavedAsPrinted(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "folder")
	printed, results := compare(t, "", "--sim ideal --protocols vrr,gpsr:planar=rng --nodes 10 --seeds 1 --out "+folder)
	if len(results) != 2 || results[1].Protocol != "gpsr:planar=rng" || results[1].Delivered != 300 || !strings.Contains(printed, `"ci95": null`) {
		t.Errorf("got %s", printed)
	}
	saved, err := os.ReadFile(filepath.Join(folder, "results.json"))
	if err != nil || string(saved) != printed {
		t.Errorf("saved %s (%v)", saved, err)
	}
	if again, stderr, _ := hopbridge("", "report --format json "+folder); again != printed {
		t.Errorf("the stored runs give %s%s", again, stderr)
	}
}

func TestMistakesGetOneClearMessage(t *testing.T) {
	t.Setenv("COOJA_HOME", "")
	badRow := writeFile(t, "x,y\n1,2\n3,oops\n")
	for arguments, want := range map[string]string{
		"compare --protocols vrrr":             `unknown protocol "vrrr": use one of `,
		"compare --protocols vrr:helo=2":       `vrr: unknown option "helo": its options are hello,`,
		"compare --protocols vrr:misses=0":     "vrr: misses=0 is out of range: use",
		"compare --protocols vrr:hello=1,x=2":  "join options with colons",
		"compare --protocols aodv:hello=1":     "write it without options",
		"compare --protocols vrr,VRR":          "VRR is given twice",
		"compare --protocols=":                 "--protocols is empty",
		"compare --protocols vrr, gpsr":        "commas and no spaces",
		"compare --protocols aodv --sim ideal": "aodv is ns-3's own: use --sim ns3",
		"compare --sim omnet":                  `unknown simulator "omnet": use ns3`,
		"compare --format xml":                 `unknown format "xml": use table, csv or json`,
		"compare --nodes 1":                    "--nodes 1 is out of range: use 2 to",
		"compare --nodes nowhere.csv":          "neither a whole number nor a file that exists",
		"compare --nodes " + badRow:            badRow + `: line 3, column y: "oops" is not a number`,
		"compare --range NaN":                  "--range NaN is out of range",
		"compare --range far":                  `--range "far" is not a number`,
		"compare --speed -1":                   "--speed -1 is out of range: use 0 to",
		"compare --duration 0":                 "--duration 0 is out of range",
		"compare --seeds 0":                    "--seeds 0 is out of range",
		"compare --jobs 0":                     "--jobs 0 is out of range",
		"compare --area 100":                   "write it as 1500x300",
		"compare --sim ideal --out " + badRow:  "cannot be written to",
		"compare":                              "built without ns-3",
		"compare --mac csma":                   "--mac is only for --sim cooja",
		"compare --sim cooja":                  "set COOJA_HOME",
		"cooja":                                "set COOJA_HOME",
		"compare --range 20000":                "further than 14000 m",
		"compare --protocols dsr --nodes 257":  "more than 256 nodes",
		"compare --slurm":                      "--slurm needs a folder",
		"compare --set loss":                   "write it as --set loss=0.1",
		"compare --set lose=0.1":               `there is no setting "lose"`,
		"compare --size full":                  "--size full needs a study",
		"compare nowhere.toml --dry-run":       "nowhere.toml",
		"report nowhere":                       "give a folder that hopbridge compare has written to",
		"protocols nope":                       `unknown protocol "nope"`,
	} {
		stdout, stderr, status := hopbridge(t.TempDir(), arguments)
		if status != exitFailure || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
			t.Errorf("%s: got status %d, %q and %q, want %s", arguments, status, stdout, stderr, want)
		}
	}
}

func TestProtocolsAndDoctor(t *testing.T) {
	t.Setenv("COOJA_HOME", "")
	for arguments, wanted := range map[string][]string{
		"protocols":      {"\nvrr  ", "aodv, olsr, dsdv, dsr"},
		"protocols gpsr": {"An oracle", "\nplanar  ", "gabriel or rng"},
		"protocols olsr": {"ns-3's own"},
		"doctor":         {"ok       --sim ideal", "MISSING  --sim ns3", "scripts/build", "set COOJA_HOME"},
	} {
		stdout, _, status := hopbridge(t.TempDir(), arguments)
		for _, want := range wanted {
			if !strings.Contains(stdout, want) || (status != 0) != (arguments == "doctor") {
				t.Errorf("%s: status %d, and %q is wanted in\n%s", arguments, status, want, stdout)
			}
		}
	}
}
