package vrr

import (
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
)

func TestTheGaugeSeesARingFormAndSplit(t *testing.T) {
	net := newNetwork(t, ideal.Config{World: line(12)})
	share := func() float64 {
		view := gauge.View{Neighbors: func(node int) []int { return net.world.Neighbors(node, net.Now()) }}
		for node := range net.world.Size() {
			view.Cores = append(view.Cores, net.Core(node))
		}
		return fractionOnRing(view)
	}
	net.StartAll()
	atFirst := share()
	net.run(40 * time.Second)
	formed := share()
	net.Fail(6)
	broken := share()
	net.run(60 * time.Second)
	if atFirst != 0 || formed != 1 || broken >= 1 || share() != 1 {
		t.Errorf("got %v, %v, %v and %v", atFirst, formed, broken, share())
	}
}
