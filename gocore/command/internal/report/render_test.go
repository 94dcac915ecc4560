package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

func wantIn(t *testing.T, files map[string]string, name string, texts ...string) {
	t.Helper()
	content, found := files[name]
	if !found {
		t.Fatalf("no %s among %v", name, slices.Sorted(maps.Keys(files)))
	}
	for _, text := range texts {
		if !strings.Contains(html.UnescapeString(content), text) {
			t.Errorf("%s lacks %q", name, text)
		}
	}
}

// wantValid checks what holds for any report.
func wantValid(t *testing.T, files map[string]string) {
	t.Helper()
	links := regexp.MustCompile(`href="(figures/[^"]*)"`).FindAllStringSubmatch(files["report.html"], -1)
	for _, link := range links {
		wantIn(t, files, link[1])
	}
	if len(links) != len(files)-1 {
		t.Errorf("the page links to %d of %d files", len(links), len(files)-1)
	}
	safe, notANumber := regexp.MustCompile(`^(report\.html|figures/[a-z0-9_][a-z0-9_-]{0,240}\.(svg|pdf|tex))$`), regexp.MustCompile(`NaN|Inf\b|\d{15}`)
	for name, content := range files {
		if !safe.MatchString(name) {
			t.Errorf("%q is no safe name", name)
		}
		if !strings.HasSuffix(name, ".svg") {
			continue
		}
		if _, drawn, _ := strings.Cut(content, "</style>"); notANumber.MatchString(drawn) {
			t.Errorf("%s has %s", name, notANumber.FindString(drawn))
		}
		for decoder := xml.NewDecoder(strings.NewReader(content)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			}
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if start, is := token.(xml.StartElement); is && !slices.Contains([]string{"svg", "style", "path", "text"}, start.Name.Local) {
				t.Errorf("%s has the element %s", name, start.Name.Local)
			}
		}
	}
}

func TestSimulatedStudyHasEachKindOfFigure(t *testing.T) {
	e := outline(2, "nodes")
	e.Name = "size"
	e.Claims = []results.Claim{{
		Says: "Paths are short", Metric: "stretch", Protocol: "gpsr", Relation: results.Below, Bound: 9, Where: map[string][]any{"nodes": {20.0, 200.0}},
	}}
	report := gather(e, sweep("nodes", 20.0, 30.0), simulated)
	files := rendered(t, report)
	wantValid(t, files)
	for _, name := range []string{"delivery", "stretch-difference", "load-nodes-20", "delivery-over-time-nodes-30", "map-1-nodes-20"} {
		wantIn(t, files, "figures/size-"+name+".svg", "gpsr (oracle)")
		wantIn(t, files, "figures/size-"+name+".pdf", "/FontFile2")
	}
	stretch := e.Metric("stretch").Text(report.Experiments[0].Points[1].Results[0].Estimates["stretch"])
	wantIn(t, files, "figures/size-table.tex", strings.Replace(stretch, " ±", ` & \,$\pm$`, 1), "An oracle")
	wantIn(t, files, "report.html", "hopbridge 1.2.3, ns-3.40", "Paths are short", "below 9", "not tested in full",
		"Not run:</b> nodes = 200", "With an oracle:</b> gpsr", `oracle"><b>An oracle tells`)
}

