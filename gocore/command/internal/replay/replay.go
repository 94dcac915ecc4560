// Package replay feeds a trace's events to new cores, with no simulator, and compares their
// answers with those that were recorded.
package replay

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
	"github.com/hopbridge/hopbridge/internal/trace"
)

// maxLiving bounds the number of cores, and so the memory that a trace's Birth records can take.
const maxLiving = 1 << 20

// Node is one core in a replay. A node that restarts becomes a new Node.
type Node struct {
	trace.Life
	Spec routing.Spec
	core routing.Core
	// step is the node's last step until the recorded answer has been read, and then nil.
	step *Step
}

// Step is an event with a core's answer.
type Step struct {
	// Number counts the trace's events from 1.
	Number  int
	Node    *Node
	Event   routing.Event
	Actions routing.Actions
	header  []byte
}

// Player replays one trace.
type Player struct {
	// Only, if set, chooses the nodes to replay. Cores share no state, so any subset works.
	Only func(routing.Address) bool
	// Until, unless it is zero, ends the replay at that time.
	Until routing.Time
	// PauseAt is the number of the event before which [Pause] is called.
	PauseAt int
	// Watch, if set, sees each step whose answer is as recorded. It must not keep the step, which is reused.
	Watch func(*Step)

	// Events counts the replayed events, Now is the time reached, and Nodes has the replayed nodes' addresses.
	Events int
	Now    routing.Time
	Nodes  map[routing.Address]bool
	// Cut says that the trace was not closed, and Unanswered is an event whose answer is not in the trace.
	Cut        bool
	Unanswered *Step

	reader *trace.Reader
	living map[uint64]*Node // nil for a node that Only leaves out
	// freedAtEnd has the nodes that were freed after the latest event. At the end of the
	// trace, these are the nodes that were running when the run ended.
	freedAtEnd []*Node
	specs      map[string]routing.Spec
	spare      []*Step
	answers    trace.AnswerPacker
	number     int
}

// Play returns a [*Difference] for the first answer that is not as recorded.
func (p *Player) Play(ctx context.Context, reader *trace.Reader) error {
	p.reader = reader
	p.living = map[uint64]*Node{}
	p.specs = map[string]routing.Spec{}
	p.Nodes = map[routing.Address]bool{}
	for records := 1; ; records++ {
		kind, content, err := reader.Next()
		if err == nil {
			err = p.apply(kind, content)
		}
		if err == nil && records%4096 == 0 {
			err = ctx.Err()
		}
		if errors.Is(err, io.EOF) {
			p.finish()
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (p *Player) finish() {
	p.Cut = p.reader.Cut
	for _, node := range p.living {
		if node != nil && node.step != nil && (p.Unanswered == nil || node.step.Number < p.Unanswered.Number) {
			p.Unanswered, p.Cut = node.step, true
		}
	}
}

func (p *Player) apply(kind trace.Kind, content []byte) error {
	if kind == trace.Birth {
		return p.begin(content)
	}
	if kind > trace.Death {
		return nil // a kind of record from a later release
	}
	life := trace.LifeOf(content)
	node, known := p.living[life]
	if kind == trace.Event {
		p.number++
		p.freedAtEnd = nil
	}
	switch {
	case !known:
		return p.reader.Damaged(errors.New("a record is about a node that is not running"))
	case kind == trace.Death:
		delete(p.living, life)
		if node != nil {
			p.freedAtEnd = append(p.freedAtEnd, node)
			p.Unanswered = cmp.Or(p.Unanswered, node.step)
		}
		return nil
	case node == nil:
		return nil
	case (kind == trace.Event) != (node.step == nil):
		return p.reader.Damaged(errors.New("events and answers do not alternate"))
	case kind == trace.Event:
		return p.feed(node, content)
	}
	return p.compare(node, content)
}

func (p *Player) begin(content []byte) error {
	life, err := trace.UnpackBirth(content)
	if err != nil {
		return p.reader.Damaged(err)
	}
	if len(p.living)+len(p.freedAtEnd) >= maxLiving {
		return fmt.Errorf("the trace has over %d nodes at once: record fewer", maxLiving)
	}
	p.living[life.Number] = nil
	if p.Only != nil && !p.Only(life.Address) {
		return nil
	}
	spec, known := p.specs[life.Protocol]
	if !known {
		spec, err = catalog.Parse(life.Protocol)
		if err != nil {
			return fmt.Errorf("%w. Replay the trace with the hopbridge that recorded it", err)
		}
		p.specs[life.Protocol] = spec
	}
	node := &Node{Life: life, Spec: spec}
	node.core, err = linklayer.NewCore(spec, life.Address, life.Seed, life.Link)
	if err != nil {
		return p.reader.Damaged(err)
	}
	p.living[life.Number] = node
	return nil
}

func (p *Player) feed(node *Node, content []byte) error {
	if len(p.spare) == 0 {
		p.spare = append(p.spare, new(Step))
	}
	step := p.spare[len(p.spare)-1]
	if err := trace.UnpackEvent(content, &step.Event); err != nil {
		return p.reader.Damaged(err)
	}
	if p.Until != 0 && step.Event.Now > p.Until {
		p.Now = p.Until
		return io.EOF
	}
	step.header = append(step.header[:0], step.Event.Header...)
	step.Number, step.Node, step.Event.Header = p.number, node, step.header
	node.step = step
	p.spare = p.spare[:len(p.spare)-1]
	p.Events++
	p.Now = step.Event.Now
	if step.Event.Kind == routing.Start {
		p.Nodes[node.Address] = true
	}
	if step.Number == p.PauseAt {
		Pause(step)
	}
	return step.run()
}

// Pause is a place for a debugger's breakpoint. The step's event goes to its core next.
//
//go:noinline
func Pause(*Step) {}

func (s *Step) run() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v\nThe core panicked: %v\n%s", s, cause, debug.Stack())
		}
	}()
	s.Actions.Reset()
	s.Node.core.Handle(&s.Event, &s.Actions)
	return nil
}

func (p *Player) compare(node *Node, content []byte) error {
	step := node.step
	if !bytes.Equal(content, p.answers.Pack(node.Number, step.Actions.List())) {
		// Another writer may have packed the same answer in another way.
		recorded, err := trace.UnpackAnswer(content)
		if err != nil {
			return p.reader.Damaged(err)
		}
		if !bytes.Equal(new(trace.AnswerPacker).Pack(node.Number, recorded), p.answers.Pack(node.Number, step.Actions.List())) {
			return &Difference{step, recorded}
		}
	}
	if p.Watch != nil {
		p.Watch(step)
	}
	node.step = nil
	p.spare = append(p.spare, step)
	return nil
}
