// Package worker does each run in a process of its own, so that one which crashes,
// hangs or is killed takes no other with it.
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

// A worker answers on a descriptor of its own, since a protocol under development may print.
const answerDescriptor = 3

// grace is how long a worker has to end its simulator and remove its scratch files.
const grace = 2 * time.Second

// message is progress, or else the last word.
type message struct {
	Now   routing.Time
	Share float64
	Run   *results.Run
	Error string
}

// Serve does the job on standard input. When that is closed, which also happens if the
// parent is killed, it ends itself and all that it has started.
func Serve(ctx context.Context) error {
	syscall.CloseOnExec(answerDescriptor)
	answers := msgpack.NewEncoder(os.NewFile(answerDescriptor, "answers"))
	var job study.Job
	if err := msgpack.NewDecoder(os.Stdin).Decode(&job); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // any end will do
		cancel()
		time.Sleep(grace)
		_ = syscall.Kill(-os.Getpid(), syscall.SIGKILL) // nobody is left to tell
	}()

	var lock sync.Mutex
	var last time.Time
	run, err := job.Do(ctx, func(now routing.Time, share float64) {
		lock.Lock()
		defer lock.Unlock()
		if time.Since(last) > 100*time.Millisecond || now == routing.Never {
			last = time.Now()
			_ = answers.Encode(message{Now: now, Share: share}) // the last word will fail too
		}
	})
	switch {
	case ctx.Err() != nil:
		return answers.Encode(message{Error: "it was told to stop"})
	case err != nil:
		return answers.Encode(message{Error: err.Error()})
	}
	return answers.Encode(message{Run: run})
}
