package conformance

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// sample is a frame that a core really heard.
type sample struct {
	node   int
	from   routing.Address
	cast   routing.Cast
	header []byte
	length int
}

// injector is a converged network, with samples of each kind and length of frame that the
// protocol sends under churn. The checks corrupt the samples, and inject them into the network.
type injector struct {
	network *ideal.Network
	size    int
	samples []sample
	// answer is what a core did with the latest event.
	answer []routing.Action
}

func newInjector(spec routing.Spec) (*injector, error) {
	in := &injector{}
	type shape struct{ first, length int }
	seen := map[shape]int{}
	config := lossyLinks(spec, 0)
	config.Observe = func(node int, ev *routing.Event, _ []routing.Action) {
		if ev.Kind != routing.Heard || len(ev.Header) == 0 {
			return
		}
		if s := (shape{int(ev.Header[0]), len(ev.Header)}); seen[s] < 2 && len(in.samples) < 300 {
			seen[s]++
			in.samples = append(in.samples, sample{node, ev.Peer, ev.Cast, slices.Clone(ev.Header), ev.Payload.Length})
		}
	}
	if _, _, err := churn(config); err != nil {
		return nil, err
	}
	if len(in.samples) == 0 {
		return nil, fmt.Errorf("%v sent no frame", spec)
	}
	world := randomDisk(0, 25, 8)
	in.size = world.Size()
	var err error
	in.network, err = converge(ideal.Config{Protocol: spec, World: world,
		Observe: func(_ int, _ *routing.Event, actions []routing.Action) { in.answer = actions }})
	return in, err
}

func (in *injector) inject(s sample) *ideal.Packet {
	return in.network.Inject(s.node, s.from, s.cast, s.header, s.length)
}

// rejected reports whether the latest frame was rejected as malformed, with no other action than WakeAt.
func (in *injector) rejected() bool {
	counted := false
	for _, action := range in.answer {
		switch {
		case action.Kind == routing.Drop && action.Reason == routing.Malformed:
			counted = true
		case action.Kind != routing.WakeAt:
			return false
		}
	}
	return counted
}

func checkTruncatedFrames(spec routing.Spec) error {
	in, err := newInjector(spec)
	if err != nil {
		return err
	}
	for _, whole := range in.samples {
		before := in.network.Core(whole.node).Tables()
		for length := range len(whole.header) {
			cut := whole
			cut.header = whole.header[:length:length]
			in.inject(cut)
			if err := in.network.Run(0); err != nil {
				return err
			}
			if !in.rejected() {
				return fmt.Errorf("the first %d bytes of the header %x were not rejected", length, whole.header)
			}
		}
		if !reflect.DeepEqual(before, in.network.Core(whole.node).Tables()) {
			return fmt.Errorf("a part of the header %x changed the tables", whole.header)
		}
	}
	return nil
}

func checkRandomFrames(spec routing.Spec) error {
	in, err := newInjector(spec)
	if err != nil {
		return err
	}
	const frames = 5000
	random, accepted := seeded(0), 0
	for i := range frames {
		s := in.samples[i%len(in.samples)]
		s.header = make([]byte, random.IntN(80))
		for j := range s.header {
			s.header[j] = byte(random.Uint32())
		}
		in.inject(s)
		if !in.rejected() {
			accepted++
		}
	}
	// Random bytes are sometimes a well-formed frame, so 1% may be accepted.
	if err := in.network.Run(0); err != nil || accepted <= frames/100 {
		return err
	}
	return fmt.Errorf("%d of %d random headers were not rejected", accepted, frames)
}

// checkCorruptedFrames replays frames that are nearly right. Many are still
// well formed, so the check asks only that no core breaks the contract and that all packets end.
func checkCorruptedFrames(spec routing.Spec) error {
	in, err := newInjector(spec)
	if err != nil {
		return err
	}
	random := seeded(0)
	var packets []*ideal.Packet
	for i := range 4000 {
		s := in.samples[i%len(in.samples)]
		s.header = slices.Clone(s.header)
		at := random.IntN(len(s.header))
		switch random.IntN(6) {
		case 0:
			s.length = packetBytes - min(s.length, packetBytes)
		case 1:
			s.node, s.cast = random.IntN(in.size), routing.Cast(random.IntN(2))
		case 2:
			s.header[at] = 0xff * byte(random.IntN(2))
		default:
			s.header[at] ^= 1 << random.IntN(8)
		}
		if packet := in.inject(s); packet != nil {
			packets = append(packets, packet)
		}
		if err := in.network.Run(5 * time.Millisecond); err != nil {
			return fmt.Errorf("after the header %x: %w", s.header, err)
		}
	}
	if err := in.network.Run(convergenceTime); err != nil {
		return err
	}
	if i := slices.IndexFunc(packets, (*ideal.Packet).UnderWay); i >= 0 {
		return fmt.Errorf("the payload of a corrupted frame, heard at %v, never ended", packets[i].Sent)
	}
	return nil
}
