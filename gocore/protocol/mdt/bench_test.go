package mdt

import (
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
)

// processorTime is what this process has used so far, on all cores together.
func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkStartUp measures the time and the messages until the triangulation is correct. Each
// iteration is one seed, and its processor time includes the readings of the accuracy.
func BenchmarkStartUp(b *testing.B) {
	for _, c := range []struct {
		errorRatio float64
		options    string
	}{{0, ""}, {1, ""}, {2, ""}, {1, "start=serial"}, {0, "coordinates=arbitrary"}} {
		b.Run(fmt.Sprintf("error=%v/%s", c.errorRatio, c.options), func(b *testing.B) {
			var used, simulated time.Duration
			var messages int
			layout := space{nodes: 1300, dimensions: 3, obstructed: true, errorRatio: c.errorRatio}
			for seed := range uint64(b.N) {
				world := layout.generate(seed)
				before := processorTime(b)
				net := converged(b, ideal.Config{World: world, Seed: seed}, append(strings.Fields(c.options), "hold=0")...)
				used += processorTime(b) - before
				simulated += net.Now()
				messages += net.messages()
				net.mustDeliver(10)
			}
			b.ReportMetric(used.Seconds()/float64(b.N), "cpu-s")
			b.ReportMetric(simulated.Seconds()/float64(b.N), "simulated-s")
			b.ReportMetric(float64(messages)/float64(b.N*layout.nodes), "messages/node")
		})
	}
}
