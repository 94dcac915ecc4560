package report

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

type values = map[string]any

// runner gives the run of a protocol at a point, with seeds from 1.
type runner func(point values, protocol string, seed int) (*results.Run, error)

// gather makes the report of a single experiment.
func gather(e results.ExperimentOutline, points []values, run runner) *results.Report {
	runs := map[string]func() (*results.Run, error){}
	for _, point := range points {
		outline := results.PointOutline{Values: point, Simulator: "ns3", SimulatorVersion: "3.40"}
		for _, protocol := range e.Protocols {
			var names []string
			for seed := range e.Seeds {
				names = append(names, strconv.Itoa(len(runs)))
				runs[names[seed]] = func() (*results.Run, error) { return run(point, protocol.Label, seed+1) }
			}
			outline.Runs = append(outline.Runs, names)
		}
		e.Points = append(e.Points, outline)
	}
	return results.Gather(&results.Outline{Version: "1.2.3", Experiments: []results.ExperimentOutline{e}},
		func(name string) (*results.Run, error) { return runs[name]() })
}

func outline(seeds int, swept ...string) results.ExperimentOutline {
	e := results.ExperimentOutline{Seeds: seeds, Protocols: []results.Protocol{{Label: "vrr"}, {Label: "gpsr", Oracle: true}}}
	for _, key := range swept {
		e.Swept = append(e.Swept, results.Axis{Key: key, Label: "The " + key})
	}
	return e
}

func sweep(key string, settings ...any) (points []values) {
	for _, setting := range settings {
		points = append(points, values{key: setting})
	}
	return points
}

// syntheticRun returns a run with some data for every kind of figure.
func syntheticRun(_ values, protocol string, seed int) (*results.Run, error) {
	lost := seed%7 + len(protocol)%5
	run := &results.Run{
		Counts:    results.Counts{Sent: 20, Delivered: 20 - lost, Losses: map[string]int{"no-route": lost - lost/2, "link-failed": lost / 2}},
		Values:    map[string]float64{"delivery": 1 - float64(lost)/20, "delay_ms": float64(10 + lost), "learning_delivery": 0.5},
		Load:      make([]float64, results.LoadSteps+1),
		Timeline:  []results.Bin{{Middle: 1, Sent: 10, WithPath: 10, Delivered: 10, Stretch: 1.5}, {Middle: 2, Stretch: math.NaN()}, {Middle: 3, Sent: 10, WithPath: 9, Delivered: 3, Stretch: 1}},
		Readiness: []results.Reading{{At: 0, Value: 0}, {At: 1, Value: 1}},
	}
	if seed == 1 {
		run.Maps = []results.Map{{
			X: []float32{0, 100, 200, 100}, Y: []float32{0, 50, 0, -50}, Links: []int{0, 1, 1, 2}, Down: []int{3},
			Obstacles: [][][2]float64{{{90, -9}, {110, -9}, {100, 9}}},
			Routes:    []results.Route{{From: 0, To: 2, FromName: "door", ToName: "desk", Nodes: []int{0, 1}, Fate: "no-route", Shortest: 2}},
		}}
	}
	return run, nil
}

// simulated runs on ideal links, with nodes that move.
func simulated(point values, protocol string, seed int) (*results.Run, error) {
	settings := scenario.Settings{
		Nodes: int(point["nodes"].(float64)), Range: 250, Speed: 10, Placement: scenario.Random, Connectivity: scenario.PreferConnected,
		Traffic: scenario.Flows, WarmUp: 20, Duration: 10, Interval: 1, Routes: scenario.Routes{Random: 1},
	}
	s, err := scenario.Draw(settings, uint64(seed))
	if err != nil {
		return nil, err
	}
	outcome, err := ideal.Simulator{}.Run(context.Background(), protocol, s, func(routing.Time) {})
	if err != nil {
		return nil, err
	}
	return results.Meter(s, outcome, settings.NameOf)
}

// hostile would run a script, request a file or stop TeX if it were not escaped.
const hostile = `</title></svg></pre><script>document.title='ran'</script><img src=x.png onerror="document.title='ran'">` +
	"\n" + `]]>--> &amp; {{.}} 5% a_b $x^2$ \input{x} #1 ~ (Zürich) Ωμ Жук 東京 서울 عربى 🙂`

// brief is short enough that no figure cuts it.
const brief = `<b>&"'%_$\)é Ж東`

func hostileReport() *results.Report {
	e := outline(2, "case", "other")
	e.Name, e.Description, e.Caption = "../"+hostile, "about "+hostile, "caption "+hostile
	e.Protocols = []results.Protocol{{Label: brief}, {Label: "[*" + hostile, Oracle: true}}
	e.Swept[0].Label = "axis " + brief
	e.Claims = []results.Claim{{Says: "says " + hostile, Source: "source " + hostile, Metric: "delivery", Protocol: brief, Relation: results.Above, Bound: 0.1}}
	points := []values{{"case": "case " + brief, "other": "عربى"}, {"case": hostile, "other": "عربى"}}
	report := gather(e, points, func(point values, protocol string, seed int) (*results.Run, error) {
		if point["case"] == hostile && seed == 2 {
			return nil, errors.New("cause " + hostile + "\x00\x1b\xff")
		}
		run, _ := syntheticRun(point, protocol, seed)
		run.Losses["lost "+brief], run.Sent = 1, run.Sent+1
		for _, m := range run.Maps {
			m.Routes[0].FromName, m.Routes[0].ToName = brief, hostile+"\x00\x1b\xff\ufffe"
		}
		return run, nil
	})
	report.Title, report.Description = "title "+hostile, "description "+hostile
	return report
}

// rendered returns the files by their names.
func rendered(t testing.TB, report *results.Report) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := Render(report, func(name string, content []byte) error {
		if _, taken := files[name]; taken {
			return fmt.Errorf("%s is saved twice", name)
		}
		files[name] = string(content)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
