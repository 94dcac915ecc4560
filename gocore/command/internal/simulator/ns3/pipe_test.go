//go:build ns3

package ns3

import (
	"bytes"
	"context"
	"io"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
)

// everyKindOfLine returns a scenario whose text has each kind of line, and that text.
func everyKindOfLine(t *testing.T) (*scenario.Scenario, string) {
	t.Helper()
	s := line(3, 200, 5, 8)
	s.Paths[1][0].Velocity = [3]float64{0.1, 1e-7, -3}
	s.LocationErrors = [][3]float64{{1, 2, 3}, {}, {-4, 5, 6}}
	s.Links = [][2]int{{0, 1}, {1, 2}}
	s.Loss = 0.1
	s.Blockages = []scenario.Blockage{{At: at(6), A: 0, B: 1, Blocked: true}, {At: at(6.2), A: 0, B: 1}}
	s.Events = []scenario.Event{event(7.5, 1, scenario.Fail)}
	send(s, 0, 2, 5, 0.1, 30)
	r, err := chooseRadio(s.Radio)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := writeScenario(&text, "gpsr:planar=rng", r, s, []int{1}); err != nil {
		t.Fatal(err)
	}
	return s, text.String()
}

// runText gives the runner a scenario as text.
func runText(sim *Simulator, text string) (stdout *bytes.Buffer, stderr string, status int) {
	var output, errors bytes.Buffer
	command := sim.command(context.Background())
	command.Stdin = strings.NewReader(text)
	command.Stdout = &output
	command.Stderr = &errors
	_ = command.Run() // the status shows a failure
	return &output, errors.String(), command.ProcessState.ExitCode()
}

func TestTheOrderOfFieldsDoesNotMatter(t *testing.T) {
	s, text := everyKindOfLine(t)
	want := run(t, "gpsr:planar=rng", s)
	if count := delivered(want.Fates); count == 0 || count == len(s.Packets) {
		t.Fatalf("%d packets arrived, want some but not all", count)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 3 {
		lines := strings.Split(strings.TrimSpace(text), "\n")
		for i := range lines {
			words := strings.Fields(lines[i])
			fields := words[1:]
			random.Shuffle(len(fields), func(a, b int) { fields[a], fields[b] = fields[b], fields[a] })
			lines[i] = strings.Join(words, " ")
		}
		stdout, stderr, _ := runText(find(t), strings.Join(lines, "\n"))
		got, err := simulator.ReadLines(stdout, ignore, io.Discard)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%v %s\ngot  %+v\nwant %+v", err, stderr, got, want)
		}
	}
}

func expectRefusal(t *testing.T, sim *Simulator, text, want string) {
	t.Helper()
	_, stderr, status := runText(sim, text)
	if status != 1 || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
		t.Errorf("got status %d and %q, want one line with %q", status, stderr, want)
	}
}

func TestEveryFieldIsRequired(t *testing.T) {
	sim := find(t)
	_, text := everyKindOfLine(t)
	lines := strings.Split(strings.TrimSpace(text), "\n")
	tested := map[string]bool{}
	for i := range lines {
		words := strings.Fields(lines[i])
		kind := words[0]
		if tested[kind] {
			continue
		}
		tested[kind] = true
		for j := 1; j < len(words); j++ {
			name, _, _ := strings.Cut(words[j], "=")
			damaged := slices.Clone(lines)
			damaged[i] = strings.Join(slices.Concat(words[:j], words[j+1:]), " ")
			expectRefusal(t, sim, strings.Join(damaged, "\n"), "("+kind+`): the field "`+name+`" is missing`)
		}
	}
}

func TestABadLineIsRefusedByName(t *testing.T) {
	sim := find(t)
	_, text := everyKindOfLine(t)
	for _, c := range []struct{ pattern, replacement, want string }{
		{`range=250`, `range=250 power=3`, `line 2 of the scenario (radio): the field "power" is unknown`},
		{`record_route=true`, `record_route=true size=1`, `(packet): the field "size" is unknown`},
		{`\nend\n`, "\nend now=1\n", `(end): the field "now" is unknown`},
		{`range=250`, `range=250 range=250`, `"range" is repeated`},
		{`range=250`, `range=`, `"range" has no value`},
		{`range=250`, `range`, `"range" has no value`},
		{`range=250`, `range=250m`, `"range" is 250m, which is not a finite number`},
		{`range=250`, `range=NaN`, `"range" is NaN, which is not a finite number`},
		{`range=250`, `range=1e999`, `"range" is 1e999, which is not a finite number`},
		{`packet_bytes=100`, `packet_bytes=1.5`, `"packet_bytes" is 1.5, which is not an integer`},
		{`packet_bytes=100`, `packet_bytes=-1`, `"packet_bytes" is -1, which is not an integer from 0 to`},
		{`packet_bytes=100`, `packet_bytes=4294967296`, `"packet_bytes" is 4294967296, which is not an integer`},
		{`packet at_ns=\d+`, `packet at_ns=5e9`, `"at_ns" is 5e9, which is not an integer`},
		{`blocked=true`, `blocked=2`, `"blocked" is 2, which is not true or false`},
		{`kind=fail`, `kind=sleep`, `"kind" is sleep, which is not start, leave or fail`},
		{`capture node=1`, `capture node=3`, `"node" is 3, which is not a node of this scenario`},
		{`graph=true`, `graph=false`, `(link): a link needs graph=true`},
		{`capture node=1`, `obstacle node=1`, `(obstacle): this kind of line is unknown`},
		{`\nradio .*`, ``, `(traffic): expected the line "radio"`},
		{`\nend\n`, "\n", `the scenario is cut short`},
		{`version=\S+`, `version=0.0.0 new=1`, `the command is 0.0.0: build and install them together`},
	} {
		expectRefusal(t, sim, regexp.MustCompile(c.pattern).ReplaceAllString(text, c.replacement), c.want)
	}
}
