package slurm

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/hopbridge/hopbridge/gocore/command/internal/store"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
)

const (
	// DefaultTasks is below what most sites let one user queue.
	DefaultTasks = 500
	// workFolder has each task's runs and log, within the results' folder.
	workFolder = "slurm"
	// maxOutage is how long Slurm's controller may be unreachable, for example during a restart.
	maxOutage = 15 * time.Minute
)

// Array does runs on a cluster.
type Array struct {
	Store *store.Store
	// Tasks is the largest number of tasks to submit. The cluster's limit may be lower.
	// Each task does its share of the runs, one at a time.
	Tasks   int
	Timeout time.Duration
	// Options go to sbatch.
	Options []string
	Log     io.Writer
}

// Do returns when each job has a result or a failure in the store. If a task is cancelled or runs out of time,
// its runs are submitted again. Do gives up after two submissions in which no run ended.
func (a Array) Do(ctx context.Context, jobs []study.Job) (err error) {
	folder, err := filepath.Abs(a.Store.Folder)
	if err == nil {
		folder, err = filepath.EvalSymlinks(folder)
	}
	if err != nil {
		return err
	}
	if strings.Contains(folder, `\`) {
		return fmt.Errorf("%s has a backslash, which Slurm cannot have in the path of a log: choose another folder with --out", folder)
	}
	limit, err := largestArray(ctx)
	if err != nil {
		return err
	}
	// The name depends only on the folder, so that a later command can find the job of a command that was killed.
	name := fmt.Sprintf("hopbridge-%.6x", sha256.Sum256([]byte(folder)))
	defer func() {
		if ctx.Err() != nil {
			err = errors.Join(ctx.Err(), a.cancel(name))
		}
	}()
	jobs, err = a.follow(ctx, name, jobs)
	if err != nil {
		return err
	}
	work := filepath.Join(folder, workFolder)
	for idle := 0; len(jobs) > 0 && idle < 2; {
		before := len(jobs)
		if err := a.submit(ctx, name, work, jobs, min(limit, a.Tasks, len(jobs))); err != nil {
			return err
		}
		jobs, err = a.follow(ctx, name, jobs)
		if err != nil {
			return err
		}
		if len(jobs) == before {
			idle++
		}
	}
	for _, job := range jobs {
		cause := fmt.Errorf("its Slurm task was cancelled, or ran out of time or memory: see the logs in %s", work)
		err = cmp.Or(err, a.Store.SaveFailure(job.Name, cause))
	}
	if len(jobs) == 0 {
		removeWork(work)
	}
	return err
}

// removeWork removes only the tasks' files, because the user may have a folder of the same name.
func removeWork(work string) {
	entries, _ := os.ReadDir(work) // there may be none
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), "task-") {
			_ = os.RemoveAll(filepath.Join(work, entry.Name())) // a leftover does no harm
		}
	}
	_ = os.Remove(work) // only if it is empty
}

func (a Array) submit(ctx context.Context, name, work string, jobs []study.Job, tasks int) error {
	for number := range tasks {
		share := assignment{Folder: filepath.Dir(work), Timeout: a.Timeout}
		for i := number; i < len(jobs); i += tasks {
			share.add(jobs[i])
		}
		data, err := msgpack.Marshal(share)
		err = cmp.Or(err, a.Store.Write(filepath.Join(workFolder, "task-"+strconv.Itoa(number)), data))
		if err != nil {
			return err
		}
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	script := fmt.Sprintf("#!/bin/sh\nexec %s %s %s\"$SLURM_ARRAY_TASK_ID\"\n", quoted(program), Command, quoted(filepath.Join(work, "task-")))
	log := filepath.Join(strings.ReplaceAll(work, "%", "%%"), "task-%a-job-%A.log")
	// Our options come last, so they override the user's.
	id, err := call(ctx, script, "sbatch", append(slices.Clone(a.Options),
		"--parsable", "--job-name="+name, "--array=0-"+strconv.Itoa(tasks-1), "--chdir="+work, "--output="+log)...)
	if err != nil {
		return fmt.Errorf("%w. Pass what this cluster needs with --sbatch, as --sbatch=--partition=NAME, or ask for fewer tasks with --jobs", err)
	}
	fmt.Fprintf(a.Log, "Submitted %d runs as job %s, an array of %d tasks. Ctrl-C cancels it.\n", len(jobs), strings.TrimSpace(id), tasks)
	return nil
}

// follow waits until no job with the name is left, and returns the runs that have not ended.
func (a Array) follow(ctx context.Context, name string, jobs []study.Job) ([]study.Job, error) {
	total, lastLine, answered := len(jobs), "", time.Now()
	jobs = slices.Clone(jobs)
	// The pause grows, because clusters ask for infrequent polling but a short study should not wait long.
	for pause := 250 * time.Millisecond; ; pause = min(pause*5/4, 30*time.Second) {
		tasks, err := queued(ctx, name)
		if err != nil && (ctx.Err() != nil || time.Since(answered) > maxOutage) {
			return nil, fmt.Errorf("%w. The job goes on: run this command again to follow it", err)
		}
		jobs = slices.DeleteFunc(jobs, func(job study.Job) bool { return a.Store.HasEnded(job.Name) })
		state := "Slurm does not answer"
		if err == nil {
			if len(tasks) == 0 {
				return jobs, nil
			}
			answered = time.Now()
			state = describe(tasks)
		}
		if line := fmt.Sprintf("[%d/%d] %s", total-len(jobs), total, state); line != lastLine {
			lastLine = line
			fmt.Fprintln(a.Log, line)
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func describe(tasks []string) string {
	waiting := slices.DeleteFunc(slices.Clone(tasks), func(task string) bool { return !strings.HasPrefix(task, "PENDING ") })
	text := fmt.Sprintf("%d tasks running, %d waiting", len(tasks)-len(waiting), len(waiting))
	if len(waiting) > 0 && len(waiting) == len(tasks) {
		text += " (" + strings.TrimPrefix(waiting[0], "PENDING ") + ")"
	}
	return text
}

// cancel cancels the job and waits until its tasks have ended, so that Ctrl-C leaves nothing running.
func (a Array) cancel(name string) error {
	ctx, stop := context.WithTimeout(context.Background(), time.Minute)
	defer stop()
	_, err := call(ctx, "", "scancel", jobFilter(name)...)
	if err == nil {
		a.Log = io.Discard
		_, err = a.follow(ctx, name, nil)
	}
	if err != nil {
		return fmt.Errorf("the job may still be there (%w): cancel it with scancel --name=%s", err, name)
	}
	return nil
}
