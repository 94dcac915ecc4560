//go:build unix

package weave

import (
	"runtime"
	"syscall"
	"testing"
	"time"
)

func cpuSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// BenchmarkCity generates a city as large as the paper's largest network, and sends a million
// packets across it with default options. The last 2,000 give the delivery ratio and the stretch.
func BenchmarkCity(b *testing.B) {
	const packets, measured = 1_000_000, 2000
	for range b.N {
		start := cpuSeconds(b)
		tr := newTrial(b, cityGraph(b, 18144))
		tr.send(packets - measured)
		delivery, stretch := tr.measure(measured)
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		b.ReportMetric(cpuSeconds(b)-start, "cpu-s")
		b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		b.ReportMetric(float64(tr.Totals().DataFrames)/packets, "frames/packet")
		b.ReportMetric(100*delivery, "%delivered")
		b.ReportMetric(stretch, "stretch")
		b.ReportMetric(tr.gauge("table_bytes"), "table-bytes/node")
	}
}
