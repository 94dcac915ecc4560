package dcbm

import (
	"math"
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/internal/geo/geotest"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestMain(m *testing.M) { os.Exit(geotest.Seeded(m, 40)) }

// circlingWorld is a world in which each node moves on its own circle until stopsAt.
type circlingWorld struct {
	centres  [][2]float64
	turn     []float64 // radians a second
	stopsAt  routing.Time
	adjacent []int
}

func newCirclingWorld(random *rand.Rand, nodes int, speed float64, stopsAt routing.Time) *circlingWorld {
	w, side := &circlingWorld{stopsAt: stopsAt}, 0.6*math.Sqrt(float64(nodes))
	for range nodes {
		w.centres = append(w.centres, [2]float64{side * random.Float64(), side * random.Float64()})
		w.turn = append(w.turn, speed*(2*random.Float64()-1))
	}
	return w
}

func (w *circlingWorld) Size() int { return len(w.centres) }

func (w *circlingWorld) Position(node int, at routing.Time) routing.Position {
	y, x := math.Sincos(w.turn[node] * min(at, w.stopsAt).Seconds())
	return routing.At(w.centres[node][0]+x/2, w.centres[node][1]+y/2)
}

func (w *circlingWorld) Neighbors(node int, at routing.Time) []int {
	here := w.Position(node, at)
	w.adjacent = w.adjacent[:0]
	for other := range w.centres {
		if other != node && here.Distance(w.Position(other, at)) <= 1 {
			w.adjacent = append(w.adjacent, other)
		}
	}
	return w.adjacent
}

// ladder returns a grid in which each node hears the nodes around it. The sink is at one end.
func ladder(length, rows int) *ideal.Graph {
	var positions []routing.Position
	for i := range length * rows {
		positions = append(positions, routing.At(float64(i/rows), float64(i%rows)))
	}
	return ideal.UnitDisk(positions, 1.5)
}

type network struct {
	*ideal.Network
	t geotest.T
}

func start(t geotest.T, config ideal.Config, options ...string) network {
	config.Protocol = geotest.Spec(t, Protocol(), options...)
	net, err := ideal.New(config)
	if err != nil {
		t.Fatal(err)
	}
	net.StartAll()
	return network{net, t}
}

func (net network) run(duration time.Duration) { geotest.Run(net.t, net.Network, duration) }

func (net network) node(i int) *node {
	n, _ := net.Core(i).(*node)
	return n
}

// sendPackets makes each source send one packet a second, and returns how many packets arrived.
func (net network) sendPackets(seconds int, sources ...int) (delivered int) {
	var packets []*ideal.Packet
	for range seconds {
		for _, source := range sources {
			packets = append(packets, net.SendTo(source, 0, 20))
		}
		net.run(time.Second)
	}
	for _, p := range packets {
		if p.Delivered {
			delivered++
		}
	}
	return delivered
}

// sensor is a single core, with the address 9. The test acts as its neighbours.
type sensor struct {
	*node
	now  routing.Time
	sent []message
}

func newSensor(t *testing.T, options ...string) *sensor {
	link := routing.Link{MaxFrame: 200, FrameTime: time.Millisecond, Promiscuous: true}
	s := &sensor{node: newNode(routing.Config{Address: 9, Options: geotest.Spec(t, Protocol(), options...).OptionsOn(link), Link: link})}
	s.handle(routing.Event{Kind: routing.Start, Destination: routing.Destination{Address: 1}})
	return s
}

func (s *sensor) handle(ev routing.Event) {
	var out routing.Actions
	ev.Now, ev.Energy = s.now, math.Inf(1)
	s.Handle(&ev, &out)
	for _, action := range out.List() {
		if m := (message{}); m.unpack(action.Header) {
			s.sent = append(s.sent, m)
		}
	}
}

func (s *sensor) hears(from routing.Address, cast routing.Cast, m message) {
	m.pack(&s.header)
	ev := routing.Event{Kind: routing.Heard, Peer: from, Cast: cast, Header: append([]byte(nil), s.header.Bytes()...)}
	if m.kind == kindData {
		ev.Payload = routing.Payload{Handle: 1, Length: 20}
	}
	s.handle(ev)
}

func (s *sensor) waits(duration time.Duration) {
	end := s.now + duration
	for s.wake <= end {
		s.now = max(s.now, s.wake)
		s.handle(routing.Event{Kind: routing.Wake})
	}
	s.now = end
}

func msg1(c cycle, d distance) message {
	return message{kind: kindMSG1, cycle: c, distance: d, gamma: 0.05}
}
func msg2(c cycle, d distance) message { return message{kind: kindMSG2, cycle: c, distance: d} }
