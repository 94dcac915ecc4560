// Package worker executes each run in its own process, so that a run which crashes, hangs or is killed
// does not affect the other runs.
package worker

import (
	"context"
	"io"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Command is the argument that makes this program a worker.
const Command = "worker"

// A worker replies on a separate file descriptor, because a protocol under development may print to standard output.
const replyDescriptor = 3

// gracePeriod is how long a worker has to stop its simulator and remove its scratch files.
const gracePeriod = 2 * time.Second

// message is a progress report, or the final message, which has either Run or Error.
type message struct {
	Now   routing.Time
	Share float64
	Run   *results.Run
	Error string
}

// Serve reads a job from standard input and runs it. When standard input is closed, which also happens
// if the parent is killed, the worker stops itself and every process that it has started.
func Serve(ctx context.Context) error {
	syscall.CloseOnExec(replyDescriptor)
	replies := msgpack.NewEncoder(os.NewFile(replyDescriptor, "answers"))
	var job study.Job
	if err := msgpack.NewDecoder(os.Stdin).Decode(&job); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // an error means the same as end of file
		cancel()
		time.Sleep(gracePeriod)
		_ = syscall.Kill(-os.Getpid(), syscall.SIGKILL) // there is no parent to report an error to
	}()

	var lock sync.Mutex
	var last time.Time
	run, err := job.Do(ctx, func(now routing.Time, share float64) {
		lock.Lock()
		defer lock.Unlock()
		if time.Since(last) > 100*time.Millisecond || now == routing.Never {
			last = time.Now()
			_ = replies.Encode(message{Now: now, Share: share}) // if this fails, the final message fails too
		}
	})
	switch {
	case ctx.Err() != nil:
		return replies.Encode(message{Error: "it was told to stop"})
	case err != nil:
		return replies.Encode(message{Error: err.Error()})
	}
	return replies.Encode(message{Run: run})
}
