//go:build ns3

package ns3

import (
	"math"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// 802.11b at 11 Mb/s senses a carrier down to 6 dB below the power at the range. So the
// carrier-sense range shows how fast the power falls with distance.
func TestPowerFallsAsTheModelSays(t *testing.T) {
	for _, c := range []struct {
		radio         scenario.Radio
		metres, power float64
	}{
		{scenario.Radio{}, 250, math.Inf(1)},
		{scenario.Radio{Propagation: "two-ray"}, 50, 2},
		{scenario.Radio{Propagation: "two-ray"}, 250, 4},
		{scenario.Radio{Propagation: "log-distance"}, 250, 3},
		{scenario.Radio{Propagation: "log-distance", Exponent: 2.2}, 250, 2.2},
	} {
		for _, share := range []float64{0.96, 1.04} {
			apart := share * c.metres * math.Pow(10, 0.6/c.power)
			s := line(4, 0, 5, 6)
			s.Radio = c.radio
			s.Range = c.metres
			s.PacketBytes = 2000
			for node, x := range []float64{0, -1, apart, apart + 1} {
				s.Paths[node] = topology.Path{{From: routing.At(x, 0)}}
			}
			send(s, 0, 1, 5.5, 0, 1)
			send(s, 2, 3, 5.5003, 0, 1)
			got := run(t, "greedy", s).Fates
			if waited := got[1].Arrived-got[0].Arrived > time.Millisecond; delivered(got) != 2 || waited != (share < 1) {
				t.Errorf("%+v, %g m apart: %+v", c, apart, got)
			}
		}
	}
}

// A packet is lost only if all the MAC's attempts are lost. So the packet loss ratio
// shows the probability of losing one frame.
func TestLossAndFadingGiveTheExpectedFrameLoss(t *testing.T) {
	const packets = 1000
	for _, c := range []struct {
		radio              scenario.Radio
		loss, metres, miss float64
		tries              float64
	}{
		{scenario.Radio{}, 0.8, 100, 0.8, 7},
		{scenario.Radio{Standard: wpan}, 0.7, 100, 0.7, 4},
		{scenario.Radio{Propagation: "nakagami"}, 0, 300, 1 - math.Exp(-1.2*1.2*1.2), 7},
		{scenario.Radio{Standard: wpan, Propagation: "nakagami", Exponent: 2, NakagamiM: 2}, 0, 275, 1 - math.Exp(-2.42)*(1+2.42), 4},
	} {
		// The protocol removes a neighbour after a link failure, until its next beacon. So count
		// only the packets that reached the MAC.
		s := line(2, c.metres, 5, 5+packets/5)
		s.Radio = c.radio
		s.Loss = c.loss
		s.PacketBytes = 1
		send(s, 0, 1, 5, 0.2, packets)
		got := run(t, "greedy:hello=0.05s:misses=100", s).Fates
		failed := 0
		for _, fate := range got {
			failed += oneIf(fate.Lost == routing.LinkFailed)
		}
		tried := float64(failed + delivered(got))
		share, want := float64(failed)/tried, math.Pow(c.miss, c.tries)
		if tried < packets/2 || math.Abs(share-want) > 3.5*math.Sqrt(want*(1-want)/tried) {
			t.Errorf("%+v: %d of %g were lost, want a share of %.3f", c, failed, tried, want)
		}
	}
}
