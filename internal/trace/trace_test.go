package trace

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/golang/protobuf/proto" //nolint:staticcheck // the older API, which many readers of traces still use, has to read them too

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/trace/tracepb"
)

var (
	fullEvent = routing.Event{
		Kind: routing.Heard, Cast: routing.Overheard, Result: routing.Congested, Peer: 4, Now: 5, Header: []byte("six"),
		Payload: routing.Payload{Handle: Handle(7, 8), Length: 9}, Energy: math.Inf(1), Position: routing.At(1, -2, 3),
		Destination: routing.Destination{Kind: routing.ToKey, Address: 10, Key: 11, Position: routing.At(0, 12), Age: 13, Radius: 14},
	}
	fullAnswer = []routing.Action{
		{Kind: routing.Send, To: routing.Everyone, Header: []byte("six"), Payload: fullEvent.Payload},
		{Kind: routing.Drop, Payload: fullEvent.Payload, Reason: "why"},
		{Kind: routing.WakeAt, At: -1},
	}
)

type echo struct{ routing.Core }

func (echo) Handle(ev *routing.Event, out *routing.Actions) {
	out.Send(routing.Everyone, ev.Header, ev.Payload)
	out.Drop(ev.Payload, "why")
	out.WakeAt(-1)
}

func record(t testing.TB, path string, events int) *Recorder {
	t.Helper()
	recorder, err := Record(path, echo{}, Life{Address: 3, Protocol: "echo"})
	if err != nil {
		t.Fatal(err)
	}
	for range events {
		recorder.Handle(&fullEvent, new(routing.Actions))
	}
	return recorder
}

func recorded(t testing.TB, events int) []byte {
	path := filepath.Join(t.TempDir(), "a.trace")
	err := record(t, path, events).Close()
	data, readErr := os.ReadFile(path)
	if err != nil || readErr != nil {
		t.Fatal(err, readErr)
	}
	return data
}

func count(data []byte) (records int, cut bool, err error) {
	reader, err := NewReader("it", bytes.NewReader(data))
	for err == nil {
		_, _, err = reader.Next()
		if errors.Is(err, io.EOF) {
			return records, reader.Cut, nil
		}
		if err == nil {
			records++
		}
	}
	return records, false, err
}

func TestATraceIsAMessageOfTheSchema(t *testing.T) {
	var got tracepb.Trace
	if err := proto.Unmarshal(recorded(t, 1), &got); err != nil || got.Format != "hopbridge trace" || got.Version != Version || len(got.Records) != 4 {
		t.Fatalf("got %v, and %v", &got, err)
	}
	want := &tracepb.Event{
		Life: 1, Kind: 4, Cast: 2, Result: 2, Peer: 4, Now: 5, Header: []byte("six"), Payload: 7<<32 + 8, PayloadLength: 9, Energy: math.Inf(1),
		Position: []float64{1, -2, 3}, DestinationKind: 1, DestinationAddress: 10, DestinationKey: 11, DestinationPosition: []float64{0, 12},
		DestinationAge: 13, DestinationRadius: 14,
	}
	if !proto.Equal(got.Records[1].GetEvent(), want) {
		t.Errorf("got %v", got.Records[1])
	}
	var event routing.Event
	packed, _ := proto.Marshal(want)
	if err := UnpackEvent(packed, &event); err != nil || !reflect.DeepEqual(event, fullEvent) {
		t.Errorf("got %+v, and %v", event, err)
	}
	packed, _ = proto.Marshal(got.Records[2].GetAnswer())
	if actions, err := UnpackAnswer(packed); err != nil || !reflect.DeepEqual(actions, fullAnswer) {
		t.Errorf("got %+v, and %v", actions, err)
	}
}

// A field that is added to the contract has to be added to the schema, and to the samples above.
func TestTheSchemaHasEveryField(t *testing.T) {
	for kind, want := range map[reflect.Type]int{
		reflect.TypeFor[routing.Event](): 10, reflect.TypeFor[routing.Destination](): 6, reflect.TypeFor[routing.Action](): 6, reflect.TypeFor[routing.Link](): 3,
	} {
		if kind.NumField() != want {
			t.Errorf("%v has %d fields, and a trace holds %d", kind, kind.NumField(), want)
		}
	}
}

func TestATraceThatWasNeverClosedHasEveryRecord(t *testing.T) {
	const events = 5000 // several windows
	path := filepath.Join(t.TempDir(), "a.trace")
	record(t, path, events)
	for _, wantCut := range []bool{true, false} {
		data, _ := os.ReadFile(path)
		if records, cut, err := count(data); records != 1+2*events || cut != wantCut || err != nil {
			t.Errorf("got %d records, cut %v, and %v", records, cut, err)
		}
		if err := Trim(path); err != nil {
			t.Fatal(err)
		}
	}
}

func TestATraceIsReadUpToAnyCutAndNoDamageGoesUnnoticed(t *testing.T) {
	whole, before := recorded(t, 3), 0
	for i := len(magic) + 1; i < len(whole); i++ {
		records, _, err := count(whole[:i])
		if err != nil || records < before || records > before+1 {
			t.Fatalf("cut at %d: %d records after %d, and %v", i, records, before, err)
		}
		before = records
		for bit := range 8 {
			flipped := bytes.Clone(whole)
			flipped[i] ^= 1 << bit
			if _, _, err := count(flipped); err == nil || !strings.Contains(err.Error(), "it is damaged near byte") {
				t.Errorf("bit %d of byte %d: %v", bit, i, err)
			}
		}
	}
	if before != 7 {
		t.Errorf("got %d records before the last", before)
	}
}

func TestOtherFilesAreRefusedAndKept(t *testing.T) {
	for content, want := range map[string]string{"": "is not a hopbridge trace", "x,y\n": "is not a hopbridge trace", magic + "\x02": "format 2, and this hopbridge reads up to 1"} {
		if _, _, err := count([]byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", content, err)
		}
	}
	path := filepath.Join(t.TempDir(), "thesis.tex")
	if err := os.WriteFile(path, []byte("years of work"), 0o644); err != nil {
		t.Fatal(err)
	}
	_, err := Record(path, echo{}, Life{})
	if kept, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), "is not a trace") || string(kept) != "years of work" {
		t.Errorf("got %v, and left %q", err, kept)
	}
}

func TestANodeThatRestartsContinuesItsTrace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.trace")
	err := errors.Join(record(t, path, 1).Close(), record(t, path, 1).Close())
	data, _ := os.ReadFile(path)
	if records, cut, readErr := count(data); records != 8 || cut || err != nil || readErr != nil {
		t.Errorf("got %d records, cut %v, %v and %v", records, cut, err, readErr)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(recorded(f, 2))
	f.Add(appendEvent(nil, 1, &fullEvent))
	f.Fuzz(func(t *testing.T, data []byte) {
		if records, _, _ := count(data); records > len(data) {
			t.Errorf("got %d records", records)
		}
		// A fuzzer cannot find a valid checksum, so the decoders also get the bytes directly.
		_, _ = UnpackBirth(data)
		_, _ = UnpackAnswer(data)
		var first, second routing.Event
		if UnpackEvent(data, &first) == nil {
			packed := appendEvent(nil, 1, &first)
			if err := UnpackEvent(packed, &second); err != nil || !bytes.Equal(packed, appendEvent(nil, 1, &second)) {
				t.Errorf("%+v came back as %+v, with %v", first, second, err)
			}
		}
	})
}
