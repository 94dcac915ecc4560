package vrr

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// BenchmarkStartUp produces the results in the manual. Each iteration is one seed.
func BenchmarkStartUp(b *testing.B) {
	for _, c := range []struct {
		nodes   int
		options string
	}{{50, ""}, {200, ""}, {200, "early-hello=true"}, {200, "hold-requests=false"}, {120, ""}} {
		b.Run(fmt.Sprint(c.nodes, "/", c.options), func(b *testing.B) {
			var seconds []float64
			var messages, stretch float64
			for seed := range uint64(b.N) {
				world := line(c.nodes)
				if c.nodes != 120 {
					world = randomTopology(c.nodes, seed)
				}
				net := newNetwork(b, ideal.Config{World: world, Seed: seed, Observe: func(_ int, _ *routing.Event, actions []routing.Action) {
					for _, action := range actions {
						if action.Kind == routing.Send && action.To != routing.Everyone && !action.Payload.Present() {
							messages++
						}
					}
				}}, strings.Fields(c.options)...)
				net.StartAll()
				for net.inconsistency() != nil {
					if net.Now() > 10*time.Minute {
						net.mustBeConsistent()
					}
					net.run(250 * time.Millisecond)
				}
				seconds = append(seconds, net.Now().Seconds())
				stretch += net.meanStretch()
			}
			slices.Sort(seconds)
			b.ReportMetric(seconds[b.N/2], "median-s")
			b.ReportMetric(seconds[b.N-1], "worst-s")
			b.ReportMetric(messages/float64(b.N*c.nodes), "messages/node")
			b.ReportMetric(stretch/float64(b.N), "stretch")
		})
	}
}

// meanStretch sends from each node to ten others.
func (net *network) meanStretch() float64 {
	const each = 10
	random, size := seeded(0), net.world.Size()
	var sum float64
	for from := range size {
		shortest := ideal.HopsFrom(net.world, from, 0)
		for range each {
			to := (from + 1 + random.IntN(size-1)) % size
			packet := net.SendTo(from, to, 100)
			for packet.UnderWay() {
				net.run(time.Millisecond)
			}
			if !packet.Delivered {
				net.t.Fatalf("the packet for node %d ended as %+v", to, *packet)
			}
			sum += float64(packet.Hops) / float64(shortest[to])
		}
	}
	return sum / float64(each*size)
}
