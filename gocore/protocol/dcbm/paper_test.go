package dcbm

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// stressNetwork is a network in which nodes move, frames are lost and delayed, and control messages are
// duplicated out of order.
type stressNetwork struct {
	network
	world  *circlingWorld
	random *rand.Rand
	heard  []lateFrame
	// watch is called for each event, with the messages that the node sent in response.
	watch func(node int, ev *routing.Event, sent []message)
}

type lateFrame struct {
	node   int
	from   routing.Address
	header []byte
}

const stressDuration = 20 * time.Second

var lossless, lossy = []float64{0}, []float64{0, 0.1, 0.3}

func forBothAlgorithms(t *testing.T, losses []float64, property func(t *rapid.T, s *stressNetwork)) {
	for _, propagation := range []string{"fast", "delayed"} {
		t.Run(propagation, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				seed := rapid.Uint64().Draw(t, "seed")
				s := &stressNetwork{random: rand.New(rand.NewPCG(seed, 0)), watch: func(int, *routing.Event, []message) {}}
				s.world = newCirclingWorld(s.random, rapid.IntRange(3, 25).Draw(t, "nodes"), rapid.Float64Range(0, 1).Draw(t, "speed"), stressDuration)
				config := ideal.Config{World: s.world, Seed: seed, Observe: s.observe, Loss: rapid.SampledFrom(losses).Draw(t, "loss"),
					Jitter: time.Duration(rapid.IntRange(0, 8).Draw(t, "jitter")) * time.Millisecond,
					Energy: func(node int, at routing.Time) float64 {
						return float64(10+node%7) / (1 + min(at, stressDuration).Seconds()/10)
					},
				}
				s.network = start(t, config, "propagation="+propagation, "refresh=3", "cost="+rapid.SampledFrom([]string{"hops", "energy"}).Draw(t, "cost"))
				property(t, s)
			})
		})
	}
}

func (s *stressNetwork) observe(node int, ev *routing.Event, actions []routing.Action) {
	if ev.Kind == routing.Heard && ev.Cast == routing.Broadcast && s.random.IntN(10) == 0 {
		s.heard = append(s.heard, lateFrame{node, ev.Peer, slices.Clone(ev.Header)})
	}
	var sent []message
	for _, action := range actions {
		if m := (message{}); action.Kind != routing.ReportInterest && m.unpack(action.Header) {
			sent = append(sent, m)
		}
	}
	s.watch(node, ev, sent)
}

func (s *stressNetwork) runTraffic() {
	for s.Now() < stressDuration {
		s.SendTo(1+s.random.IntN(min(4, s.world.Size()-1)), 0, 20)
		s.run(50 * time.Millisecond)
		late := s.heard
		s.heard = nil
		for _, i := range s.random.Perm(len(late)) {
			s.Inject(late[i].node, late[i].from, routing.Broadcast, late[i].header, 0)
		}
		s.heard = nil
	}
}

func TestTheorem21OneMessageOfEachKindInACycle(t *testing.T) {
	forBothAlgorithms(t, lossy, func(t *rapid.T, s *stressNetwork) {
		seen := map[string]bool{}
		s.watch = func(node int, _ *routing.Event, sent []message) {
			for _, m := range sent {
				if key := fmt.Sprint(node, m.kind, m.cycle); m.kind == kindMSG1 || m.kind == kindMSG2 {
					if seen[key] {
						t.Fatalf("node %d sends a second %v", node, m)
					}
					seen[key] = true
				}
			}
		}
		s.runTraffic()
		if len(seen) < 10 {
			t.Fatalf("only %d messages were sent", len(seen))
		}
	})
}

// Any eligible neighbour may become the active next hop, so this checks them all.
func TestTheorem22NextHopsNeverFormALoop(t *testing.T) {
	forBothAlgorithms(t, lossy, func(t *rapid.T, s *stressNetwork) {
		s.watch = func(changed int, _ *routing.Event, _ []message) {
			var reached uint64
			for open := []int{changed}; len(open) > 0; open = open[1:] {
				paths := &s.node(open[0]).paths
				for i := range paths.neighbors {
					switch next := ideal.NodeOf(paths.neighbors[i].address); {
					case !paths.isEligible(&paths.neighbors[i]):
					case next == changed:
						t.Fatalf("at %v node %d is on a loop", s.Now(), changed)
					case reached&(1<<next) == 0:
						reached |= 1 << next
						open = append(open, next)
					}
				}
			}
		}
		s.runTraffic()
	})
}

