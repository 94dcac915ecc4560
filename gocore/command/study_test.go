package command

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/protocol/greedy"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// smallStudy has 12 runs, with several kinds of loss, a map and a claim.
const smallStudy = `
	simulator = "ideal"
	protocols = ["vrr", "greedy"]
	measures = ["delivery", "hops"]
	scenario = { nodes = [12, 20], degree = 5, warmup = 15, duration = 10, loss = 0.3, node_churn = 30 }
	claim = [{ says = "so", protocol = "vrr", measure = "delivery", above = "greedy", where = { nodes = 12, degree = 5 } }]`

// runSmallStudy runs smallStudy. It returns the arguments, which end in --out, and the folder with the results.
func runSmallStudy(t *testing.T) (arguments, folder string) {
	t.Helper()
	arguments, folder = writeNamed(t, "small.toml", smallStudy)+" --out ", t.TempDir()
	compare(t, "", arguments+folder+" --jobs 1")
	return arguments, folder
}

func TestAKilledStudyResumesToTheSameBytes(t *testing.T) {
	arguments, reference := runSmallStudy(t)
	folder := t.TempDir()
	exists := func(name string) func() bool {
		return func() bool { _, err := os.Stat(filepath.Join(folder, name)); return err == nil }
	}
	stored := func(runs int) func() bool { return func() bool { return len(storedRuns(folder)) >= runs } }
	for _, moment := range []func() bool{
		exists(".lock"), exists("study.msgpack"), stored(1), stored(4), stored(9), stored(12), exists(".written"), exists("figures"), exists("report.html"),
	} {
		command := start(t, os.Args[0], "compare --jobs 2 "+arguments+folder)
		await(t, "the moment to kill it", moment)
		command.stop(syscall.SIGKILL)
	}
	compare(t, "", arguments+folder)
	checkSameFiles(t, folder, reference)
}

func TestOnlyWhatIsMissingOrDamagedIsRunAgain(t *testing.T) {
	arguments, reference := runSmallStudy(t)
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(reference)); err != nil {
		t.Fatal(err)
	}
	runs := storedRuns(folder)
	if err := errors.Join(os.Remove(runs[0]), os.Truncate(runs[1], 100)); err != nil {
		t.Fatal("the stored runs cannot be removed or truncated")
	}
	for flags, want := range map[string]string{"": "2 of 12", "--seeds 4": "6 of 16", "--protocols vrr:misses=5": "6 of 6", "--range 251": "12 of 12"} {
		if stdout, stderr, _ := hopbridge("", "compare --dry-run "+arguments+folder+" "+flags); stdout != want+" runs are missing.\n" {
			t.Errorf("with %q: %s%s", flags, stdout, stderr)
		}
	}
	if _, stderr, status := hopbridge("", "report "+folder); status != exitFailure || !strings.Contains(stderr, "is damaged") || !strings.Contains(stderr, "has not been run") {
		t.Errorf("the report says %s", stderr)
	}
	if _, stderr, _ := hopbridge("", "compare "+arguments+folder); strings.Count(stderr, " delivered\n") != 2 {
		t.Errorf("got %s", stderr)
	}
	checkSameFiles(t, folder, reference)
}

func TestAnotherBuildReusesNoRun(t *testing.T) {
	arguments, folder := runSmallStudy(t)
	program, err := os.ReadFile(os.Args[0])
	if err != nil {
		t.Fatal(err)
	}
	other := filepath.Join(t.TempDir(), "hopbridge")
	if err := os.WriteFile(other, append(program, 0), 0o777); err != nil {
		t.Fatal(err)
	}
	command := start(t, other, "compare "+arguments+folder)
	err = command.Wait()
	if err != nil || len(storedRuns(folder)) != 24 {
		t.Errorf("%d runs are stored after %s", len(storedRuns(folder)), &command.stderr)
	}
	if _, stderr, status := hopbridge("", "report "+filepath.Join(folder, "earlier", "study-1.msgpack")); status != 0 {
		t.Errorf("the earlier results are gone: %s", stderr)
	}
}

// faulty is the greedy protocol, except that it crashes or hangs on seeds that put the first node in the left half.
type faulty struct {
	routing.Core
	fault string
}

