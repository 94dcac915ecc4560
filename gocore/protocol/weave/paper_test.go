package weave

import (
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// A packet goes along a line, with nodes 40 m apart and so cubes of 64 m.
func TestSections34And38TracesBecomeRoutesAndBordersCheckpoints(t *testing.T) {
	var positions []routing.Position
	for i := range 11 {
		positions = append(positions, routing.At(40*float64(i), 0))
	}
	tr := newTrial(t, ideal.UnitDisk(positions, radioRange))
	tr.SendTo(0, 10, 50)
	geotest.Run(t, tr.Network, time.Second)
	for at, want := range map[int]struct {
		route      route
		checkpoint nodeRef
	}{
		1:  {route{1}, nodeRef{point{0}, 1}},
		2:  {route{2, 1}, nodeRef{point{40}, 1}},
		4:  {route{4, 3, 2}, nodeRef{point{120}, 1}},
		6:  {route{6, 5, 4}, nodeRef{point{120}, 3}}, // the border at 192 m is of smaller regions than that at 128 m
		10: {route{10, 9, 8}, nodeRef{point{240}, 4}},
	} {
		entries := tr.Core(at).(*node).table.all()
		if len(entries) != 1 || entries[0].waypoint != (nodeRef{point{}, uint16(at)}) || entries[0].route != want.route || entries[0].checkpoint != want.checkpoint {
			t.Errorf("node %d has %+v, want %+v", at, entries, want)
		}
	}
}

func TestSections36And310ARegionKeepsTheMostDistancePerHopUntilItAges(t *testing.T) {
	n := isolatedNode(t, "waypoints=2", "ageing=100s")
	n.hearHello(2, &point{40})
	for _, c := range []struct {
		why     string
		x       float32
		hops    uint16
		seconds routing.Time
		want    []nodeRef
	}{
		{"there is room", 600, 30, 0, []nodeRef{{point{600}, 30}}},
		{"one entry per waypoint", 600, 40, 0, []nodeRef{{point{600}, 30}}},
		{"a shorter way", 600, 20, 0, []nodeRef{{point{600}, 20}}},
		{"room for a poor one", 700, 70, 0, []nodeRef{{point{600}, 20}, {point{700}, 70}}},
		{"more hops, but more distance for each", 1000, 80, 0, []nodeRef{{point{600}, 20}, {point{1000}, 80}}},
		{"an aged 12.5 m per hop beats a new 6", 900, 150, 100, []nodeRef{{point{600}, 20}, {point{1000}, 80}}},
		{"but loses to a new 6.5", 650, 100, 100, []nodeRef{{point{600}, 20}, {point{650}, 100}}},
	} {
		now := c.seconds * time.Second
		n.table.offer(&entry{waypoint: nodeRef{point{c.x}, c.hops}, route: route{2}, learned: now}, &n.here, now)
		if got := n.table.all(); !slices.EqualFunc(got, c.want, func(e entry, m nodeRef) bool { return e.waypoint == m }) {
			t.Errorf("%s: got %+v", c.why, got)
		}
	}
}

func TestSections37And38WhatANodeMayPutInAHeader(t *testing.T) {
	far, near, border := point{600}, point{800}, point{514}
	own := entry{waypoint: nodeRef{far, 20}, checkpoint: nodeRef{border, 2}, route: route{2, 3, 4}}
	for _, c := range []struct {
		why                  string
		waypoint, checkpoint nodeRef
		route, want          route
		wantWaypoint         point
	}{
		{"a closer waypoint", nodeRef{point{520}, 5}, nodeRef{border, 1}, route{9}, own.route, far},
		{"the same in fewer hops", nodeRef{far, 21}, nodeRef{border, 1}, route{9}, own.route, far},
		{"the same in as many", nodeRef{far, 20}, nodeRef{border, 1}, route{}, route{}, far},
		{"a route borrowed as far as the checkpoint", nodeRef{near, 30}, nodeRef{border, 3}, route{}, route{2, 3}, near},
		{"not while the route lasts", nodeRef{near, 30}, nodeRef{border, 3}, route{9}, route{9}, near},
		{"nor if it is no shorter", nodeRef{near, 30}, nodeRef{border, 2}, route{}, route{}, near},
		{"nor to another checkpoint", nodeRef{near, 30}, nodeRef{point{516}, 3}, route{}, route{}, near},
	} {
		n := isolatedNode(t)
		n.hearHello(2, &point{40})
		n.table.offer(&own, &n.here, 0)
		p := packet{target: point{900}, waypoint: c.waypoint, checkpoint: c.checkpoint, route: c.route, stage: toCheckpoint}
		n.improveFromTable(&p)
		if p.route != c.want || p.waypoint.at != c.wantWaypoint {
			t.Errorf("%s: got %+v", c.why, p)
		}
	}
}

func TestSection53CheckpointsAndLearningImproveDelivery(t *testing.T) {
	world := cityGraph(t, 1500)
	with, without := newTrial(t, world), newTrial(t, world, "checkpoints=false")
	first, firstStretch := with.measure(500)
	with.send(7500)
	without.send(8000)
	learned, stretch := with.measure(1000)
	bare, _ := without.measure(1000)
	if learned < 0.95 || stretch > 1.3 || learned < first+0.03 || stretch > firstStretch || bare > learned-0.02 {
		t.Errorf("delivery %.3f at first and %.3f later, at a stretch of %.2f and %.2f; without checkpoints %.3f", first, learned, firstStretch, stretch, bare)
	}
}

func TestItSendsOnlyHellosAndData(t *testing.T) {
	world, hellos := ideal.UnitDisk(uniformTopology(1, 200, 6, 3), radioRange), 0
	observe := func(node int, ev *routing.Event, actions []routing.Action) {
		for _, a := range actions {
			if a.Kind != routing.Send && a.Kind != routing.SendCopy || a.Payload.Present() {
				continue
			}
			hellos++
			if ev.Kind != routing.Wake || a.To != routing.Everyone || len(a.Header) != 13 {
				t.Fatalf("node %d answered a %v with %+v", node, ev.Kind, a)
			}
		}
	}
	network := geotest.Settle(t, ideal.Config{Protocol: geotest.Spec(t, Protocol()), World: world, Loss: 0.1, Observe: observe})
	tr := &trial{network, t, world, seeded(1)}
	for node := range 10 {
		tr.send(200)
		tr.Leave(node)
	}
	if each := float64(hellos) / float64(world.Size()) / tr.Now().Seconds(); each < 0.9 || each > 1.05 {
		t.Errorf("a node sent %.2f hellos per second", each)
	}
}

// One network's delivery ratio varies by several points, so this is a mean over ten.
func TestSection54EmptyTablesDeliverOverNineInTen(t *testing.T) {
	const networks = 10
	var mean float64
	for seed := range uint64(networks) {
		// Of 800 nodes, those near the border bring the mean degree down to 6.
		delivery, _ := newTrial(t, ideal.UnitDisk(uniformTopology(seed, 800, 6.25, 2), radioRange)).measure(1000)
		mean += delivery / networks
	}
	if mean <= 0.9 {
		t.Errorf("%.3f of the first 1,000 packets arrived", mean)
	}
}
