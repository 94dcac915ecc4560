// Package slurm does a study's runs as a job array, on a cluster whose nodes share a file system.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// call runs one of Slurm's commands.
func call(ctx context.Context, input, name string, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, name, arguments...)
	// These variables hold a user's filters and formats, which could hide a running job from squeue or scancel.
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "SQUEUE_") || strings.HasPrefix(entry, "SCANCEL_")
	})
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &stderr
	output, err := command.Output()
	switch {
	case err == nil:
		return string(output), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("--slurm needs Slurm's %s, which is not on the PATH: run this on the cluster's login node", name)
	}
	return "", fmt.Errorf("%s failed (%w): %s", name, err, strings.Join(strings.Fields(stderr.String()), " "))
}

// arrayLimits matches each Slurm setting that limits the number of tasks in an array.
var arrayLimits = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)|^MaxJobCount\s*=\s*(\d+)|\bmax_array_tasks=(\d+)`)

func largestArray(ctx context.Context) (int, error) {
	config, err := call(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	largest := math.MaxInt
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(strings.Join(match[1:], "")) // on overflow, Atoi returns the largest int
		largest = min(largest, limit)
	}
	if largest == 0 {
		return 0, errors.New("this cluster has job arrays turned off (MaxArraySize = 0): run the study without --slurm, inside one job")
	}
	return largest, nil
}

// jobFilter returns the options that select this user's jobs with the given name.
func jobFilter(name string) []string {
	return []string{"--name=" + name, "--user=" + strconv.Itoa(os.Getuid())}
}

// queued returns the state of each task that has not ended, with the reason if it waits.
func queued(ctx context.Context, name string) ([]string, error) {
	output, err := call(ctx, "", "squeue", append(jobFilter(name), "--all", "--array", "--noheader", "--format=%T %r")...)
	return strings.FieldsFunc(output, func(c rune) bool { return c == '\n' }), err
}

// quoted makes any text one word of a shell script.
func quoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
