package geoflood

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/conformance"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/protocol/internal/zone"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

var variants = []string{"relays=all:extend=false", "relays=subset:extend=false", "relays=all:extend=true", "relays=subset:extend=true"}

func newNetwork(t geotest.T, world *ideal.Graph, options string) *geotest.ZoneNetwork {
	return geotest.NewZoneNetwork(t, ideal.Config{Protocol: geotest.Spec(t, Protocol(), strings.Split(options, ":")...), World: world})
}

func TestConformanceWhileFlooding(t *testing.T) {
	for _, options := range []string{"radius=170", "radius=170:relays=all:send=unicast:extend=false"} {
		t.Run(options, func(t *testing.T) { conformance.Run(t, geotest.Spec(t, Protocol(), strings.Split(options, ":")...)) })
	}
}

// experiment runs the method of section 4.1 on one graph: 100 pairs of nodes that have a path.
func experiment(t geotest.T, seed uint64, nodes int, options string, radius float64, observe func(p *ideal.Packet, shortest int)) {
	random := rand.New(rand.NewPCG(seed, 0))
	world := geotest.ThesisTopology(random, nodes)
	network := newNetwork(t, world, options+":jitter=0")
	for sent := 0; sent < 100; {
		from, to := random.IntN(nodes), random.IntN(nodes)
		if shortest := ideal.HopsFrom(world, from, 0)[to]; shortest > 0 {
			observe(network.Search(from, to, geotest.UniformInDisk(random, world.Position(to, 0), radius), radius), shortest)
			sent++
		}
	}
}

func TestSection43DeliveryIsCertainInASmallOrNetworkWideZone(t *testing.T) {
	for _, variant := range variants {
		for _, send := range []string{":send=broadcast", ":send=unicast"} {
			for seed := range uint64(3) {
				experiment(t, seed, 75, variant+send, geotest.ThesisRange/2, func(p *ideal.Packet, _ int) {
					if !p.Delivered {
						t.Fatalf("%s, in half a range: %+v", variant+send, *p)
					}
				})
				experiment(t, seed, 75, variant+send+":radius=5000", 1, func(p *ideal.Packet, shortest int) {
					if p.Hops != shortest || send == ":send=broadcast" && p.Frames > 75 {
						t.Fatalf("%s, everywhere, %d hops apart: %+v", variant+send, shortest, *p)
					}
				})
			}
		}
	}
}

func TestFailuresOfFigures31And33(t *testing.T) {
	// The source is the first node and the destination the last, 2 apart. The zone is centred between them
	// with a radius of 1.1, and the radio range is 1.
	oneOutside := []routing.Position{routing.At(-1, 0), routing.At(-.6, .8), routing.At(.2, 1.2), routing.At(.95, .7), routing.At(1, 0)}
	lastOutside := []routing.Position{routing.At(-1, 0), routing.At(-.2, .55), routing.At(.7, .9), routing.At(1, 0)}
	for i, variant := range variants {
		for j, nodes := range [][]routing.Position{oneOutside, lastOutside} {
			p := newNetwork(t, ideal.UnitDisk(nodes, 1), variant).Search(0, len(nodes)-1, routing.At(0, 0), 1.1)
			if want := i >= 2 || i == 0 && j == 1; p.Delivered != want || !want && p.Lost != zone.NotInZone {
				t.Errorf("%s on layout %d: %+v", variant, j, *p)
			}
		}
	}
}

func TestSubsetsSendFewerFrames(t *testing.T) {
	var frames [2]int
	for i, variant := range variants[:2] {
		experiment(t, 1, 125, variant, 4*geotest.ThesisRange, func(p *ideal.Packet, _ int) { frames[i] += p.Frames })
	}
	if frames[1] > frames[0]*3/4 {
		t.Errorf("all neighbours sent %d frames, and subsets %d", frames[0], frames[1])
	}
}

// BenchmarkThesis runs the thesis's whole experiment with the largest network, the largest radius and the
// default variant.
func BenchmarkThesis(b *testing.B) {
	for range b.N {
		var delivered, cost float64
		for seed := range uint64(1000) {
			experiment(b, seed, 125, "range=120", 10*geotest.ThesisRange, func(p *ideal.Packet, shortest int) {
				if p.Delivered {
					delivered, cost = delivered+1, cost+float64(p.Frames)/float64(shortest)
				}
			})
		}
		b.ReportMetric(delivered/1000, "%delivered")
		b.ReportMetric(cost/delivered, "cost")
	}
}
