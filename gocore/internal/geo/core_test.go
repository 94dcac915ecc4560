package geo

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/internal/neighbor"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// toNode3 is a Forwarder that sends every packet to node 3.
type toNode3 struct{}

func (toNode3) Read(*wire.Reader, uint8)                               {}
func (toNode3) Write(*wire.Writer, uint8)                              {}
func (toNode3) Next(*Hop) (routing.Address, routing.Reason)            { return 3, "" }
func (toNode3) DecodedHeader() any                                     { return nil }
func (toNode3) Expire(routing.Time)                                    {}
func (toNode3) Tables(*neighbor.Node, *neighbor.Table) []routing.Table { return nil }

// testNode is node 1, at (7, 7), with the test as its host.
type testNode struct {
	routing.Core
	wake    routing.Time
	beacons int
}

func startNode(t *testing.T, settings ...string) *testNode {
	return startNodeOn(t, routing.Link{Promiscuous: true}, settings...)
}

func startNodeOn(t *testing.T, link routing.Link, settings ...string) *testNode {
	spec := geotest.Spec(t, routing.Protocol{Options: Options()}, settings...)
	n := &testNode{Core: New(routing.Config{Address: 1, Options: spec.Options, Link: link}, 2, toNode3{})}
	n.handle(routing.Event{Kind: routing.Start})
	return n
}

func (n *testNode) runUntil(now routing.Time) {
	for n.wake <= now {
		n.handle(routing.Event{Kind: routing.Wake, Now: n.wake})
	}
}

func (n *testNode) handle(ev routing.Event) []routing.Action {
	var out routing.Actions
	ev.Position = routing.At(7, 7)
	n.Handle(&ev, &out)
	for _, action := range out.List() {
		if action.Kind == routing.WakeAt {
			n.wake = action.At
		} else if action.To == routing.Everyone {
			n.beacons++
		}
	}
	return out.List()
}

func (n *testNode) neighbors() [][]string { return n.Tables()[0].Rows }

var payload = routing.Payload{Handle: 1, Length: 50}

func dataFrom2(hops uint16) []byte {
	return pack(Header{Kind: Data, Sender: point(1, 2), Hops: hops, Destination: 9, Target: point(50, 50)})
}

func TestNeighbourLastsForTheTimeout(t *testing.T) {
	for timeout, settings := range map[routing.Time][]string{4500 * time.Millisecond: nil, 3 * time.Second: {"hello=2", "misses=1"}} {
		n := startNode(t, settings...)
		n.handle(routing.Event{Kind: routing.Heard, Peer: 2, Cast: routing.Broadcast, Header: pack(Header{Kind: Beacon})})
		n.runUntil(timeout - 1)
		before := len(n.neighbors())
		n.runUntil(timeout)
		if before != 1 || len(n.neighbors()) != 0 {
			t.Errorf("%v: %d neighbours just before %v, and %d then", settings, before, timeout, len(n.neighbors()))
		}
	}
}

func TestPositionIsLearnedFromOverheardData(t *testing.T) {
	n := startNode(t)
	actions := n.handle(routing.Event{Kind: routing.Heard, Peer: 2, Cast: routing.Overheard, Header: dataFrom2(1), Payload: payload})
	if len(actions) != 1 || actions[0].Kind != routing.Discard {
		t.Errorf("the node answered with %v", actions)
	}
	if rows := n.neighbors(); len(rows) != 1 || !slices.Equal(rows[0], []string{"2", "(1, 2)", "0s"}) {
		t.Errorf("its neighbours are %v", rows)
	}
}

func TestDataReplacesBeacons(t *testing.T) {
	const seconds = 1000
	for _, c := range []struct {
		name        string
		setting     string
		promiscuous bool
		result      routing.Result
		every       routing.Time
		perSecond   float64
	}{
		{"a busy node", "overhear=true", true, routing.Acknowledged, 100 * time.Millisecond, 0},
		{"half the intervals end before the next packet", "overhear=true", true, routing.Acknowledged, time.Second, 0.5},
		{"the data never left", "overhear=true", true, routing.Congested, 100 * time.Millisecond, 1},
		{"the link is not promiscuous", "overhear=true", false, routing.Acknowledged, 100 * time.Millisecond, 1},
		{"overhearing is off", "overhear=false", true, routing.Acknowledged, 100 * time.Millisecond, 1},
	} {
		n := startNodeOn(t, routing.Link{Promiscuous: c.promiscuous}, c.setting)
		for now := routing.Time(0); now < seconds*time.Second; now += c.every {
			n.runUntil(now)
			n.handle(routing.Event{Kind: routing.Transmitted, Now: now, Peer: 3, Result: c.result, Header: dataFrom2(1)})
		}
		if got := float64(n.beacons) / seconds; math.Abs(got-c.perSecond) > 0.05 {
			t.Errorf("%s: %v beacons a second, want %v", c.name, got, c.perSecond)
		}
	}
}

func TestRelayCountsTheHopAndGivesItsOwnPosition(t *testing.T) {
	actions := startNode(t).handle(routing.Event{Kind: routing.Heard, Peer: 2, Header: dataFrom2(HopLimit - 1), Payload: payload})
	want := pack(Header{Kind: Data, Sender: point(7, 7), Hops: HopLimit, Destination: 9, Target: point(50, 50)})
	if len(actions) != 1 || !slices.Equal(actions[0].Header, want) {
		t.Errorf("the node answered with %v, want the header %v", actions, want)
	}
}

func TestDrops(t *testing.T) {
	heard := func(peer routing.Address, cast routing.Cast, header []byte, p routing.Payload) routing.Event {
		return routing.Event{Kind: routing.Heard, Peer: peer, Cast: cast, Header: header, Payload: p}
	}
	beacon, none := pack(Header{Kind: Beacon}), routing.Payload{}
	for _, c := range []struct {
		name   string
		event  routing.Event
		reason routing.Reason
	}{
		{"the last hop is used up", heard(2, routing.Unicast, dataFrom2(HopLimit), payload), routing.HopLimit},
		{"the destination's position is unknown", routing.Event{Kind: routing.Originate, Destination: routing.Destination{Address: 9}, Payload: payload}, routing.NoRoute},
		{"data without a payload", heard(2, routing.Unicast, dataFrom2(1), none), routing.Malformed},
		{"broadcast data", heard(2, routing.Broadcast, dataFrom2(1), payload), routing.Malformed},
		{"a byte too many", heard(2, routing.Unicast, append(dataFrom2(1), 0), payload), routing.Malformed},
		{"a beacon with a payload", heard(2, routing.Broadcast, beacon, payload), routing.Malformed},
		{"a unicast beacon", heard(2, routing.Unicast, beacon, none), routing.Malformed},
		{"a beacon from this node", heard(1, routing.Broadcast, beacon, none), routing.Malformed},
		{"a beacon from no node", heard(routing.Nobody, routing.Broadcast, beacon, none), routing.Malformed},
	} {
		n := startNode(t)
		if actions := n.handle(c.event); len(actions) != 1 || actions[0].Reason != c.reason {
			t.Errorf("%s: the node answered with %v, want a drop as %s", c.name, actions, c.reason)
		}
		if c.reason == routing.Malformed && len(n.neighbors()) != 0 {
			t.Errorf("%s: the node learned %v", c.name, n.neighbors())
		}
	}
}
