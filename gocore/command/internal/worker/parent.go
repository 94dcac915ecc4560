package worker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// longestCause keeps the start of a stack trace, and a page readable.
const longestCause = 2000

// head keeps the start of what is written to it.
type head struct{ text []byte }

func (h *head) Write(data []byte) (int, error) {
	h.text = append(h.text, data[:min(len(data), longestCause-len(h.text))]...)
	return len(data), nil
}

// process is a worker at work.
type process struct {
	command  *exec.Cmd
	orders   io.WriteCloser
	messages chan message
	output   head
}

func start(job study.Job) (*process, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	answers, theirEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = theirEnd.Close() }() // the worker has its own by then
	p := &process{command: exec.Command(program, Command), messages: make(chan message)}
	p.command.ExtraFiles, p.command.Stdout, p.command.Stderr = []*os.File{theirEnd}, &p.output, &p.output
	// A group of its own lets one signal end the worker with its simulator, and keeps Ctrl-C for the parent to handle.
	p.command.SysProcAttr, p.command.WaitDelay = &syscall.SysProcAttr{Setpgid: true}, grace
	if p.orders, err = p.command.StdinPipe(); err == nil {
		err = p.command.Start()
	}
	if err != nil {
		return nil, errors.Join(err, answers.Close())
	}
	go func() {
		defer close(p.messages)
		defer func() { _ = answers.Close() }() // it was only read
		order, err := msgpack.Marshal(job)
		if err == nil {
			_, err = p.orders.Write(order)
		}
		for decoder := msgpack.NewDecoder(answers); err == nil; {
			var m message
			if err = decoder.Decode(&m); err == nil {
				p.messages <- m
			}
		}
	}()
	return p, nil
}

// end leaves nothing of the worker, and returns how it ended.
func (p *process) end() error {
	kill := func() { _ = syscall.Kill(-p.command.Process.Pid, syscall.SIGKILL) } // the group may be gone
	_ = p.orders.Close()                                                         // so may the reader
	patience := time.AfterFunc(grace, kill)
	defer patience.Stop()
	for range p.messages {
	}
	kill()
	return p.command.Wait()
}

// run counts seconds instead of setting a deadline, so that a command which was suspended does not find its workers overdue.
func run(ctx context.Context, job study.Job, timeout time.Duration, advance func(share float64)) (*results.Run, error) {
	p, err := start(job)
	if err != nil {
		return nil, fmt.Errorf("its process did not start: %w", err)
	}
	step := min(timeout, time.Second)
	ticker := time.NewTicker(step)
	defer ticker.Stop()
	for now, silent := routing.Time(0), time.Duration(0); ; {
		select {
		case m, open := <-p.messages:
			switch {
			case !open:
				return nil, p.crash()
			case m.Run != nil:
				_ = p.end() // the result is whole
				return m.Run, nil
			case m.Error != "":
				_ = p.end() // it has said why
				return nil, errors.New(shortened(m.Error))
			case m.Now > now:
				now, silent = m.Now, 0
				advance(m.Share)
			}
		case <-ticker.C:
			// Working out the figures is ours, and ends, however long it takes.
			if silent += step; silent > timeout && now != routing.Never {
				_ = p.end() // it is killed
				return nil, fmt.Errorf("it hung: simulated time stood at %v for %v. If it is only slow, raise --timeout", now, timeout)
			}
		case <-ctx.Done():
			_ = p.end() // it is killed
			return nil, ctx.Err()
		}
	}
}

func (p *process) crash() error {
	ending := p.end()
	text := fmt.Sprintf("its process ended with %v", ending)
	if output := strings.TrimSpace(string(p.output.text)); output != "" {
		text += ": " + output
	} else if strings.Contains(text, "killed") {
		text += ", as happens when memory runs out"
	}
	return errors.New(shortened(text))
}

func shortened(text string) string {
	return strings.ToValidUTF8(text[:min(len(text), longestCause)], "")
}
