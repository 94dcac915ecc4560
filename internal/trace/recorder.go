package trace

import (
	"cmp"
	"fmt"

	"google.golang.org/protobuf/proto"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/trace/tracepb"
	"github.com/hopbridge/hopbridge/internal/version"
)

// Recorder wraps a core, and writes the core's events and answers to a trace.
type Recorder struct {
	routing.Core
	file    *file
	life    uint64
	event   []byte
	answers AnswerPacker
	err     error
}

// Record starts to record a core that has had no event yet. All cores that one process records
// to one path share a trace. That trace replaces an older trace, but never another kind of file.
func Record(path string, core routing.Core, life Life) (*Recorder, error) {
	f, err := fileAt(path)
	if err != nil {
		return nil, unwritable(path, err)
	}
	f.Lock()
	defer f.Unlock()
	if f.open == nil {
		if err := f.begin(); err != nil {
			return nil, unwritable(path, err)
		}
	}
	f.lives++
	f.living++
	life.Number, life.Release = f.lives, version.Number
	r := &Recorder{Core: core, file: f, life: life.Number}
	r.writeMessage(Birth, life.message())
	return r, nil
}

func unwritable(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot record to %s (%w): choose another file", path, err)
}

// Handle implements [routing.Core].
func (r *Recorder) Handle(ev *routing.Event, out *routing.Actions) {
	r.event = appendEvent(r.event[:0], r.life, ev)
	r.write(Event, r.event)
	r.Core.Handle(ev, out)
	r.write(Answer, r.answers.Pack(r.life, out.List()))
}

func (r *Recorder) write(kind Kind, content []byte) {
	r.file.Lock()
	r.file.write(kind, content)
	r.err = r.file.err
	r.file.Unlock()
}

func (r *Recorder) writeMessage(kind Kind, message proto.Message) {
	content, err := proto.Marshal(message)
	r.file.err = cmp.Or(r.file.err, err)
	r.file.write(kind, content)
}

// Err returns an error if an event so far could not be written.
func (r *Recorder) Err() error { return unwritable(r.file.path, r.err) }

// Close ends the recording of this core. The last Recorder of a trace closes the file.
func (r *Recorder) Close() error {
	f := r.file
	f.Lock()
	defer f.Unlock()
	r.writeMessage(Death, &tracepb.Death{Life: r.life})
	f.living--
	if f.living > 0 {
		return unwritable(f.path, f.err)
	}
	return unwritable(f.path, f.end())
}
