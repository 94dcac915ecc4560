package catalog

import (
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// BenchmarkMemoryUnderChurn runs a grid for two simulated hours. It reports the heap size in the last quarter, divided
// by the heap size in the second quarter. Every 10 s one node fails or restarts, and ten packets are sent.
func BenchmarkMemoryUnderChurn(b *testing.B) {
	const side, rounds = 6, 720
	var grid []routing.Position
	for i := range side * side {
		grid = append(grid, routing.At(float64(30*(i%side)), float64(30*(i/side))))
	}
	for _, protocol := range All() {
		b.Run(protocol.Name, func(b *testing.B) {
			spec, _ := protocol.With()
			empty := liveBytes()
			random := rand.New(rand.NewPCG(1, 1))
			down := 0
			network, err := ideal.New(ideal.Config{Protocol: spec, World: ideal.UnitDisk(grid, 50), Loss: 0.01})
			if err != nil {
				b.Fatal(err)
			}
			network.StartAll()
			var quarters [4]float64
			for round := range rounds {
				network.Start(down)
				if round%2 == 0 {
					// Only odd nodes fail, so that a leak accumulates in the even ones.
					down = 1 + 2*random.IntN(len(grid)/2)
					network.Fail(down)
				}
				for range 10 {
					to := network.Sink()
					if to < 0 {
						to = random.IntN(len(grid))
					}
					network.SendTo(random.IntN(len(grid)), to, 50)
				}
				if err := network.Run(10 * time.Second); err != nil {
					b.Fatal(err)
				}
				if round%30 == 0 {
					quarters[4*round/rounds] += liveBytes() - empty
				}
			}
			b.ReportMetric(quarters[3]/quarters[1], "times")
		})
	}
}
