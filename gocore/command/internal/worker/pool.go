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

// Keeper takes each run as it ends.
type Keeper interface {
	Save(store.Record) error
	SaveFailure(name string, cause error) error
}

// Progress is told how runs go, from several goroutines.
type Progress interface {
	// Advance says what share of a run is done. Runs count from 0.
	Advance(run int, share float64)
	// Finish says that a run has ended, and how, in words.
	Finish(run int, summary string)
}

// Pool does runs on this machine.
type Pool struct {
	// Size is how many at a time.
	Size int
	// Timeout is how long a run's simulated time may stand still.
	Timeout  time.Duration
	Keeper   Keeper
	Progress Progress
}

// Do returns an error only if the study cannot go on. A run that fails goes to the Keeper.
func (p Pool) Do(ctx context.Context, jobs []study.Job) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var unkept error
	var lock sync.Mutex
	var running sync.WaitGroup
	next := make(chan int)
	for range min(p.Size, len(jobs)) {
		running.Add(1)
		go func() {
			defer running.Done()
			for i := range next {
				result, failure := run(ctx, jobs[i], p.Timeout, func(share float64) { p.Progress.Advance(i, share) })
				if failure != nil && isEnding(ctx) {
					continue
				}
				lock.Lock()
				if err := p.keep(i, jobs[i], result, failure); err != nil {
					unkept = cmp.Or(unkept, err)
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
	return cmp.Or(unkept, ctx.Err())
}

// isEnding waits a moment, since a signal to a whole job may reach a worker before its parent.
func isEnding(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return true
	case <-time.After(50 * time.Millisecond):
		return false
	}
}

func (p Pool) keep(index int, job study.Job, run *results.Run, failure error) error {
	point := job.Point
	if err := point.Code.Check(); err != nil {
		return err
	}
	if failure != nil {
		p.Progress.Finish(index, job.Label+": failed")
		return p.Keeper.SaveFailure(job.Name, failure)
	}
	err := p.Keeper.Save(store.Record{
		Name: job.Name, Version: version.Number, Simulator: point.Simulator, SimulatorVersion: point.Release, CodeDigest: point.Code.Digest,
		LayoutDigest: point.TopologyDigest, Protocol: job.Protocol, Seed: job.Seed, Scenario: point.Values, Run: run,
	})
	if err == nil {
		p.Progress.Finish(index, fmt.Sprintf("%s: %d of %d delivered", job.Label, run.Delivered, run.Sent))
	}
	return err
}

// Memory is a [Keeper] for a comparison that stores nothing.
type Memory struct {
	runs     map[string]*results.Run
	failures map[string]error
}

// NewMemory returns one that is empty.
func NewMemory() *Memory { return &Memory{map[string]*results.Run{}, map[string]error{}} }

// Save implements [Keeper].
func (m *Memory) Save(record store.Record) error {
	m.runs[record.Name] = record.Run
	return nil
}

// SaveFailure implements [Keeper].
func (m *Memory) SaveFailure(name string, cause error) error {
	m.failures[name] = cause
	return nil
}

// Find returns a run, or else why there is none.
func (m *Memory) Find(name string) (*results.Run, error) {
	if run := m.runs[name]; run != nil {
		return run, nil
	}
	return nil, cmp.Or(m.failures[name], store.ErrNotRun)
}
