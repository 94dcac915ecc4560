package vrr

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

type packable interface {
	pack(*wire.Writer)
	unpack([]byte) bool
}

func packed(p packable) []byte {
	var w wire.Writer
	p.pack(&w)
	return w.Bytes()
}

type set = []routing.Address

// The sizes are those in the manual.
func TestRoundTrips(t *testing.T) {
	vset := set{2, 3, 5, 8}
	tests := []struct {
		sent packable
		size int
	}{
		{&data{kind: kindDataToNode, destination: 7, trail: loopGuard{hops: 15, turnedBack: true}}, 7},
		{&data{kind: kindDataToKey, trail: loopGuard{hops: maxHops, landmark: 4}}, maxDataHeader},
		{&message{kind: kindSetupReq, source: 1, destination: 1, proxy: 9, vset: vset}, 32},
		{&message{kind: kindSetupFail, source: 1, destination: 6, proxy: 9, trail: loopGuard{hops: 16, landmark: 4}, vset: vset}, 36},
		{&message{kind: kindSetup, source: 1, destination: 6, pathID: 300, proxy: 9, prev: 4, vset: vset}, 36},
		{&message{kind: kindTeardown, source: 1, pathID: 300}, 8},
		{&message{kind: kindTeardown, source: 1, pathID: 300, vset: vset}, 24},
		{&message{kind: kindRepair, source: 1, destination: 6, pathID: 300, rejoin: 7, bypassed: 9}, 19},
		{&message{kind: kindRepaired, source: 1, pathID: 300, prev: 4}, 11},
		{&hello{leaving: true, sequence: 5, last: routing.Everyone}, helloBaseSize},
		{&hello{
			active: true, first: 2, last: 9, representatives: []update{{1, 2, 3}, {4, 5, 6}},
			linkedActive: set{2, 4}, linkedInactive: set{3}, pending: set{9}, echoes: []uint16{77},
		}, helloBaseSize + helloSpanSize + 2*updateSize + 4*linkedEntrySize + echoSize},
	}
	for _, test := range tests {
		header := packed(test.sent)
		got := reflect.New(reflect.TypeOf(test.sent).Elem()).Interface().(packable)
		if len(header) != test.size || !got.unpack(header) || !reflect.DeepEqual(got, test.sent) {
			t.Errorf("%#v came back as %#v, from %d bytes; want %d", test.sent, got, len(header), test.size)
		}
		for length := range header {
			if got.unpack(header[:length]) {
				t.Errorf("the first %d bytes of %x were accepted", length, header)
			}
		}
		if got.unpack(append(header, 0)) {
			t.Errorf("%x was accepted with a byte too many", header)
		}
	}
}

func TestMalformedFramesAreRejectedAndChangeNothing(t *testing.T) {
	heard := func(cast routing.Cast, p packable) routing.Event {
		return routing.Event{Kind: routing.Heard, Peer: 2, Cast: cast, Header: packed(p)}
	}
	withPayload := heard(routing.Unicast, &message{kind: kindTeardown, source: 2})
	withPayload.Payload = routing.Payload{Handle: 1, Length: 10}
	fromSelf := heard(routing.Broadcast, &hello{last: routing.Everyone})
	fromSelf.Peer = 1
	tests := map[string]routing.Event{
		"an unknown kind":          heard(routing.Unicast, &message{kind: kindRepaired + 1, source: 2}),
		"a path to its own source": heard(routing.Unicast, &message{kind: kindSetup, source: 2, destination: 2, proxy: 2}),
		"a vset with a repeat":     heard(routing.Unicast, &message{kind: kindTeardown, source: 2, vset: set{3, 3}}),
		"a broadcast teardown":     heard(routing.Broadcast, &message{kind: kindTeardown, source: 2}),
		"data without a payload":   heard(routing.Unicast, &data{kind: kindDataToKey}),
		"a unicast hello":          heard(routing.Unicast, &hello{last: routing.Everyone}),
		"a span that is backwards": heard(routing.Broadcast, &hello{first: 9, last: 3}),
		"a node outside the span":  heard(routing.Broadcast, &hello{first: 3, last: 9, linkedActive: set{10}}),
		"three representatives":    heard(routing.Broadcast, &hello{representatives: []update{{3, 0, 0}, {4, 0, 0}, {5, 0, 0}}}),
		"a teardown with payload":  withPayload,
		"our own hello":            fromSelf,
	}
	net := convergedLine(t, 3)
	n := net.node(0)
	before := fmt.Sprint(n.Tables())
	for name, ev := range tests {
		var out routing.Actions
		ev.Now = net.Now()
		n.Handle(&ev, &out)
		if got := out.List(); len(got) != 1 || got[0].Reason != routing.Malformed || fmt.Sprint(n.Tables()) != before {
			t.Errorf("%s: the answer is %+v, and the tables are\n%v", name, got, n.Tables())
		}
	}
}

func TestLoopGuardEndsEveryLoop(t *testing.T) {
	for _, test := range []struct{ leadIn, loop, within int }{{0, 2, 18}, {3, 5, 21}, {40, 3, 67}, {10, 100, 228}} {
		var guard loopGuard
		for hop := 1; ; hop++ {
			at := hop
			if hop > test.leadIn {
				at = test.leadIn + 1 + (hop-test.leadIn-1)%test.loop
			}
			if reason := guard.arrive(routing.Address(at)); reason != "" || hop > test.within {
				if reason != looped || hop <= test.leadIn+test.loop {
					t.Errorf("%+v: hop %d ends with %q", test, hop, reason)
				}
				break
			}
		}
	}
}

func TestLoopGuardAllowsALongRoute(t *testing.T) {
	var guard loopGuard
	hops := 0
	for guard.arrive(routing.Address(hops+1)) == "" {
		hops++
	}
	if hops != 32767 {
		t.Errorf("a route may have %d hops, want 32767", hops)
	}
}
