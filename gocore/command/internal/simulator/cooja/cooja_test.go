package cooja

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const repository = "../../../../.."

func needEnv(t testing.TB, name, meaning string) string {
	t.Helper()
	value := os.Getenv(name)
	if value == "" {
		t.Skipf("%s is not set to %s", name, meaning)
	}
	return value
}

func needPrefix(t testing.TB) string {
	t.Helper()
	needEnv(t, "COOJA_HOME", "a Cooja")
	return needEnv(t, "HOPBRIDGE_PREFIX", "hopbridge's build folder")
}

func needFirmware(t testing.TB) string {
	t.Helper()
	return needEnv(t, "HOPBRIDGE_FIRMWARE", "an image of the modem")
}

func needCooja(t testing.TB, options Options) *Simulator {
	t.Helper()
	s, err := Find(needPrefix(t), options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func draw(t testing.TB, settings scenario.Settings, seed uint64) *scenario.Scenario {
	t.Helper()
	drawn, err := scenario.Draw(settings, seed)
	if err != nil {
		t.Fatal(err)
	}
	return drawn
}

func ignoreProgress(routing.Time) {}

func runScenario(t testing.TB, s *Simulator, protocol string, drawn *scenario.Scenario) simulator.Outcome {
	t.Helper()
	outcome, err := s.Run(context.Background(), protocol, drawn, ignoreProgress)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func deliveryRatio(fates []simulator.Fate) float64 {
	delivered := 0
	for _, fate := range fates {
		if fate.Delivered {
			delivered++
		}
	}
	return float64(delivered) / float64(len(fates))
}

// example returns a shipped .csc file, with pairs of old and new text replaced.
func example(t *testing.T, name string, edits ...string) []byte {
	t.Helper()
	csc := readFile(t, filepath.Join(repository, "examples", "cooja", name))
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(csc, edits[i]) {
			t.Fatalf("%s has no %q", name, edits[i])
		}
		csc = strings.Replace(csc, edits[i], edits[i+1], 1)
	}
	return []byte(csc)
}

func runExample(t *testing.T, s *Simulator, name string, edits ...string) *runOutput {
	t.Helper()
	output, err := s.runFile(context.Background(), example(t, name, edits...), ignoreProgress)
	if err != nil {
		t.Fatalf("%v\n%s", err, output.log.String())
	}
	return output
}

func TestJava(t *testing.T) {
	s := needCooja(t, Options{})
	junit := exec.Command("src/test/junit", s.jdk.home, strconv.Itoa(s.cooja.java), s.cooja.jar)
	junit.Dir = filepath.Join(repository, "cooja-plugin")
	output, err := junit.CombinedOutput()
	if bytes.HasPrefix(output, []byte("skipped")) {
		t.Skipf("%s", output)
	}
	t.Logf("%s", output)
	if err != nil {
		t.Fatal(err)
	}
}

func TestLightTrafficArrives(t *testing.T) {
	settings := scenario.Settings{Nodes: 25, Width: 150, Height: 150, Range: 50, WarmUp: 900, Interval: 60, Duration: 600}
	s := needCooja(t, Options{})
	for _, protocol := range []string{"vrr", "gpsr"} {
		outcome := runScenario(t, s, protocol, draw(t, settings, 1))
		if ratio := deliveryRatio(outcome.Fates); ratio < 0.98 {
			t.Errorf("%s delivered %.3f of its packets", protocol, ratio)
		}
		// An idle radio is on for 0.67% of the time, and takes 56 mW while it is.
		radio := outcome.Radio
		if duty, watts := radio.OnSeconds/radio.ObservedSeconds, radio.Joules/radio.OnSeconds; radio.ObservedSeconds != 25*600 ||
			duty < 0.0067 || duty > 0.05 || watts < 0.052 || watts > 0.057 {
			t.Errorf("%s used the radios for %+v", protocol, radio)
		}
	}
}

func TestPlannedPacketsFromAMobileMote(t *testing.T) {
	var hops []int
	output := runExample(t, needCooja(t, Options{}), "walk.csc")
	for _, fate := range output.Fates {
		hops = append(hops, fate.Hops)
	}
	if !reflect.DeepEqual(hops, []int{1, 2, 3, 4}) || output.Radio.OnSeconds != 5*140 {
		t.Errorf("got the hops %v and the radios %+v", hops, output.Radio)
	}
}

func TestASecondExperimentOnlyObserves(t *testing.T) {
	s := needCooja(t, Options{})
	alone := runExample(t, s, "walk.csc")
	watched := runExample(t, s, "walk.csc", "</simconf>", "<plugin>org.hopbridge.cooja.Experiment</plugin></simconf>")
	if !reflect.DeepEqual(watched.Outcome, alone.Outcome) {
		t.Errorf("got %+v, and without it %+v", watched.Outcome, alone.Outcome)
	}
}

func TestOtherRadioMedia(t *testing.T) {
	s := needCooja(t, Options{})
	for medium, edits := range map[string][]string{
		"mrm.MRM": {"<transmitting_range>50</transmitting_range>", "", "<interference_range>100</interference_range>", ""},
		// This medium's range is where the signal equals the noise, and links end at about half of that distance.
		"cooja.radiomediums.LogisticLoss": {"<transmitting_range>50<", "<transmitting_range>100<"},
	} {
		fates := runExample(t, s, "grid.csc", append(edits, "cooja.radiomediums.UDGM\n", medium+"\n")...).Fates
		ratio := deliveryRatio(fates)
		t.Logf("%.3f arrived with %s", ratio, medium)
		if len(fates) != 120 || ratio < 0.5 {
			t.Errorf("too few of %d packets arrived with %s", len(fates), medium)
		}
	}
}

func TestTheSameSeedGivesTheSameRun(t *testing.T) {
	t.Run("model", func(t *testing.T) { checkRepeats(t, example(t, "grid.csc")) })
	t.Run("emulated", func(t *testing.T) { checkRepeats(t, example(t, "sky.csc", "[CONFIG_DIR]/modem.sky", needFirmware(t))) })
}

// checkRepeats loads a file twice in one Cooja, as a reload does, then with another
// seed, and compares with a run in another Cooja.
func checkRepeats(t *testing.T, csc []byte) {
	s := needCooja(t, Options{})
	scratch := t.TempDir()
	first, err := s.runFile(context.Background(), csc, ignoreProgress)
	if err != nil || deliveryRatio(first.Fates) < 0.9 {
		t.Fatalf("got %v, after:\n%s", err, first.log.String())
	}
	file := writeFile(t, filepath.Join(scratch, "again.csc"), string(csc))
	command, err := s.command(context.Background(), scratch, []string{"-Dhopbridge.piped=true"},
		[]string{"--no-gui", file, file, file + ",random-seed=2"})
	if err != nil {
		t.Fatal(err)
	}
	printed, err := command.Output()
	runs := strings.Split(string(printed), "TEST OK")
	if err != nil || len(runs) != 4 {
		t.Fatalf("got %v, after:\n%s", err, printed)
	}
	for i, wantSame := range []bool{true, true, false} {
		again, err := simulator.ReadLines(strings.NewReader(runs[i]), ignoreProgress, io.Discard)
		if err != nil || reflect.DeepEqual(again, first.Outcome) != wantSame {
			t.Errorf("run %d gave %+v and %v, after %+v", i, again, err, first.Outcome)
		}
	}
}

func TestMotesCanBeRemovedAndAdded(t *testing.T) {
	s := needCooja(t, Options{})
	// The relay that the second packet needs is removed, and replaced for the third.
	// A script starts at the first line of output, which is at 25 s.
	output := runExample(t, s, "walk.csc", "</simconf>", `<plugin>org.contikios.cooja.plugins.ScriptRunner<plugin_config><script>
		TIMEOUT(1000000);
		GENERATE_MSG(15000, "remove");
		YIELD_THEN_WAIT_UNTIL(msg.equals("remove"));
		var type = sim.getMoteWithID(2).getType();
		sim.removeMote(sim.getMoteWithID(2));
		GENERATE_MSG(50000, "add");
		YIELD_THEN_WAIT_UNTIL(msg.equals("add"));
		var added = type.generateMote(sim);
		added.getInterfaces().getMoteID().setMoteID(2);
		added.getInterfaces().getPosition().setCoordinates(40, 0, 0);
		sim.addMote(added);
		sim.getMoteWithID(3).getInterfaces().get("Router").restart();
		YIELD_THEN_WAIT_UNTIL(msg.startsWith("received packet 3"));
		sim.getMoteWithID(4).getInterfaces().get("Router").send(1);
		while (true) YIELD();
	</script><active>true</active></plugin_config></plugin></simconf>`)
	var arrived []bool
	for _, fate := range output.Fates {
		arrived = append(arrived, fate.Delivered)
	}
	if !reflect.DeepEqual(arrived, []bool{true, false, true, true, true}) || output.Radio.ObservedSeconds != 5*140-50 {
		t.Errorf("got %+v and the radios %+v", output.Fates, output.Radio)
	}
}

func TestAFaultyFileGetsOneMessage(t *testing.T) {
	s := needCooja(t, Options{})
	for want, edits := range map[string][]string{
		`"helo"`:                        {"gpsr:hello", "gpsr:helo"},
		"has no <protocol>":             {"<protocol>gpsr:hello=2s</protocol>", ""},
		"has no <intervall>":            {"</mac>", "</mac><intervall>1</intervall>"},
		`interval is "1,5"`:             {"</mac>", "</mac><interval>1,5</interval>"},
		`there is no MAC "tsch"`:        {">csma<", ">tsch<"},
		"is not a file that can be":     {"ModelMoteType", "EmulatedMoteType", "<mac>csma</mac>", "<firmware>absent.sky</firmware>"},
		"two motes have the ID 1":       {"<id>2<", "<id>1<"},
		"a mote has the ID 70000":       {"<id>2<", "<id>70000<"},
		`"to" of a <packet> is missing`: {`to="1" `, ""},
		"does not support <links>":      {"<traffic", `<loss chance="0.1"/><traffic`},
		"would never end":               {`<traffic start="20" end="160" deadline="180"/>`, ""},
	} {
		output, err := s.runFile(context.Background(), example(t, "walk.csc", edits...), ignoreProgress)
		wantError(t, err, want)
		if regexp.MustCompile(`(?m)^\s+at `).MatchString(output.log.String()) {
			t.Errorf("the log has a stack trace:\n%s", output.log.String())
		}
	}
}

func TestFindTriesTheFirmwareAndTheLibrary(t *testing.T) {
	prefix := needPrefix(t)
	_, err := Find(prefix, Options{Firmware: "cooja.go"})
	wantError(t, err, "cooja.go is not an ELF file")

	// The copy also shows that an installation can be moved to a folder with any name.
	t.Setenv("XDG_CACHE_HOME", filepath.Join(t.TempDir(), "Zoë's cache"))
	moved := filepath.Join(t.TempDir(), "Zoë's tools")
	err = os.CopyFS(filepath.Join(moved, "share"), os.DirFS(filepath.Join(prefix, "share")))
	if err != nil {
		t.Fatal(err)
	}
	library := func(root, name string) string { return filepath.Join(root, "lib", name) }
	writeFile(t, library(moved, "libhopbridge-jni.so"), readFile(t, library(prefix, "libhopbridge-jni.so")))
	_, err = Find(moved, Options{})
	wantError(t, err, "there is no "+library(moved, "libhopbridge.so"))

	writeFile(t, library(moved, "libhopbridge.so"), readFile(t, library(prefix, "libhopbridge.so")))
	s, err := Find(moved, Options{})
	if err != nil {
		t.Fatal(err)
	}
	installed := filepath.Join(t.TempDir(), "extension")
	if err := s.Install(installed); err != nil {
		t.Fatal(err)
	}
	for _, folder := range []string{s.folder, installed} {
		s.folder = folder
		if ratio := deliveryRatio(runExample(t, s, "walk.csc").Fates); ratio != 1 {
			t.Errorf("%.2f arrived with the extension in %s", ratio, s.folder)
		}
	}
}

func TestARunLeavesAFileThatRunsAlone(t *testing.T) {
	out := filepath.Join(t.TempDir(), "new")
	s := needCooja(t, Options{MAC: csma, Out: out})
	drawn := draw(t, scenario.Settings{Nodes: 5, Width: 80, Height: 80, Range: 50, Speed: 2, WarmUp: 10, Interval: 2, Duration: 10}, 3)
	outcome := runScenario(t, s, "gpsr:planar=rng", drawn)
	var printed bytes.Buffer
	err := s.Launch(context.Background(), []string{"--no-gui", filepath.Join(out, "gpsr_planar-rng-seed3.csc")}, &printed, &printed)
	want := "delivery ratio   " + strconv.FormatFloat(100*deliveryRatio(outcome.Fates), 'f', 1, 64) + "%"
	if log := readFile(t, filepath.Join(out, "gpsr_planar-rng-seed3.log")); err != nil || !strings.Contains(printed.String(), want) || !strings.Contains(log, want) {
		t.Errorf("got %v, and want %q in both:\n%s\n%s", err, want, &printed, log)
	}
}

func TestARunCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	drawn := draw(t, scenario.Settings{Nodes: 25, Range: 250, WarmUp: 1e6, Interval: 1, Duration: 1}, 1)
	if _, err := needCooja(t, Options{}).Run(ctx, "gpsr", drawn, func(routing.Time) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
