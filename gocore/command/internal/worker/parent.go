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

// maxCauseBytes is enough for the start of a stack trace, and short enough to keep a report readable.
const maxCauseBytes = 2000

// headBuffer keeps the first maxCauseBytes that are written to it.
type headBuffer struct{ text []byte }

func (h *headBuffer) Write(data []byte) (int, error) {
	h.text = append(h.text, data[:min(len(data), maxCauseBytes-len(h.text))]...)
	return len(data), nil
}

// process is a running worker.
type process struct {
	command  *exec.Cmd
	stdin    io.WriteCloser
	messages chan message
	output   headBuffer
}

func start(job study.Job) (*process, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	replies, workerEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = workerEnd.Close() }() // the worker has its own copy by then
	p := &process{command: exec.Command(program, Command), messages: make(chan message)}
	p.command.ExtraFiles = []*os.File{workerEnd}
	p.command.Stdout, p.command.Stderr = &p.output, &p.output
	// With its own process group, one signal stops both the worker and its simulator, and only the parent gets Ctrl-C.
	p.command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	p.command.WaitDelay = gracePeriod
	p.stdin, err = p.command.StdinPipe()
	if err == nil {
		err = p.command.Start()
	}
	if err != nil {
		return nil, errors.Join(err, replies.Close())
	}
	go func() {
		defer close(p.messages)
		defer func() { _ = replies.Close() }() // it was only read
		request, err := msgpack.Marshal(job)
		if err == nil {
			_, err = p.stdin.Write(request)
		}
		for decoder := msgpack.NewDecoder(replies); err == nil; {
			var m message
			err = decoder.Decode(&m)
			if err == nil {
				p.messages <- m
			}
		}
	}()
	return p, nil
}

// stop ends the worker and every process that it started, and returns the worker's exit status.
func (p *process) stop() error {
	kill := func() { _ = syscall.Kill(-p.command.Process.Pid, syscall.SIGKILL) } // the group may be gone
	_ = p.stdin.Close()                                                          // the worker may be gone
	killTimer := time.AfterFunc(gracePeriod, kill)
	defer killTimer.Stop()
	for range p.messages {
	}
	kill()
	return p.command.Wait()
}

// run executes a job in a worker. It counts ticks instead of setting a deadline, so that workers do not
// time out while the command is suspended.
func run(ctx context.Context, job study.Job, timeout time.Duration, advance func(share float64)) (*results.Run, error) {
	p, err := start(job)
	if err != nil {
		return nil, fmt.Errorf("its process did not start: %w", err)
	}
	step := min(timeout, time.Second)
	ticker := time.NewTicker(step)
	defer ticker.Stop()
	for now, stalled := routing.Time(0), time.Duration(0); ; {
		select {
		case m, open := <-p.messages:
			switch {
			case !open:
				return nil, p.crash()
			case m.Run != nil:
				_ = p.stop() // the result is complete
				return m.Run, nil
			case m.Error != "":
				_ = p.stop() // the message has the cause
				return nil, errors.New(shortened(m.Error))
			case m.Now > now:
				now, stalled = m.Now, 0
				advance(m.Share)
			}
		case <-ticker.C:
			stalled += step
			// At routing.Never the simulation is over and the worker computes the metrics. That always ends, so it has no timeout.
			if stalled > timeout && now != routing.Never {
				_ = p.stop() // it is killed
				return nil, fmt.Errorf("it hung: simulated time stayed at %v for %v. If it is only slow, raise --timeout", now, timeout)
			}
		case <-ctx.Done():
			_ = p.stop() // it is killed
			return nil, ctx.Err()
		}
	}
}

func (p *process) crash() error {
	status := p.stop()
	text := fmt.Sprintf("its process ended with %v", status)
	if output := strings.TrimSpace(string(p.output.text)); output != "" {
		text += ": " + output
	} else if strings.Contains(text, "killed") {
		text += ", as happens when memory runs out"
	}
	return errors.New(shortened(text))
}

func shortened(text string) string {
	return strings.ToValidUTF8(text[:min(len(text), maxCauseBytes)], "")
}
