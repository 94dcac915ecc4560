package cooja

import (
	"math"
	"syscall"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

// BenchmarkEightHundredMotes simulates ten minutes of a network with the default density. Each mote sends
// one packet in the second half.
func BenchmarkEightHundredMotes(b *testing.B) {
	const motes, simulated = 800, 10 * time.Minute
	side := 30 * math.Sqrt(motes)
	drawn := draw(b, scenario.Settings{Nodes: motes, Width: side, Height: side, Range: 50, WarmUp: 300, Interval: 300, Duration: 300}, 1)
	drawn.End = simulated
	s := needCooja(b, Options{})
	for _, protocol := range []string{"gpsr", "vrr"} {
		b.Run(protocol, func(b *testing.B) {
			before := childUsage(b)
			for range b.N {
				b.ReportMetric(deliveryRatio(runScenario(b, s, protocol, drawn).Fates), "delivery")
			}
			after := childUsage(b)
			processor := after.Utime.Nano() + after.Stime.Nano() - before.Utime.Nano() - before.Stime.Nano()
			b.ReportMetric(float64(simulated)*float64(b.N)/float64(b.Elapsed()), "simulated/wall")
			b.ReportMetric(float64(simulated)*float64(b.N)/float64(processor), "simulated/cpu")
			// Maxrss is the peak of the largest child process so far.
			b.ReportMetric(float64(after.Maxrss)/1024, "peak-MB")
		})
	}
}

func childUsage(b *testing.B) (usage syscall.Rusage) {
	if err := syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage); err != nil {
		b.Fatal(err)
	}
	return usage
}