func TestSameReportGivesSameBytes(t *testing.T) {
	first := rendered(t, hostileReport())
	for range 3 {
		if !maps.Equal(first, rendered(t, hostileReport())) {
			t.Fatal("the files differ")
		}
	}
	for name, content := range first {
		if strings.HasSuffix(name, ".pdf") && strings.Contains(content, "Date") {
			t.Errorf("%s has a date", name)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	files := rendered(t, hostileReport())
	wantValid(t, files)
	for _, before := range []string{"title ", "description ", "about ", "caption ", "says ", "source ", "cause "} {
		wantIn(t, files, "report.html", before+hostile)
	}
	for name, content := range files {
		if strings.HasSuffix(name, ".svg") {
			wantIn(t, files, name, brief)
		}
		if strings.Contains(content, "<script") || strings.Contains(content, "<img") || strings.Contains(content, `\input`) && strings.HasSuffix(name, ".tex") {
			t.Errorf("%s obeys a user's text", name)
		}
	}
}

func TestRenderStopsAtTheFirstSaveError(t *testing.T) {
	full, calls := errors.New("disk full"), 0
	if err := Render(hostileReport(), func(string, []byte) error { calls++; return full }); !errors.Is(err, full) || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}

func TestOddReportsAreDrawn(t *testing.T) {
	measuring := func(value float64) runner {
		return func(_ values, _ string, seed int) (*results.Run, error) {
			return &results.Run{Values: map[string]float64{"delivery": 1, "delay_ms": value * float64(seed)}}, nil
		}
	}
	runners := []runner{syntheticRun, measuring(0), measuring(-3), measuring(1e-9), measuring(1e13), measuring(math.MaxFloat64),
		func(values, string, int) (*results.Run, error) { return nil, errors.New("killed") }}
	for i, run := range runners {
		for j, points := range [][]values{
			nil, {{}}, sweep("x", 5.0), sweep("x", 0.0, 1e-7, -4.0), sweep("x", "", "a", 2.0), sweep("x", 1.0, 1.0000001), {{"x": 1.0}, {"x": 2.0}, {}, {"y": "b"}},
		} {
			t.Run(fmt.Sprint(i, j), func(t *testing.T) { wantValid(t, rendered(t, gather(outline(1+j%2, "x", "y"), points, run))) })
		}
	}
	wantIn(t, rendered(t, &results.Report{}), "report.html", "Comparison of protocols")
}

func TestFailedRunsAreNamedAndMarked(t *testing.T) {
	files := rendered(t, gather(outline(3, "x"), sweep("x", 1.0, 2.0), func(point values, protocol string, seed int) (*results.Run, error) {
		if protocol == "vrr" && (point["x"] == 1.0 || seed == 1) {
			return nil, errors.New("it hung")
		}
		return syntheticRun(point, protocol, seed)
	}))
	wantIn(t, files, "report.html", "4 of 12 runs gave no result", "x = 2, vrr, seed 1", "it hung", "vrr has no result on this seed", "come from fewer seeds")
	wantIn(t, files, "figures/losses.svg", "every run failed")
	wantIn(t, files, "figures/table.tex", `1 & vrr & \textendash{} &  & \textendash{}`, `2 & vrr & 72.5 & \,$\pm$31.8* &`, "\n{} & gpsr", "* From fewer seeds")
	// A figure must show the missing seeds itself, because it goes into a paper without the page.
	wantIn(t, files, "figures/delivery.svg", "from fewer seeds")
	wantIn(t, files, "figures/load-x-2.svg", "vrr, 2 of 3 seeds", "The x: 2")
}

func TestLargeStudyIsBoundedAndSaysSo(t *testing.T) {
	files := rendered(t, largeReport(1000, 2))
	wantIn(t, files, "report.html", "12 of the 20 combinations", "6 of the 1000 points", "4 of the 1000 points", "200 of the 1000 points", "include the worst")
	if size := len(files["report.html"]); size > 2<<20 || len(files) > 300 {
		t.Errorf("the page has %d bytes, and there are %d files", size, len(files))
	}
	if rows := strings.Count(files["figures/table.tex"], "& vrr &"); rows != 1000 {
		t.Errorf("the LaTeX table has %d points", rows)
	}
}

func largeReport(points, seeds int) *results.Report {
	var all []values
	for i := range points {
		all = append(all, values{"x": float64(i / 20), "y": float64(i % 20)})
	}
	return gather(outline(seeds, "x", "y"), all, syntheticRun)
}

func BenchmarkRender(b *testing.B) {
	for _, runs := range []int{20, 10_000, 100_000} {
		b.Run(fmt.Sprint(runs, " runs"), func(b *testing.B) {
			report := largeReport(runs/20, 10)
			b.ResetTimer()
			for range b.N {
				rendered(b, report)
			}
		})
	}
}
