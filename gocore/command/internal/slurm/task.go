package slurm

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/hopbridge/hopbridge/gocore/command/internal/store"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
	"github.com/hopbridge/hopbridge/gocore/command/internal/worker"
)

// Command is the argument that makes this program a task of an array.
const Command = "slurm-task"

// assignment is one task's runs. Only the build that wrote it reads it.
type assignment struct {
	Folder  string
	Timeout time.Duration
	// A job with a nil Point has the same Point as the job before it. This keeps the file small.
	Jobs []study.Job

	last *study.Point
}

func (a *assignment) add(job study.Job) {
	if job.Point == a.last {
		job.Point = nil
	} else {
		a.last = job.Point
	}
	a.Jobs = append(a.Jobs, job)
}

// RunTask does the runs in a file that an [Array] wrote.
func RunTask(ctx context.Context, path string, progress func(runs int) worker.Progress) error {
	var share assignment
	data, err := os.ReadFile(path)
	if err == nil {
		err = msgpack.Unmarshal(data, &share)
	}
	if err != nil {
		return fmt.Errorf("%w: the results' folder has to be on a file system that all nodes share", err)
	}
	codes := map[string]*study.Code{}
	for i := range share.Jobs {
		job := &share.Jobs[i]
		if job.Point == nil {
			job.Point = share.Jobs[i-1].Point
		}
		if digest := job.Point.Code.Digest; codes[digest] == nil {
			codes[digest] = job.Point.Code
		}
		job.Point.Code = codes[job.Point.Code.Digest]
	}
	scratch := path + ".partial"
	if err := os.MkdirAll(scratch, 0o777); err != nil {
		return err
	}
	results := store.Unlocked(share.Folder, scratch)
	// Slurm may restart a task after preempting it, so skip the runs that are already stored.
	jobs := slices.DeleteFunc(share.Jobs, func(job study.Job) bool {
		_, err := results.Find(job.Name)
		return err == nil
	})
	for _, job := range jobs {
		if changed := job.Point.Code.Check(); changed != nil {
			host, _ := os.Hostname() // it only helps to find the node
			for _, job := range jobs {
				if err := results.SaveFailure(job.Name, fmt.Errorf("on the node %s, %w, or install the same libraries on all nodes", host, changed)); err != nil {
					return err
				}
			}
			return changed
		}
	}
	return worker.Pool{Size: 1, Timeout: share.Timeout, Saver: results, Progress: progress(len(jobs))}.Do(ctx, jobs)
}
