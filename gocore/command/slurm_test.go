//go:build slurm

package command

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const slurmConfig = `ClusterName=test
SlurmctldHost=%[1]s(127.0.0.1)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=%[4]s
SlurmdUser=%[4]s
AuthInfo=socket=%[5]s/munge.socket
StateSaveLocation=%[5]s
SlurmdSpoolDir=%[5]s
SlurmctldPidFile=%[5]s/slurmctld.pid
SlurmdPidFile=%[5]s/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=3
NodeName=%[1]s NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES
`

func freePort(t *testing.T) int {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	return listener.Addr().(*net.TCPAddr).Port
}

func slurmOutput(words ...string) string {
	output, _ := exec.Command(words[0], words[1:]...).Output()
	return strings.TrimSpace(string(output))
}

// startCluster runs the real Slurm for one test, on loopback, with one node of two CPUs and arrays of up to three tasks.
func startCluster(t *testing.T) {
	t.Helper()
	folder, key := t.TempDir(), make([]byte, 64)
	in := func(name string) string { return filepath.Join(folder, name) }
	host, _ := os.Hostname()
	me, err := user.Current()
	if _, noKey := rand.Read(key); err != nil || noKey != nil {
		t.Fatal(err, noKey)
	}
	config := fmt.Sprintf(slurmConfig, strings.Split(host, ".")[0], freePort(t), freePort(t), me.Username, folder)
	if err := errors.Join(os.WriteFile(in("slurm.conf"), []byte(config), 0o600), os.WriteFile(in("munge.key"), key, 0o600)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("SLURM_CONF", in("slurm.conf"))
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	daemon := func(name string, arguments ...string) {
		var log strings.Builder
		command := exec.Command(name, arguments...)
		command.Stderr, command.SysProcAttr = &log, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() {
			_ = command.Process.Signal(syscall.SIGTERM)
			_ = command.Wait()
			if t.Failed() {
				t.Logf("%s said:\n%s", name, &log)
			}
		})
	}
	// Without --force, munged wants a socket that all users can reach.
	daemon("munged", "--foreground", "--force", "--socket="+in("munge.socket"), "--key-file="+in("munge.key"), "--pid-file="+in("munge.pid"), "--seed-file="+in("munge.seed"))
	await(t, "munged", func() bool { _, err := os.Stat(in("munge.socket")); return err == nil })
	daemon("slurmctld", "-D")
	daemon("slurmd", "-D")
	await(t, "an idle node", func() bool { return slurmOutput("sinfo", "--noheader", "--format=%T") == "idle" })
}

func tasksThatAre(state string) []string {
	return strings.Fields(slurmOutput("squeue", "--noheader", "--array", "--format=%i", "--states="+state))
}

func TestSlurm(t *testing.T) {
	startCluster(t)
	arguments, reference := runSmallStudy(t)
	// A job that is held cannot end before the test has done its part.
	startHeld := func(t *testing.T, folder string) *running {
		command := start(t, os.Args[0], "compare --slurm --sbatch=--hold "+arguments+folder)
		await(t, "three tasks", func() bool { return len(tasksThatAre("pending")) == 3 })
		return command
	}
	releaseUntilDone := func(t *testing.T, command *running, folder string) {
		await(t, "the report", func() bool {
			for _, task := range tasksThatAre("pending") {
				slurmOutput("scontrol", "release", task)
			}
			_, err := os.Stat(filepath.Join(folder, "report.html"))
			return err == nil
		})
		if err := command.Wait(); err != nil {
			t.Fatalf("%v: %s", err, &command.stderr)
		}
		checkSameFiles(t, folder, reference)
	}

	t.Run("gives the same bytes within the limit on arrays", func(t *testing.T) {
		folder := filepath.Join(t.TempDir(), "100%j's")
		if _, stderr, status := hopbridge("", "compare --slurm "+arguments+folder); status != 0 || !strings.Contains(stderr, "12 runs as job 1, an array of 3 tasks") {
			t.Fatal(stderr)
		}
		checkSameFiles(t, folder, reference)
	})
	t.Run("submits a cancelled task again", func(t *testing.T) {
		folder := t.TempDir()
		command := startHeld(t, folder)
		slurmOutput("scancel", tasksThatAre("pending")[1])
		releaseUntilDone(t, command, folder)
		if !strings.Contains(command.stderr.String(), "Submitted 4 runs") {
			t.Error(command.stderr.String())
		}
	})
	t.Run("follows the job of a command that was killed", func(t *testing.T) {
		folder := t.TempDir()
		startHeld(t, folder).stop(syscall.SIGKILL)
		command := start(t, os.Args[0], "compare --slurm "+arguments+folder)
		releaseUntilDone(t, command, folder)
		if strings.Contains(command.stderr.String(), "Submitted") {
			t.Error(command.stderr.String())
		}
	})
	t.Run("leaves no task after Ctrl-C, and resubmits a running task that is cancelled", func(t *testing.T) {
		folder := t.TempDir()
		command := start(t, os.Args[0], faultyNetwork+"hang --slurm --jobs 1 --out "+folder)
		await(t, "a run", func() bool { return storedRuns(folder) != nil })
		first := tasksThatAre("running")
		slurmOutput("scancel", first[0])
		await(t, "another task", func() bool { tasks := tasksThatAre("running"); return len(tasks) == 1 && tasks[0] != first[0] })
		command.stop(syscall.SIGINT)
		if slurmOutput("squeue", "--noheader") != "" {
			t.Error("a task is left")
		}
	})
	t.Run("passes on a refusal", func(t *testing.T) {
		_, stderr, status := hopbridge("", "compare --slurm --sbatch=--partition=none "+arguments+t.TempDir())
		if status != exitFailure || !strings.Contains(stderr, "nvalid partition") {
			t.Error(stderr)
		}
	})
}