func init() {
	protocol := greedy.Protocol()
	protocol.Name = "faulty"
	protocol.Options = append(protocol.Options, routing.Option{
		Name: "fault", Type: routing.Choice, Default: "panic", Choices: []string{"panic", "exit", "killed", "hang"},
	})
	protocol.New = func(config routing.Config) routing.Core {
		core := greedy.Protocol().New(config)
		if config.Address == 1 {
			return faulty{core, config.Options.Choice("fault")}
		}
		return core
	}
	catalog.Register(protocol)
}

func (f faulty) Handle(ev *routing.Event, out *routing.Actions) {
	if ev.Kind == routing.Originate && ev.Position.Coord[0] < 50 {
		switch f.fault {
		case "panic":
			panic("a fault on purpose")
		case "exit":
			fmt.Println("a last word")
			os.Exit(3)
		case "killed":
			_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
		}
		time.Sleep(time.Hour)
	}
	f.Core.Handle(ev, out)
}

const faultyNetwork = "compare --sim ideal --nodes 3 --area 100x100 --seeds 4 --format json --protocols greedy,faulty:fault="

func TestAFailedRunDoesNotAffectOtherRuns(t *testing.T) {
	for fault, cause := range map[string]string{
		"panic": "a fault on purpose", "exit": "exit status 3: a last word", "killed": "killed, as happens when memory runs out", "hang --timeout 5 --jobs 4": "it hung",
	} {
		stdout, stderr, status := hopbridge("", faultyNetwork+fault)
		var report struct {
			Results  []result
			Failures []struct{ Cause string }
		}
		if err := json.Unmarshal([]byte(stdout), &report); err != nil || status != exitFailure || len(report.Results) != 2 || !strings.Contains(stderr, cause) {
			t.Fatalf("%s: status %d, %v: %s", fault, status, err, stderr)
		}
		sound, other := report.Results[0], report.Results[1]
		if sound.Failed != 0 || other.Failed == 0 || other.Failed != len(report.Failures) || other.Delivery.Seeds != 4-other.Failed || *other.Delivery.Mean != 1 {
			t.Errorf("%s: got %s", fault, stdout)
		}
	}
}

func TestNoWorkerOutlivesTheCommand(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		folder := t.TempDir()
		command := start(t, os.Args[0], faultyNetwork+"hang --jobs 8 --out "+folder)
		await(t, "all runs but those that hang", func() bool { return len(storedRuns(folder)) > 4 && len(command.processes()) > 1 })
		if _, stderr, _ := hopbridge("", faultyNetwork+"hang --out "+folder); !strings.Contains(stderr, "another hopbridge is using") {
			t.Errorf("a second command in the same folder says %s", stderr)
		}
		command.stop(signal)
		if failures, _ := filepath.Glob(filepath.Join(folder, "runs", "*", "*.failed")); failures != nil {
			t.Errorf("an interruption counts as the failure of %v", failures)
		}
	}
}

func TestTheClaimsPageKeepsAFailureWithItsCause(t *testing.T) {
	folder := t.TempDir()
	claim := "[[claim]]\nsays = %q\nprotocol = \"greedy\"\nmeasure = \"delivery\"\n%s\n"
	study := writeNamed(t, "s.toml", "title = \"A | B\"\nsimulator = \"ideal\"\nprotocols = [\"greedy\"]\nscenario = { nodes = 2, area = \"9x9\" }\n"+
		fmt.Sprintf(claim, "All arrive.", "at_least = 1")+fmt.Sprintf(claim, "Few arrive.", "below = 0.5"))
	causes := writeNamed(t, "c.toml", "[[cause]]\nclaims = [\"All arrive.\", \"Few arrive.\"]\nwhy = \"They are neighbours.\"\n")
	compare(t, "", study+" --out "+folder)
	page, stderr, _ := hopbridge("", "claims "+folder+" --causes "+causes)
	for _, want := range []string{
		"Reproduced: 1. Not reproduced: 1.", `## A \| B`, "| All arrive. | at least 100% | 100.0 ±0.0% | ideal links, 2 nodes, 3 seeds | reproduced |",
		"| not reproduced. They are neighbours. |",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("no %q in %s%s", want, page, stderr)
		}
	}
}