// The theorem is for links that lose nothing. The nodes move at first, and then stand still.
func TestTheorem23DistancesConvergeToTheShortest(t *testing.T) {
	forBothAlgorithms(t, lossless, func(t *rapid.T, s *stressNetwork) {
		s.runTraffic()
		s.run(time.Duration(2*s.world.Size()+10) * 3 * time.Second)
		shortest := s.shortest()
		for range 3 {
			s.run(3 * time.Second)
			for s.Now() < s.node(0).sink.globalAt-10*time.Millisecond {
				s.run(10 * time.Millisecond)
			}
			for i := 1; i < s.world.Size(); i++ {
				n := s.node(i)
				want, connected := shortest[i]
				if e := &n.election; connected && (e.distance != want || n.addLinkCost(shortest[ideal.NodeOf(e.designated)]) != want) {
					t.Fatalf("node %d has the distance %v by %v, and the shortest is %v", i, e.distance, e.designated, want)
				}
			}
		}
	})
}

func (s *stressNetwork) shortest() map[int]distance {
	best := map[int]distance{0: 0}
	for range s.world.Size() {
		for i := 1; i < s.world.Size(); i++ {
			for _, k := range s.world.Neighbors(i, s.Now()) {
				through, reached := best[k]
				if own, known := best[i]; reached && (!known || s.node(i).addLinkCost(through) < own) {
					best[i] = s.node(i).addLinkCost(through)
				}
			}
		}
	}
	return best
}

// As in the paper, retries on one visit are not counted.
func TestTheorem24ANodeForwardsAPacketAtMostTwice(t *testing.T) {
	forBothAlgorithms(t, lossy, func(t *rapid.T, s *stressNetwork) {
		type visit struct {
			node   int
			packet packetID
		}
		visits := map[visit]int{}
		s.watch = func(node int, ev *routing.Event, sent []message) {
			for _, m := range sent {
				if m.kind == kindData && ev.Payload.Present() && ev.Kind != routing.Transmitted {
					visits[visit{node, m.packet}]++
					if visits[visit{node, m.packet}] > 2 {
						t.Fatalf("node %d sends %v on for the third time", node, m.packet)
					}
				}
			}
		}
		s.runTraffic()
	})
}

// This node publishes 3, so it is eligible at node 2, which published 5. With line F as printed, the distance 2
// in node 2's data keeps node 2 eligible here too, which creates a loop.
func TestTheorem22FailsAsPrinted(t *testing.T) {
	s := newSensor(t)
	s.hears(3, routing.Broadcast, msg1(1, 2))
	s.hears(2, routing.Broadcast, msg2(1, 5))
	s.hears(2, routing.Overheard, message{kind: kindData, packet: packetID{2, 1}, distance: 2})
	s.hears(3, routing.Broadcast, msg2(1, 2))
	s.waits(time.Second)
	if k := s.paths.neighbors.find(2); s.paths.distance != s.addLinkCost(2) || k.current >= 3 || s.paths.isEligible(k) {
		t.Errorf("got %+v", s.paths)
	}
}

// The better offer comes after the window in every cycle, so as printed it is never taken.
func TestTheorem23FailsAsPrinted(t *testing.T) {
	s := newSensor(t)
	var elected []routing.Address
	for c := range cycle(3) {
		s.hears(2, routing.Broadcast, msg1(c, 4))
		s.waits(200 * time.Millisecond)
		s.hears(3, routing.Broadcast, msg1(c, 1))
		s.waits(time.Second)
		elected = append(elected, s.election.designated)
	}
	if !slices.Equal(elected, []routing.Address{2, 3, 3}) {
		t.Errorf("the designated neighbours were %v", elected)
	}
}

// A node that has not published a distance may forward through any neighbour. After the node publishes a
// smaller distance, that neighbour may return the packet in the same cycle. The packet must not be treated as a
// duplicate.
func TestLemma27FailsAsPrinted(t *testing.T) {
	s, data := newSensor(t), message{kind: kindData, packet: packetID{7, 1}, distance: 6}
	s.hears(3, routing.Broadcast, msg1(1, 1))
	s.hears(2, routing.Broadcast, msg2(1, 5))
	s.hears(7, routing.Unicast, data)
	s.hears(3, routing.Broadcast, msg2(1, 1))
	s.waits(100 * time.Millisecond)
	s.hears(2, routing.Unicast, data)
	s.hears(2, routing.Unicast, data)
	if sent := slices.DeleteFunc(s.sent, func(m message) bool { return m.kind != kindData }); len(sent) != 2 || sent[1].distance != s.addLinkCost(1) {
		t.Errorf("it sent %v", sent)
	}
}
