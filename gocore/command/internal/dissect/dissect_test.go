package dissect

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
)

var plainLink = linklayer.Link{Link: routing.Link{MaxFrame: 2296, FrameTime: time.Millisecond}, Acknowledged: true}

// variants returns each protocol with its defaults, and with one option changed at a time.
func variants() (specs []routing.Spec) {
	for _, protocol := range catalog.All() {
		settings := [][]string{nil}
		for _, option := range protocol.Options {
			for _, choice := range option.Choices {
				if choice != option.Default {
					settings = append(settings, []string{option.Name + "=" + choice})
				}
			}
			if option.Name == "radius" {
				settings = append(settings, []string{"radius=70"})
			}
		}
		for _, setting := range settings {
			if spec, err := protocol.With(setting...); err == nil {
				specs = append(specs, spec)
			}
		}
	}
	return specs
}

// headersOf runs a protocol on a ring round a void, where a node fails, and calls see with each header sent.
func headersOf(t testing.TB, spec routing.Spec, see func(header []byte)) {
	var ring []routing.Position
	for _, at := range [][2]float64{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}, {3, 2}, {3, 3}, {2, 3}, {1, 3}, {0, 3}, {0, 2}, {0, 1}} {
		ring = append(ring, routing.At(40*at[0], 40*at[1]))
	}
	network, err := ideal.New(ideal.Config{Protocol: spec, World: ideal.UnitDisk(ring, 50), Observe: func(_ int, _ *routing.Event, actions []routing.Action) {
		for _, action := range actions {
			if action.Kind == routing.Send || action.Kind == routing.SendCopy {
				see(action.Header)
			}
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	network.StartAll()
	for range 2 {
		_ = network.Run(25 * time.Second) // the last Run returns any error
		for from := 2; from < len(ring); from++ {
			network.SendTo(from, 0, 20)
		}
		network.Fail(1)
	}
	if err := network.Run(5 * time.Second); err != nil {
		t.Fatal(err)
	}
}

func TestEveryHeaderIsShownByDeclaredFields(t *testing.T) {
	declared, err := Declared(catalog.All())
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range variants() {
		shown := map[string]bool{}
		headersOf(t, spec, func(header []byte) {
			message, fields := Header(spec, plainLink, header)
			if message == Malformed || message == "frame" {
				t.Fatalf("%v shows %x as %s", spec, header, message)
			}
			for _, field := range fields {
				shown[field.Name] = true
			}
		})
		for name := range shown {
			if !slices.ContainsFunc(declared, func(f Field) bool { return f.Name == name }) {
				t.Errorf("%v shows %s, which is not declared to Wireshark", spec, name)
			}
		}
		if len(shown) < 3 {
			t.Errorf("%v shows only %v", spec, slices.Collect(maps.Keys(shown)))
		}
	}
}

func TestServe(t *testing.T) {
	var out strings.Builder
	err := Serve(strings.NewReader("vrr\tunacknowledged\t020009"+"0200000007"+"0003\nvrr\tfragments\tc10005\nvrr\t\t02\nnone\n"), &out)
	_, answers, _ := strings.Cut(out.String(), "\n\n")
	want := "data\nlink.ack.sequence\t9\nvrr.kind\t2\nvrr.destination\t7\nvrr.trail.hops\t3\n\n" +
		"fragment\nlink.fragment.index\t1\nlink.fragment.last\ttrue\nlink.fragment.message\t5\n\nmalformed\n\nunknown protocol"
	if err != nil || !strings.HasPrefix(answers, want) {
		t.Errorf("got %v, and:\n%s", err, answers)
	}
}

// FuzzHeaders gives any bytes to every decoder: Wireshark's, and that of a running core on each kind of link.
func FuzzHeaders(f *testing.F) {
	specs := variants()
	for i, spec := range specs {
		seen := map[string]bool{}
		headersOf(f, spec, func(header []byte) {
			if message, _ := Header(spec, plainLink, header); !seen[message] {
				seen[message] = true
				f.Add(uint8(i), uint8(len(seen)), slices.Clone(header))
			}
		})
	}
	line := ideal.UnitDisk([]routing.Position{routing.At(0, 0), routing.At(40, 0), routing.At(80, 0)}, 50)
	f.Fuzz(func(t *testing.T, protocol, how uint8, header []byte) {
		config := ideal.Config{Protocol: specs[int(protocol)%len(specs)], World: line, NoAcknowledgements: how&16 != 0}
		if how&32 != 0 {
			config.MaxFrame, config.MaxMessage = 100, 2400
		}
		header = header[:min(len(header), 2000)]
		Line(config.Protocol, linklayer.Link{Acknowledged: !config.NoAcknowledgements, MaxMessage: config.MaxMessage}, header)
		network, err := ideal.New(config)
		if err != nil {
			t.Fatal(err)
		}
		network.StartAll()
		_ = network.Run(8 * time.Second) // the last Run returns any error
		network.Inject(1, ideal.AddressOf(0), routing.Cast(how&1), header, int(how&2)*10)
		if err := network.Run(3 * time.Second); err != nil {
			t.Error(err)
		}
	})
}
