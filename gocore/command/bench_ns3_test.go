//go:build ns3

package command

import (
	"encoding/json"
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// childrenUsed returns the CPU time of all processes that have ended, and the most memory that one of them had.
func childrenUsed(b *testing.B) (cpu time.Duration, megabytes float64) {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), float64(usage.Maxrss) / 1000
}

// cpuTime counts the command with all that it starts.
func cpuTime(b *testing.B, folder, arguments string) time.Duration {
	before, _ := childrenUsed(b)
	installed(b, folder, arguments)
	after, _ := childrenUsed(b)
	return after - before
}

// The cases alternate, and the fastest time of each counts, because other load on the machine only adds time.
func BenchmarkRecordAndReplay(b *testing.B) {
	for _, protocol := range []string{"vrr", "gpsr"} {
		b.Run(protocol, func(b *testing.B) {
			folder, run := b.TempDir(), "compare --speed 20 --seeds 1 --protocols "+protocol
			plain, recording, replay := time.Hour, time.Hour, time.Hour
			for range 3 {
				plain = min(plain, cpuTime(b, folder, run))
				recording = min(recording, cpuTime(b, folder, run+" --record x.trace"))
				replay = min(replay, cpuTime(b, folder, "replay x.trace"))
			}
			b.ReportMetric(100*(recording.Seconds()/plain.Seconds()-1), "%-slower-recording")
			b.ReportMetric(plain.Seconds()/replay.Seconds(), "times-faster-replaying")
		})
	}
}

func BenchmarkBesideAODV(b *testing.B) {
	const run = "compare --nodes 100 --speed 20 --seeds 1 --protocols "
	aodv := cpuTime(b, "", run+"aodv")
	for _, protocol := range []string{"vrr", "gpsr", "weave"} {
		b.ReportMetric(cpuTime(b, "", run+protocol).Seconds()/aodv.Seconds(), protocol+"/aodv")
	}
}

// BenchmarkScale runs WEAVE on a network, and on one with ten times the nodes at the same density.
// Run one case at a time, because the peak memory covers all cases so far.
func BenchmarkScale(b *testing.B) {
	for name, c := range map[string]struct {
		nodes    int
		scenario string
	}{
		"ns3":   {18144, "--set placement=city --warmup 3"},
		"ideal": {100_000, "--set degree=8 --set connectivity=as-drawn --warmup 10"},
	} {
		b.Run(name, func(b *testing.B) {
			var perFrame []float64
			for _, nodes := range []int{c.nodes / 10, c.nodes} {
				var report struct {
					Results []struct {
						Delivered   float64
						WarmUp      results.Estimate `json:"warmup_frames_per_node"`
						PerDelivery results.Estimate `json:"frames_per_delivery"`
					}
				}
				before, _ := childrenUsed(b)
				text := installed(b, "", fmt.Sprintf("compare --format json --protocols weave --seeds 1 --range 50 --traffic random --set packets=200 "+
					"--duration 1 --sim %s --nodes %d %s", name, nodes, c.scenario))
				after, megabytes := childrenUsed(b)
				if err := json.Unmarshal([]byte(text), &report); err != nil {
					b.Fatal(err)
				}
				r := report.Results[0]
				perFrame = append(perFrame, (after-before).Seconds()/(*r.WarmUp.Mean*float64(nodes)+*r.PerDelivery.Mean*r.Delivered))
				b.ReportMetric(megabytes, "peak-MB")
				b.ReportMetric((after - before).Seconds(), "cpu-s")
				b.ReportMetric(r.Delivered/2, "%delivered")
			}
			b.ReportMetric(perFrame[1]/perFrame[0], "times-a-frame")
		})
	}
}
