package dcbm

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestSection222APacketTakesTheNextEligibleNeighbour(t *testing.T) {
	for _, ack := range []string{"ack=overhear", "ack=link"} {
		net := start(t, ideal.Config{World: ladder(5, 2)}, ack, "refresh=1000")
		net.run(5 * time.Second)
		net.Fail(ideal.NodeOf(net.node(8).paths.activeNextHop().address))
		if delivered, refreshes := net.sendPackets(5, 8), net.node(0).sink.refreshes; delivered != 5 || refreshes != [...]int{1, 0, 1} {
			t.Errorf("%s: %d packets arrived, with the refreshes %v", ack, delivered, refreshes)
		}
	}
}

func TestSection222DownSendsAPacketBack(t *testing.T) {
	// Node 5 has two ways to the sink: by 3 and 1, and by 4 and 2.
	world := ideal.NewGraph(make([]routing.Position, 6))
	for _, l := range [][2]int{{0, 1}, {0, 2}, {1, 3}, {2, 4}, {3, 5}, {4, 5}} {
		world.Link(l[0], l[1])
	}
	net := start(t, ideal.Config{World: world}, "refresh=1000")
	net.run(5 * time.Second)
	relay := ideal.NodeOf(net.node(5).paths.activeNextHop().address)
	net.Fail(relay - 2)
	// The first packet finds the break, two hops on, and is lost.
	if delivered := net.sendPackets(4, 5); delivered != 3 || !net.node(5).paths.neighbors.find(ideal.AddressOf(relay)).lost {
		t.Errorf("%d packets arrived, and node 5 has %+v", delivered, net.node(5).paths)
	}
}

func TestTheSinkDeliversEachPacketOnce(t *testing.T) {
	deliveries, copies := 0, 0
	net := start(t, ideal.Config{World: ladder(4, 2), Loss: 0.4, Observe: func(node int, ev *routing.Event, actions []routing.Action) {
		if node == 0 && ev.Cast == routing.Unicast && ev.Payload.Present() {
			copies++
			if slices.ContainsFunc(actions, func(a routing.Action) bool { return a.Kind == routing.Deliver }) {
				deliveries++
			}
		}
	}})
	net.run(20 * time.Second)
	if delivered := net.sendPackets(100, 6, 7); deliveries != delivered || copies <= delivered {
		t.Errorf("%d packets came in %d copies, and made %d deliveries", delivered, copies, deliveries)
	}
}

func TestSections223And224ScopeOfTheRefreshForSilentSources(t *testing.T) {
	for _, c := range []struct {
		silent         []int
		option         string
		scope          scope
		farthestSender int
	}{
		{[]int{2}, "ttl=3", limited, 5},
		{[]int{2}, "ttl=6", limited, 8},
		{[]int{2}, "limited-refresh=false", global, 11},
		{[]int{2, 3}, "ttl=3", global, 11},
	} {
		var first *message
		farthest := 0
		net := start(t, ideal.Config{World: ladder(12, 1), Observe: func(node int, ev *routing.Event, actions []routing.Action) {
			for _, action := range actions {
				if m := (message{}); ev.Now > 10*time.Second && m.unpack(action.Header) && m.kind == kindMSG1 {
					if first == nil {
						first = &m
					}
					if m.cycle == first.cycle {
						farthest = max(farthest, node)
					}
				}
			}
		}}, c.option, "refresh=1000")
		net.run(5 * time.Second)
		net.sendPackets(5, 1, 2, 3)
		net.sendPackets(4, slices.DeleteFunc([]int{1, 2, 3}, func(i int) bool { return slices.Contains(c.silent, i) })...)
		if first == nil || first.scope != c.scope || farthest != c.farthestSender {
			t.Errorf("%+v: %v went as far as node %d", c, first, farthest)
		}
	}
}

func TestCycleNumbersWrapAroundAndSurviveARestart(t *testing.T) {
	for _, propagation := range []string{"propagation=fast", "propagation=delayed"} {
		for _, from := range []cycle{math.MaxUint16 - 3, 100, math.MaxInt16 - 3} {
			net := start(t, ideal.Config{World: ladder(6, 1)}, propagation, "refresh=2")
			net.node(0).sink.next = from
			net.run(20 * time.Second)
			if last := net.node(5).paths.cycle; last-from < 8 || net.sendPackets(3, 5) != 3 {
				t.Errorf("%s: from cycle %d on, the last node came to %d", propagation, from, last)
			}
			net.Fail(0)
			net.SetInterest("again")
			net.Start(0)
			net.run(3 * time.Second)
			if net.Interest(5) != "again" || net.sendPackets(3, 5) != 3 {
				t.Errorf("%s: after cycle %d, the restarted sink is ignored", propagation, from)
			}
		}
	}
}

// Each node starts with 300 J, and each frame that it sends costs 1 J.
func TestEnergyCostExtendsNetworkLifetime(t *testing.T) {
	lifetime := func(cost string) time.Duration {
		spent := make([]float64, 15)
		net := start(t, ideal.Config{
			World:  ladder(5, 3),
			Energy: func(node int, _ routing.Time) float64 { return 300 - spent[node] },
			Observe: func(node int, _ *routing.Event, actions []routing.Action) {
				for _, action := range actions {
					if node > 0 && (action.Kind == routing.Send || action.Kind == routing.SendCopy) {
						spent[node]++
					}
				}
			},
		}, cost, "refresh=1000")
		net.run(3 * time.Second)
		for slices.Max(spent) < 300 {
			net.sendPackets(1, 12, 13, 14)
		}
		dead := slices.Index(spent, slices.Max(spent))
		before := spent[dead]
		net.sendPackets(5, 12, 13, 14)
		if spent[dead] > before+1 {
			t.Errorf("%s: node %d sent %v frames with an empty battery", cost, dead, spent[dead]-before)
		}
		return net.Now()
	}
	if hops, energy := lifetime("cost=hops"), lifetime("cost=energy"); energy < hops*5/4 {
		t.Errorf("the first node dies after %v by hops, and after %v by energy", hops, energy)
	}
}

func TestNeighboursAsFarFromTheSinkCanBeEligible(t *testing.T) {
	net := start(t, ideal.Config{World: ladder(4, 2)})
	net.run(5 * time.Second)
	a, b := &net.node(6).paths, &net.node(7).paths
	if a.isEligible(a.neighbors.find(8)) == b.isEligible(b.neighbors.find(7)) || int(a.distance) != 3 || int(b.distance) != 3 {
		t.Errorf("exactly one of these should take the other: %+v and %+v", *a, *b)
	}
}
