package ideal

import (
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// pinger sends one frame to the address that its packet is for, and notes what it is told.
type pinger struct{ calls []string }

func (p *pinger) PrefetchNode()             { p.calls = append(p.calls, "node") }
func (p *pinger) PrefetchFor(header []byte) { p.calls = append(p.calls, "for "+string(header)) }
func (*pinger) Tables() []routing.Table     { return nil }

func (p *pinger) Handle(ev *routing.Event, out *routing.Actions) {
	switch ev.Kind {
	case routing.Originate:
		out.Send(ev.Destination.Address, []byte("ping"), ev.Payload)
	case routing.Heard:
		p.calls = append(p.calls, "heard")
		out.Deliver(ev.Payload)
	case routing.Transmitted:
		out.Drop(ev.Payload, routing.LinkFailed)
	}
}

func TestALargeNetworkPrefetchesForReceiversThatExist(t *testing.T) {
	network, _ := line(t, largeNetwork, Config{}, routing.Protocol{
		Name:   "pinger",
		Traits: func(routing.Values) routing.Traits { return routing.Traits{NeedsPosition: true, MaxDataHeader: 4} },
		New:    func(routing.Config) routing.Core { return &pinger{} },
	})
	const down, beyond, usual = 8, largeNetwork, 10
	network.Fail(down)
	var packets []*Packet
	for from, to := range []int{1, 2, 3, 4, 5, 6, beyond, down, 9, usual, 11, 12, 13, 14, 15} {
		packets = append(packets, network.SendTo(from, to, 10))
	}
	run(t, network, time.Second)
	if calls := network.Core(usual).(*pinger).calls; !slices.Equal(calls, []string{"node", "for ping", "heard"}) {
		t.Errorf("a receiver had the calls %q", calls)
	}
	if packets[6].Lost != routing.LinkFailed || packets[7].Lost != routing.LinkFailed || !packets[9].Delivered {
		t.Errorf("got %+v, %+v and %+v", *packets[6], *packets[7], *packets[9])
	}
}
