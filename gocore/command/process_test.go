package command

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// running is the command in a process group of its own, as a shell would start it.
type running struct {
	*exec.Cmd
	t *testing.T
	// mark is an environment entry that identifies every process that the command starts.
	mark   string
	stderr strings.Builder
}

func start(t *testing.T, program, arguments string) *running {
	t.Helper()
	r := &running{Cmd: exec.Command(program, strings.Fields(arguments)...), t: t, mark: "HOPBRIDGE_TEST_MARK=" + t.TempDir()}
	r.Env, r.Stderr, r.SysProcAttr = append(os.Environ(), r.mark), &r.stderr, &syscall.SysProcAttr{Setpgid: true}
	if err := r.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Process.Kill() })
	return r
}

func (r *running) processes() (found []string) {
	environments, _ := filepath.Glob("/proc/[0-9]*/environ")
	for _, path := range environments {
		if content, _ := os.ReadFile(path); bytes.Contains(content, []byte(r.mark+"\x00")) {
			found = append(found, filepath.Base(filepath.Dir(path)))
		}
	}
	return found
}

// stop sends a signal and checks that no process is left: at once after Ctrl-C, and soon after SIGKILL.
func (r *running) stop(signal syscall.Signal) {
	r.t.Helper()
	if err := syscall.Kill(-r.Process.Pid, signal); err != nil {
		r.t.Fatal(err)
	}
	_ = r.Wait()
	if signal == syscall.SIGKILL {
		await(r.t, "the end of all its processes", func() bool { return r.processes() == nil })
	} else if left := r.processes(); left != nil || r.ProcessState.ExitCode() != exitInterrupted {
		r.t.Errorf("it left %v, with %v: %s", left, r.ProcessState, &r.stderr)
	}
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("timed out waiting for %s", what)
		}
	}
}

func storedRuns(folder string) []string {
	paths, _ := filepath.Glob(filepath.Join(folder, "runs", "*", "*.msgpack"))
	return paths
}

func contentsOf(t *testing.T, folder string) map[string]string {
	t.Helper()
	contents := map[string]string{}
	err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(filepath.Join(folder, path))
			contents[path] = string(content)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return contents
}

func checkSameFiles(t *testing.T, folder, reference string) {
	t.Helper()
	got, want := contentsOf(t, folder), contentsOf(t, reference)
	if got, want := slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)); !slices.Equal(got, want) {
		t.Fatalf("got the files %v, want %v", got, want)
	}
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s differs", name)
		}
	}
	if want["report.html"] == "" {
		t.Error("there is no report")
	}
}
