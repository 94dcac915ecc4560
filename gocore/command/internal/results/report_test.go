package results

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

var failed = math.Inf(1)

// reportOf builds a report from one metric's values, indexed by point, protocol and seed. The points
// have 10, 20, ... nodes, and the protocols are named a, b, ...
func reportOf(metric string, claims []Claim, values ...[][]float64) *Report {
	e := ExperimentOutline{Seeds: len(values[0][0]), Swept: []Axis{{Key: "nodes"}}, Claims: claims}
	for p := range values[0] {
		e.Protocols = append(e.Protocols, Protocol{Label: string(rune('a' + p))})
	}
	runs := map[string]*Run{}
	for i, protocols := range values {
		point := PointOutline{Values: map[string]any{"nodes": float64(10 * (i + 1))}, Runs: make([][]string, len(protocols))}
		for p, seeds := range protocols {
			for seed, value := range seeds {
				name := fmt.Sprint(i, p, seed)
				point.Runs[p] = append(point.Runs[p], name)
				if value != failed {
					runs[name] = &Run{Counts: Counts{Sent: 10, Delivered: 9, Losses: map[string]int{"no-route": 1}}, Values: map[string]float64{"delay_ms": 1, metric: value}}
				}
			}
		}
		e.Points = append(e.Points, point)
	}
	return Gather(&Outline{Experiments: []ExperimentOutline{e}}, func(name string) (*Run, error) {
		if runs[name] == nil {
			return nil, errors.New("it crashed")
		}
		return runs[name], nil
	})
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestConfidenceIntervalsUseStudentsT(t *testing.T) {
	// The values have a standard deviation of 1, and t is 4.3027 for two degrees of freedom.
	if f := EstimateOf([]float64{1, math.NaN(), 2, 3}); *f.Mean != 2 || math.Abs(*f.CI95-4.3027/math.Sqrt(3)) > 1e-4 || f.Seeds != 3 {
		t.Errorf("got %v ± %v", *f.Mean, *f.CI95)
	}
	if f := EstimateOf([]float64{5}); *f.Mean != 5 || f.CI95 != nil {
		t.Errorf("one seed gives %+v", f)
	}
	if f := EstimateOf([]float64{math.NaN()}); f.Mean != nil {
		t.Errorf("no value gives %v", *f.Mean)
	}
}

func TestATableDoesNotRoundALossAway(t *testing.T) {
	for delivery, want := range map[float64]string{1: "100.0", 0.9999: "99.99", 0.97123: "97.1"} {
		if got := alwaysReported[0].Text(EstimateOf([]float64{delivery})); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDifferencesArePairedBySeed(t *testing.T) {
	report := reportOf("hops", nil, [][]float64{{1, 50, failed, 100}, {3, 52, 7, 102}})
	if got := written(t, report.WriteDifferencesCSV); !strings.Contains(got, "\n10,b,a,hops,2,0,3\n") {
		t.Errorf("got %s", got)
	}
}

func TestAFailedRunIsReportedAndNotAveragedIn(t *testing.T) {
	report := reportOf("delivery", nil, [][]float64{{0.8, failed, 1}, {failed, failed, failed}})
	for _, c := range []struct {
		write  func(io.Writer) error
		wanted []string
	}{
		{report.WriteTable, []string{"a         90.0 ±", "a failed on 1 of 3 seeds", "b is left out"}},
		{report.WriteCSV, []string{"nodes,protocol,oracle,sent,delivered,delivery_mean,delivery_ci95,", "\n10,a,false,20,18,0.9,", ",2,2,1\n"}},
		{report.WriteRunsCSV, []string{"\n10,a,false,2,true,,,,", "\n10,a,false,3,false,10,9,1,"}},
		{report.WriteJSON, []string{`"mean": 0.9,`, `"failed": 1,`, `"cause": "it crashed"`, `"mean": null`}},
		{report.WriteRunsJSON, []string{`"seed":2,"failed":true,"sent":null`}},
	} {
		text := written(t, c.write)
		for _, want := range c.wanted {
			if !strings.Contains(text, want) || strings.IndexAny(text, "[{") == 0 && !json.Valid([]byte(text)) {
				t.Errorf("%q is wanted in\n%s", want, text)
			}
		}
	}
}

func TestTextNeverBecomesAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+x": "'+x", "-x": "'-x", "@SUM(A1)": "'@SUM(A1)", "\t=1": "'=1", "\r\n =1": "'=1", "a;=1": "a;'=1", `a,"b"`: `a,"b"`,
	} {
		report := reportOf("hops", nil, [][]float64{{1}, {0.5}})
		report.Experiments[0].Points[0].Values["nodes"] = text
		for _, write := range []func(io.Writer) error{report.WriteCSV, report.WriteRunsCSV, report.WriteDifferencesCSV} {
			if rows, err := csv.NewReader(strings.NewReader(written(t, write))).ReadAll(); err != nil || rows[1][0] != want {
				t.Errorf("%q: got %q and %v", text, rows, err)
			}
		}
		if got := written(t, report.WriteDifferencesCSV); !strings.Contains(got, ",hops,-0.5,") {
			t.Errorf("a negative number was escaped as text in %s", got)
		}
	}
}

func TestAClaimIsJudgedByTheWholeInterval(t *testing.T) {
	// At 10 nodes a has 1.2 ±0.025, and at 20 it has 1.4 ±0.25. On each seed, b has 0.01 more.
	small, large := [][]float64{{1.19, 1.2, 1.21}, {1.2, 1.21, 1.22}}, [][]float64{{1.3, 1.4, 1.5}, {1.31, 1.41, 1.51}}
	at := func(nodes ...any) map[string][]any { return map[string][]any{"nodes": nodes} }
	for i, c := range []struct {
		Claim
		want Finding
	}{
		{Claim{Relation: Below, Bound: 1.7}, Reproduced},
		{Claim{Relation: Below, Bound: 1.5}, TooClose},
		{Claim{Relation: Below, Bound: 1.5, Where: at(10.0)}, Reproduced},
		{Claim{Relation: Below, Bound: 1.5, Where: at(10.0, 200.0)}, Untested},
		{Claim{Relation: Below, Bound: 1.5, Where: at(200.0)}, Untested},
		{Claim{Relation: Below, Bound: 1.1, Where: at(10.0, 200.0)}, NotReproduced},
		{Claim{Relation: AtLeast, Bound: 1.3}, NotReproduced},
		{Claim{Relation: Above, Bound: 1.1}, Reproduced},
		{Claim{Relation: About, Bound: 1.25, Within: 0.1, Where: at(10.0)}, Reproduced},
		{Claim{Relation: About, Bound: 1.3, Within: 0.1, Where: at(10.0)}, TooClose},
		{Claim{Relation: About, Bound: 1, Within: 0.1, Where: at(10.0)}, NotReproduced},
		{Claim{Relation: Below, Baselines: []string{"b"}, Times: 1}, Reproduced},
		{Claim{Relation: Above, Baselines: []string{"b"}, Times: 1}, NotReproduced},
		{Claim{Relation: Below, Baselines: []string{"b"}, Times: 0.5}, NotReproduced},
		{Claim{Relation: Below, Baselines: []string{"b", "absent"}, Times: 1}, Untested},
		{Claim{Relation: Below, Baselines: []string{"a"}, Times: 1.5, Against: map[string]any{"nodes": 10.0}}, Reproduced},
		{Claim{Relation: Above, Baselines: []string{"a"}, Times: 1, Against: map[string]any{"nodes": 10.0}}, TooClose},
	} {
		c.Protocol, c.Metric = "a", "stretch"
		if v := reportOf("stretch", []Claim{c.Claim}, small, large).Experiments[0].Verdicts[0]; v.Finding != c.want {
			t.Errorf("claim %d, %s: %s is %s, want %s", i, v.Paper, v.Ours, v.Finding, c.want)
		}
	}
}

func TestIncompleteEvidenceDoesNotReproduceAClaim(t *testing.T) {
	for _, c := range []struct {
		bound float64
		seeds []float64
		want  Finding
	}{
		{1, []float64{1, 1, 1}, Reproduced},
		{1, []float64{1, 1, 0.999}, NotReproduced},
		{1, []float64{1, 1, failed}, Untested},
		{0.5, []float64{0.9}, TooClose},
		{0.5, []float64{failed, failed}, Untested},
	} {
		claim := Claim{Protocol: "a", Metric: "delivery", Relation: AtLeast, Bound: c.bound}
		report := reportOf("delivery", []Claim{claim}, [][]float64{slices.Clone(c.seeds)})
		if got := report.Experiments[0].Verdicts[0].Finding; got != c.want || !strings.Contains(written(t, report.WriteTable), strings.ToUpper(string(got))) {
			t.Errorf("%v is %s, want %s", c.seeds, got, c.want)
		}
	}
}
