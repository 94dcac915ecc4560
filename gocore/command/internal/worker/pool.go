package worker

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/store"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
	"github.com/hopbridge/hopbridge/internal/version"
)

// Saver stores the result or the failure of each run as it ends.
type Saver interface {
	Save(store.Record) error
	SaveFailure(name string, cause error) error
}

// Progress receives reports on the runs. Several goroutines call it at once.
type Progress interface {
	// Advance says what share of a run is done. Runs count from 0.
	Advance(run int, share float64)
	// Finish says that a run has ended, and how, in words.
	Finish(run int, summary string)
}

// Pool does runs on this machine.
type Pool struct {
	// Size is the number of runs in parallel.
	Size int
	// Timeout is how long a run may go without advancing its simulated time.
	Timeout  time.Duration
	Saver    Saver
	Progress Progress
}

// Do returns an error only if the study cannot go on. A run that fails goes to the Saver.
func (p Pool) Do(ctx context.Context, jobs []study.Job) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var saveErr error
	var lock sync.Mutex
	var running sync.WaitGroup
	next := make(chan int)
	for range min(p.Size, len(jobs)) {
		running.Add(1)
		go func() {
			defer running.Done()
			for i := range next {
				result, failure := run(ctx, jobs[i], p.Timeout, func(share float64) { p.Progress.Advance(i, share) })
				if failure != nil && isCancelled(ctx) {
					continue
				}
				lock.Lock()
				if err := p.save(i, jobs[i], result, failure); err != nil {
					saveErr = cmp.Or(saveErr, err)
					stop()
				}
				lock.Unlock()
			}
		}()
	}
	for i := 0; i < len(jobs) && ctx.Err() == nil; i++ {
		select {
		case next <- i:
		case <-ctx.Done():
		}
	}
	close(next)
	running.Wait()
	return cmp.Or(saveErr, ctx.Err())
}

// isCancelled waits briefly, because a signal to a whole Slurm job may reach a worker before it reaches the parent.
func isCancelled(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return true
	case <-time.After(50 * time.Millisecond):
		return false
	}
}

func (p Pool) save(index int, job study.Job, run *results.Run, failure error) error {
	point := job.Point
	if err := point.Code.Check(); err != nil {
		return err
	}
	if failure != nil {
		p.Progress.Finish(index, job.Label+": failed")
		return p.Saver.SaveFailure(job.Name, failure)
	}
	err := p.Saver.Save(store.Record{
		Name: job.Name, Version: version.Number, Simulator: point.Simulator, SimulatorVersion: point.Release, CodeDigest: point.Code.Digest,
		LayoutDigest: point.TopologyDigest, Protocol: job.Protocol, Seed: job.Seed, Scenario: point.Values, Run: run,
	})
	if err == nil {
		p.Progress.Finish(index, fmt.Sprintf("%s: %d of %d delivered", job.Label, run.Delivered, run.Sent))
	}
	return err
}

// Memory is a [Saver] for a comparison that has no results folder.
type Memory struct {
	runs     map[string]*results.Run
	failures map[string]error
}

// NewMemory returns an empty Memory.
func NewMemory() *Memory { return &Memory{map[string]*results.Run{}, map[string]error{}} }

// Save implements [Saver].
func (m *Memory) Save(record store.Record) error {
	m.runs[record.Name] = record.Run
	return nil
}

// SaveFailure implements [Saver].
func (m *Memory) SaveFailure(name string, cause error) error {
	m.failures[name] = cause
	return nil
}

// Find returns a run, or an error that says why the run has no result.
func (m *Memory) Find(name string) (*results.Run, error) {
	if run := m.runs[name]; run != nil {
		return run, nil
	}
	return nil, cmp.Or(m.failures[name], store.ErrNotRun)
}
