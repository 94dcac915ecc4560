package study

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// prepare writes a study to a new folder and prepares it. otherFiles alternates the names and contents of more
// files for that folder.
func prepare(t *testing.T, request Request, text string, otherFiles ...string) (*Plan, error) {
	t.Helper()
	folder := t.TempDir()
	for file := range slices.Chunk(append(otherFiles, "study.toml", text), 2) {
		if err := os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	request.File = filepath.Join(folder, "study.toml")
	return Prepare(request)
}

func mustPrepare(t *testing.T, request Request, text string, otherFiles ...string) *Plan {
	t.Helper()
	plan, err := prepare(t, request, text, otherFiles...)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func flags(keysAndValues ...string) (request Request) {
	for flag := range slices.Chunk(keysAndValues, 2) {
		request.Flags = append(request.Flags, Flag{"--" + flag[0], flag[0], flag[1]})
	}
	return request
}

func runNames(plan *Plan) (names []string) {
	for _, job := range plan.Jobs {
		names = append(names, job.Name)
	}
	return names
}

func pointsOf(plan *Plan) string {
	var labels []string
	for _, e := range plan.Outline.Experiments {
		for _, point := range e.Points {
			labels = append(labels, results.LabelOf(e.Swept, point.Values))
		}
	}
	return strings.Join(labels, "; ")
}

const onIdealLinks = "simulator = \"ideal\"\nprotocols = [\"vrr\"]\n"

func TestListsAreSwept(t *testing.T) {
	for text, want := range map[string]string{
		"[scenario]\nspeed = [0, 20]\nnodes = [5, 6, 7]":                "nodes = 5, speed = 0; nodes = 6, speed = 0; nodes = 7, speed = 0; nodes = 5, speed = 20; nodes = 6, speed = 20; nodes = 7, speed = 20",
		"x = \"loss\"\n[scenario]\nnodes = [5, 6]\nloss = [0, 0.5]":     "loss = 0, nodes = 5; loss = 0.5, nodes = 5; loss = 0, nodes = 6; loss = 0.5, nodes = 6",
		"[scenario]\narea = [300, 200]\nsources = [1, 2]":               "",
		"[scenario]\narea = [[300, 200], \"400 x 100\"]":                "area = 300x200; area = 400x100",
		"[[case]]\nname = \"a\"\n[[case]]\nname = \"b\"\nloss = [0, 1]": "case = a; loss = 0, case = b; loss = 1, case = b",
	} {
		if got := pointsOf(mustPrepare(t, Request{}, onIdealLinks+text)); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestEachLayerOverridesThoseBeforeIt(t *testing.T) {
	const text = onIdealLinks + `
		scenario = { nodes = 10, warmup = 1, duration = 2, loss = 0.1, range = 100 }
		full = { seeds = 7, scenario = { warmup = 100, duration = 200 } }
		[[experiment]]
		name = "one"
		scenario = { duration = 3, loss = "default" }
		full.scenario.nodes = 11
		case = [{ name = "far", range = 300 }]
		[[experiment]]
		name = "other"`
	full, flagged := Request{Size: "full"}, flags("range", "50", "seeds", "2")
	flagged.Experiments = []string{"ONE"}
	for _, c := range []struct {
		request Request
		want    []float64
	}{{Request{}, []float64{10, 1, 3, 0, 300, 6}}, {full, []float64{11, 100, 3, 0, 300, 14}}, {flagged, []float64{10, 1, 3, 0, 50, 2}}} {
		plan := mustPrepare(t, c.request, text)
		s := plan.Jobs[0].Point.Settings
		if got := []float64{float64(s.Nodes), s.WarmUp, s.Duration, s.Loss, s.Range, float64(len(plan.Jobs))}; !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v, want %v", c.request, got, c.want)
		}
	}
}

func TestAStudyReadsTheSameHoweverItWasSaved(t *testing.T) {
	const clean = "title = \"Zürich\"\n" + onIdealLinks + "[scenario]\nnodes = [5, 6]\nmissing_links = 0.25\ntraffic = \"all-pairs\"\n"
	wide := "\xff\xfe"
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide += string([]byte{byte(unit), byte(unit >> 8)})
	}
	want := runNames(mustPrepare(t, Request{}, clean))
	for name, text := range map[string]string{
		"a byte-order mark": "\ufeff" + clean,
		"UTF-16":            wide,
		"a code page":       strings.ReplaceAll(clean, "ü", "\xfc"),
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n\r\n"),
		"capitals":          strings.Replace(strings.ToUpper(clean), "ZÜRICH", "Zürich", 1),
		"a title above":     "My first study\n\n" + clean,
		"curly quotes":      strings.Replace(clean, `"ideal"`, "“ideal”", 1),
		"hyphens":           strings.Replace(clean, "missing_links", "missing-links", 1),
	} {
		if plan, err := prepare(t, Request{}, text); err != nil || plan.Outline.Title != "Zürich" || !slices.Equal(runNames(plan), want) {
			t.Errorf("%s: got %+v and %v", name, plan, err)
		}
	}
}

func TestAnErrorInAStudyNamesItsLineAndCause(t *testing.T) {
	const claim = "[[claim]]\nsays = \"so\"\nprotocol = \"vrr\"\n"
	for text, want := range map[string]string{
		"seeds = 0":                                           "line 3: seeds = 0 is out of range",
		"seeds = 2\nseeds = 3":                                "line 4, \"seeds = 3\", is not TOML",
		"seeds = 2\nSeeds = 3":                                "in another spelling",
		"nodes = 5":                                           "line 3: there is no setting \"nodes\" here: it belongs under [scenario]",
		"[scenario]\nseeds = 5":                               "line 4: there is no setting \"seeds\" here: it belongs at the top",
		"[scenario]\nrange = 1,8":                             "line 4, \"range = 1,8\", is not TOML: write a fraction with a point",
		"[scenario]\nrange = \"250 m\"":                       "line 4: range = \"250 m\" is not a number",
		"[scenario]\nrange = nan":                             "line 4: range = NaN is out of range",
		"[scenario]\nduration = 00:05:00":                     "line 4: duration is a date or a time of day",
		"[scenario]\nnodes = []":                              "line 4: nodes is an empty list",
		"[scenario]\nnodes = [5, 5.0]":                        "line 4: the sweep has the point nodes = 5 twice",
		"[scenario]\nnodes = 5.5":                             "line 4: nodes = 5.5 is not a whole number",
		"[scenario]\nnodes = \"gone.csv\"":                    "line 4: nodes = \"gone.csv\" is neither a whole number nor a file",
		"[scenario]\nradio = \"802.11g\"":                     "line 4: radio is only for --sim ns3",
		"[scenario]\nsink = 3":                                "line 4: sink = \"3\" is for traffic = \"sink\"",
		"[scenario]\ndegree = 60":                             "line 4: degree = 60 is more than 50 nodes can have",
		"[scenario]\nobstacles = \"lake\"":                    "line 4: obstacles = \"lake\" does not name a set",
		"[scenario]\nfail_share = 0.5\nfail_at = 31":          "line 5: fail_at = 31 is after the traffic has ended",
		"[scenario]\nnodes = 1e6\nduration = 1e6":             "line 5: duration = 1000000 would have a run send",
		"seeds = 1e5\n[scenario]\nloss = " + listOfShares(30): "more than 2000000 runs",
		"[[experiment]]\nname = \"../up\"":                    "line 3: experiment needs a name of its own",
		"[full]\nsedes = 5":                                   "line 4: there is no setting \"sedes\"",
		"measures = [\"speed\"]":                              "line 3: measures = \"speed\" is not a metric",
		claim + "measure = \"delivery\"\nabove = 95":          "line 7: above = 95 is more than 1",
		claim + "measure = \"hops\"\nabout = 3":               "line 7: about = 3 takes within",
		claim + "measure = \"hops\"\nbelow = \"vrrr\"":        "line 7: unknown protocol \"vrrr\"",
		claim + "measure = \"hops\"":                          "line 3: claim needs says, protocol, measure, and one of",
		"title = " + strings.Repeat("[", 100):                 "nested too deeply",
	} {
		if _, err := prepare(t, Request{}, onIdealLinks+text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func listOfShares(count int) string {
	var shares []string
	for i := range count {
		shares = append(shares, results.ValueText(float64(i)/100))
	}
	return "[" + strings.Join(shares, ",") + "]"
}

func TestAProtocolThatNeedsAPositionNamesTheNodeWithoutOne(t *testing.T) {
	const graph = "{\"nodes\": [\n{\"id\": \"a\", \"x\": 51.3, \"y\": 12.3},\n{\"id\": \"b\"}],\n\"links\": [{\"source\": \"a\", \"target\": \"b\"}]}"
	_, err := prepare(t, flags("protocols", "gpsr"), onIdealLinks+"scenario.nodes = \"mesh.json\"", "mesh.json", graph)
	if err == nil || !strings.Contains(err.Error(), `mesh.json: line 3: node "b" has no position, and gpsr routes by position`) {
		t.Errorf("got %v", err)
	}
}

func TestARunsNameFollowsItsInputsAndNothingElse(t *testing.T) {
	const text, nodes = onIdealLinks + "seeds = 1\nscenario.nodes = \"nodes.csv\"\n", "x,y\n0,0\n1,0\n"
	name := func(request Request, text, nodes string) string {
		return mustPrepare(t, request, text, "nodes.csv", nodes).Jobs[0].Name
	}
	first := name(Request{}, text, nodes)
	for what, same := range map[string]string{
		"a title":         name(Request{}, text+"title = \"new\"", nodes),
		"more runs":       name(flags("seeds", "9", "protocols", "VRR,gpsr"), text, nodes),
		"a sweep":         name(flags("range", "[250, 300]"), text, nodes),
		"how it is saved": name(Request{}, text, "# mine\r\nX;Y\r\n0;0\r\n1,0;0\r\n"),
	} {
		if same != first {
			t.Errorf("%s changed it", what)
		}
	}
	for what, other := range map[string]string{
		"an option":  name(flags("protocols", "vrr:misses=5"), text, nodes),
		"a setting":  name(flags("link_delay", "0.002"), text, nodes),
		"a position": name(Request{}, text, "x,y\n0,0\n1.001,0\n"),
		"the routes": name(flags("routes", "1"), text, nodes),
	} {
		if other == first {
			t.Errorf("%s did not change it", what)
		}
	}
}

func TestChangedCodeIsNoticed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "library")
	write := func(content string) {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("one")
	code, err := readCode([]string{path})
	if err != nil {
		t.Fatal(err)
	}
	write("one")
	if code.Check() != nil {
		t.Error("the same content counts as a change")
	}
	write("other")
	if code.Check() == nil {
		t.Error("other content does not count as a change")
	}
}

func TestTheManualHasEverySettingAndMetric(t *testing.T) {
	for page, names := range map[string][]string{"settings.md": keyNames(), "metrics.md": metricNames()} {
		text, err := os.ReadFile("../../../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range names {
			if !strings.Contains(string(text), "`"+name+"`") {
				t.Errorf("docs/%s lacks `%s`", page, name)
			}
		}
	}
}

func metricNames() (names []string) {
	for _, metric := range results.Metrics() {
		names = append(names, metric.Name)
	}
	return names
}
