package vrr

import (
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// messageCounts counts the control messages that a network sends, once for each hop.
type messageCounts map[kind]int

func (c messageCounts) observe(_ int, _ *routing.Event, actions []routing.Action) {
	for _, action := range actions {
		if k := kindOf(action.Header); k >= kindSetupReq {
			c[k]++
		}
	}
}

func TestSection2KeyGoesToTheClosestNode(t *testing.T) {
	net, random := converged(t, ideal.Config{World: randomTopology(50, 1)}), seeded(1)
	ring := net.partitions()[0]
	for i, n := range ring {
		next := ring[(i+1)%len(ring)]
		// The lowest key of the next node: half way there, rounded up.
		border := n.id + (next.id-n.id+1)/2
		for _, test := range []struct {
			key   uint32
			owner *node
		}{{n.id, n}, {border - 1, n}, {border, next}} {
			p := net.Send(random.IntN(len(ring)), routing.Destination{Kind: routing.ToKey, Key: test.key}, 50)
			net.run(100 * time.Millisecond)
			if !p.Delivered || ideal.AddressOf(p.Receiver) != test.owner.self {
				t.Errorf("key %08x belongs to %v, and its packet ended as %+v", test.key, test.owner.self, *p)
			}
		}
	}
}

func TestSection2PoorLinkStaysOutOfThePset(t *testing.T) {
	for _, test := range []struct {
		option string
		used   bool
	}{{"link-quality=0", true}, {"link-quality=0.8", false}} {
		// Node 2 hears every other hello of node 0, which hears all of node 2's.
		world := &lossyWorld{Graph: clique(3)}
		var net *network
		world.lose = func(from, to int) bool { return from == 0 && to == 2 && net.node(0).sequence%2 == 0 }
		net = newNetwork(t, ideal.Config{World: world}, test.option)
		net.StartAll()
		var used [2]bool
		for range 600 {
			net.run(100 * time.Millisecond)
			used = [2]bool{used[0] || net.node(0).inPset(3) != nil, used[1] || net.node(2).inPset(1) != nil}
		}
		if used != [2]bool{test.used, test.used} {
			t.Errorf("with %s, the two ends have used the link: %v", test.option, used)
		}
		if !test.used {
			net.mustBeConsistent()
			net.mustDeliver()
		}
	}
}

func TestSection31RoutesAlongALongLine(t *testing.T) {
	packets := convergedLine(t, 110).mustDeliver()
	if longest := slices.MaxFunc(packets, func(a, b *ideal.Packet) int { return a.Hops - b.Hops }); longest.Hops < 109 {
		t.Errorf("the longest route has %d hops", longest.Hops)
	}
}

func TestSection32LoneNodeStartsARing(t *testing.T) {
	net := newNetwork(t, ideal.Config{World: line(1)})
	net.StartAll()
	key := routing.Destination{Kind: routing.ToKey, Key: 7}
	if p := net.Send(0, key, 50); p.Lost != routing.NoRoute {
		t.Errorf("before it has a ring, a packet for a key ends as %+v", *p)
	}
	net.run(8 * time.Second)
	if p := net.Send(0, key, 50); !p.Delivered {
		t.Errorf("alone on its ring, a packet for a key ends as %+v", *p)
	}
}

func TestSection32ConcurrentJoins(t *testing.T) {
	messages := messageCounts{}
	net := newNetwork(t, ideal.Config{World: clique(30), Delay: 20 * time.Millisecond, Observe: messages.observe}, "hello=1s")
	net.Start(0)
	net.run(10 * time.Second)
	net.StartAll()
	net.run(20 * time.Second)
	net.mustBeConsistent()
	if messages[kindSetupFail] == 0 {
		t.Error("no request was refused, so the joins did not overlap")
	}
}

func TestSection32JoinsSurviveCongestion(t *testing.T) {
	for seed := range uint64(5) {
		// Congestion drops hellos too, so links would fail with the default number of misses.
		converged(t, ideal.Config{World: randomTopology(50, seed), Seed: seed, Congestion: 0.3}, "misses=20")
	}
}

func TestSection33ConsistentRingSendsOnlyHellos(t *testing.T) {
	messages := messageCounts{}
	net := converged(t, ideal.Config{World: randomTopology(50, 2), Observe: messages.observe})
	clear(messages)
	before := net.Totals().ControlFrames
	net.run(100 * time.Second)
	if hellos := net.Totals().ControlFrames - before; len(messages) > 0 || hellos < 99*50 || hellos > 101*50 {
		t.Errorf("50 nodes sent %d frames in 100 s, among them %v", hellos, messages)
	}
}

func TestSection331HellosFitSmallFrames(t *testing.T) {
	const nodes = 105
	net := newNetwork(t, ideal.Config{World: clique(nodes), MaxFrame: 96})
	net.StartAll()
	net.run(12 * time.Second)
	for _, peer := range net.node(0).neighbors {
		if !peer.active || len(peer.twoHop) != nodes-2 {
			t.Fatalf("neighbour %v is %v, with %d two-hop paths", peer.address, peer.state, len(peer.twoHop))
		}
	}
	net.Fail(7)
	net.run(6 * time.Second)
	if routes := net.node(0).table.to(Identifier(8)); len(routes) > 0 && routes[0].rank >= rankTwoHop {
		t.Errorf("a failed node is still within two hops: %v", routes)
	}
}

func TestSection331OneWayLinkFailsAtBothEnds(t *testing.T) {
	world := &lossyWorld{Graph: line(2)}
	net := converged(t, ideal.Config{World: world})
	world.lose = func(from, _ int) bool { return from == 0 }
	net.run(5500 * time.Millisecond)
	if net.node(0).inPset(2) != nil || net.node(1).inPset(1) != nil {
		t.Errorf("the link is still in use:\n%v\n%v", net.node(0).Tables(), net.node(1).Tables())
	}
}

// A hello that lists a node as pending can cross the hello that makes its sender linked. If the first hello
// restored a failed link, its sender would never learn of the failure.
func TestSection331HelloFromBeforeAFailureDoesNotUndoIt(t *testing.T) {
	net := convergedLine(t, 2)
	n := net.node(0)
	peer := n.neighbor(2)
	n.Handle(&routing.Event{Kind: routing.Transmitted, Now: net.Now(), Peer: 2, Result: routing.Unacknowledged, Header: packed(&data{kind: kindDataToNode})}, &routing.Actions{})
	crossing := &hello{sequence: peer.sequence, last: routing.Everyone, pending: set{1}, echoes: []uint16{n.sequence}}
	net.Inject(0, 2, routing.Broadcast, packed(crossing), 0)
	if peer.state != failed {
		t.Errorf("the link is %v", peer.state)
	}
}

func TestSection331ControlMessageIsRetransmitted(t *testing.T) {
	for _, test := range []struct {
		losses int
		want   state
	}{{maxFailures - 1, linked}, {maxFailures, failed}} {
		world := &lossyWorld{Graph: line(2)}
		net := converged(t, ideal.Config{World: world})
		left, n := test.losses, net.node(0)
		world.lose = func(from, _ int) bool {
			if from != 0 || !n.neighbor(2).outbox.inFlight {
				return false
			}
			left--
			return left >= 0
		}
		net.Inject(0, 2, routing.Unicast, packed(&message{kind: kindSetupReq, source: 2, destination: 1, proxy: 1, vset: set{1}}), 0)
		for len(n.neighbor(2).outbox.queue) > 0 {
			net.run(time.Millisecond)
		}
		if got := n.neighbor(2).state; got != test.want {
			t.Errorf("after %d losses the link is %v, want %v", test.losses, got, test.want)
		}
	}
}

func TestSection332RingClosesAfterManyFailures(t *testing.T) {
	for seed := range uint64(5) {
		net := converged(t, ideal.Config{World: randomTopology(50, seed), Seed: seed})
		// The failed nodes include both virtual neighbours on one side of a node.
		for _, n := range net.partitions()[0][10:18] {
			net.Fail(ideal.NodeOf(n.self))
		}
		net.run(30 * time.Second)
		net.mustBeConsistent()
		net.mustDeliver()
	}
}

func TestSection332LateSetupDoesNotReviveAPath(t *testing.T) {
	net := convergedLine(t, 3)
	setup := message{kind: kindSetup, source: 1, pathID: 7, destination: 3, proxy: 2}
	teardown := message{kind: kindTeardown, source: 1, pathID: 7}
	for _, m := range []*message{&setup, &setup, &teardown, &setup} {
		net.Inject(1, 1, routing.Unicast, packed(m), 0)
	}
	if p := net.node(1).path(setup.path()); p != nil {
		t.Errorf("the path is back: %+v", *p)
	}
}

func TestSection332RefusedSetupStaysRefused(t *testing.T) {
	net := newNetwork(t, ideal.Config{World: line(2)})
	net.StartAll()
	setup := packed(&message{kind: kindSetup, source: 1, pathID: 7, destination: 2, proxy: 1})
	// The original comes before the link is up, and its duplicate after.
	net.Inject(1, 1, routing.Unicast, setup, 0)
	net.run(3 * time.Second)
	net.Inject(1, 1, routing.Unicast, setup, 0)
	if n := net.node(1); n.inPset(1) == nil || n.path(pathKey{7, 1}) != nil {
		t.Errorf("want a link and no path: %v", n.Tables())
	}
}

func TestSection333LocalRepairSavesSetups(t *testing.T) {
	var setups [2]int
	for i, option := range []string{"local-repair=true", "local-repair=false"} {
		world, messages := randomTopology(50, 3), messageCounts{}
		net := converged(t, ideal.Config{World: world, Observe: messages.observe}, option)
		clear(messages)
		for node := range 20 {
			paths := net.node(node).pathsWhere(func(p *path) bool { return p.nextA != nil })
			if len(paths) > 0 {
				world.Cut(node, ideal.NodeOf(paths[0].nextA.address))
			}
			net.run(15 * time.Second)
			net.mustBeConsistent()
		}
		setups[i] = messages[kindSetup]
		if repaired := messages[kindRepair] > 0; repaired != (i == 0) {
			t.Errorf("with %s there were %d repair messages", option, messages[kindRepair])
		}
	}
	if setups[0] > setups[1]/2 {
		t.Errorf("setups took %d hops with local repair, and %d without", setups[0], setups[1])
	}
}

func TestSection334PartitionsFormRingsAndMerge(t *testing.T) {
	for seed := range uint64(5) {
		world := line(60)
		net := converged(t, ideal.Config{World: world, Seed: seed})
		for _, change := range []func(a, b int){world.Cut, world.Link} {
			change(19, 20)
			change(39, 40)
			net.run(40 * time.Second)
			net.mustBeConsistent()
			net.mustDeliver()
		}
	}
}

func TestSection334StrayUpdateDoesNotDivertData(t *testing.T) {
	net := convergedLine(t, 5)
	n := net.node(2)
	before := slices.Clone(n.table)
	stray := &hello{active: true, sequence: n.neighbor(2).sequence, first: 100, last: 100, representatives: []update{{99, 0, 40}}}
	net.Inject(2, 2, routing.Broadcast, packed(stray), 0)
	if addressOf(n.towardsRepresentative(99)) != 2 || !slices.Equal(n.table, before) {
		t.Errorf("want a route to the representative, outside the routing table: %v", n.Tables())
	}
}

func TestSection412TwoHundredNodesConvergeInTime(t *testing.T) {
	for seed := range uint64(3) {
		net := newNetwork(t, ideal.Config{World: randomTopology(200, seed), Seed: seed})
		net.StartAll()
		net.run(24300 * time.Millisecond)
		net.mustBeConsistent()
	}
}

func TestSection414DeliversWhileNodesMove(t *testing.T) {
	sent, delivered := 0, 0
	for seed := range uint64(3) {
		net := newNetwork(t, ideal.Config{World: newRandomWaypoint(50, seed, 70*time.Second), Seed: seed})
		net.StartAll()
		net.run(40 * time.Second)
		for _, p := range net.traffic(30, seed) {
			sent++
			if p.Delivered {
				delivered++
			}
		}
		net.run(30 * time.Second)
		net.mustBeConsistent()
	}
	if delivered < sent*95/100 {
		t.Errorf("%d of %d packets were delivered", delivered, sent)
	}
}

func TestSection417NoStretchWithinTwoHops(t *testing.T) {
	world := randomTopology(50, 4)
	var total float64
	packets := converged(t, ideal.Config{World: world}).mustDeliver()
	for _, p := range packets {
		shortest := ideal.HopsFrom(world, p.Source, 0)[p.Receiver]
		if shortest < 3 && p.Hops != shortest {
			t.Errorf("node %d to node %d took %d hops, not %d", p.Source, p.Receiver, p.Hops, shortest)
		}
		total += float64(p.Hops) / float64(max(shortest, 1))
	}
	if stretch := total / float64(len(packets)-50); stretch > 1.4 {
		t.Errorf("the mean stretch is %.2f", stretch)
	}
}
