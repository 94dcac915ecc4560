package weave

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/conformance"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/gauge"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func describe(header []byte) string {
	var p packet
	if !p.read(header, settings{trace: maxTrace, checkpoints: true}) && !p.read(header, settings{maxTrace, true, true}) {
		return "malformed"
	}
	text := [...]string{following: "following", greedy: "greedy", exploring: "exploring", reverse: "reverse", faceRouting: "walking"}[p.mode]
	switch p.stage {
	case toCheckpoint:
		text += fmt.Sprintf(", to checkpoint %v of waypoint %v", p.checkpoint.at, p.waypoint.at)
	case toWaypoint:
		text += fmt.Sprintf(", to waypoint %v", p.waypoint.at)
	}
	if p.route.len() > 0 {
		text += fmt.Sprintf(", then by %v", p.route[:p.route.len()])
	}
	return text
}

func TestScripts(t *testing.T) { geotest.RunScripts(t, Protocol(), describe) }

func TestConformanceWithOtherOptions(t *testing.T) {
	for _, options := range []string{"fallback=face", "trace=5:checkpoints=false:waypoints=8"} {
		t.Run(options, func(t *testing.T) { conformance.Run(t, geotest.Spec(t, Protocol(), strings.Split(options, ":")...)) })
	}
}

// Cores that know only their neighbours replay another network's data, so they learn,
// explore and backtrack while allocations are counted.
func TestForwardingDoesNotAllocate(t *testing.T) {
	type heard struct {
		node  int
		event routing.Event
	}
	var frames []heard
	config := ideal.Config{Protocol: geotest.Spec(t, Protocol()), World: ideal.UnitDisk(uniformTopology(1, 300, 6, 2), radioRange)}
	fresh := geotest.Settle(t, config)
	config.Observe = func(node int, ev *routing.Event, _ []routing.Action) {
		if ev.Payload.Present() {
			frames = append(frames, heard{node, *ev})
			frames[len(frames)-1].event.Header = slices.Clone(ev.Header)
		}
	}
	(&trial{geotest.Settle(t, config), t, config.World.(*ideal.Graph), seeded(1)}).send(1000)
	var out routing.Actions
	out.Send(1, make([]byte, headerCapacity), routing.Payload{})
	// AllocsPerRun does not count its first call.
	batches := [][]heard{nil, frames}
	allocations := testing.AllocsPerRun(1, func() {
		for i := range batches[0] {
			out.Reset()
			fresh.Core(batches[0][i].node).Handle(&batches[0][i].event, &out)
		}
		batches = batches[1:]
	})
	if allocations != 0 || len(frames) < 10_000 {
		t.Errorf("%d frames took %v allocations", len(frames), allocations)
	}
}

func TestFaceRoutingDoesNotAllocate(t *testing.T) {
	walks := func(header []byte) bool { return mode(header[0]>>modeShift) == faceRouting }
	geotest.NewRelay(t, geotest.Spec(t, Protocol(), "fallback=face"), true, walks).CheckAllocations(t)
}

func BenchmarkForward(b *testing.B) {
	geotest.NewRelay(b, geotest.Spec(b, Protocol()), false, func([]byte) bool { return true }).Benchmark(b)
}

func (tr *trial) gauge(name string) float64 {
	var view gauge.View
	for node := range tr.world.Size() {
		view.Cores = append(view.Cores, tr.Core(node))
	}
	gauges := view.Cores[0].(gauge.Source).Gauges()
	return gauges[slices.IndexFunc(gauges, func(g gauge.Gauge) bool { return g.Name == name })].Read(view)
}

func TestGauges(t *testing.T) {
	for _, c := range []struct {
		option string
		z      float64
		bytes  float64
	}{{"trace=3", 0, 17}, {"trace=5", 0, 19}, {"checkpoints=false", 0, 11}, {"trace=3", 8, 21}} {
		tr := newTrial(t, ideal.UnitDisk([]routing.Position{routing.At(0, 0, c.z), routing.At(40, 0, c.z)}, radioRange), c.option)
		tr.send(1)
		if tr.gauge("waypoints") != 0.5 || tr.gauge("table_bytes") != c.bytes/2 {
			t.Errorf("%+v: one entry in two nodes gives %v waypoints and %v bytes", c, tr.gauge("waypoints"), tr.gauge("table_bytes"))
		}
	}
}

func TestAFullTableKeepsTheClosestNeighboursWithDistinctIdentifiers(t *testing.T) {
	n := isolatedNode(t)
	for i := 400; i > 0; i-- {
		// All of these addresses prefer the same identifier.
		n.hearHello(routing.Address(2+i*maxLinks), &point{float32(i), 0})
	}
	ids := map[hopID]bool{noHop: true}
	for _, l := range n.links {
		if ids[l.id] || l.at[0] > maxLinks {
			t.Errorf("the table has %+v", l)
		}
		ids[l.id] = true
	}
	if len(n.links) != maxLinks {
		t.Errorf("the table has %d neighbours", len(n.links))
	}
}

// isolatedNode returns a node at the origin that has no neighbours.
func isolatedNode(t *testing.T, settings ...string) *node {
	return newNode(routing.Config{Address: 1, Options: geotest.Spec(t, Protocol(), settings...).Options}).(*node)
}
