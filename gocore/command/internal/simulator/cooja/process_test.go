package cooja

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// processesIn returns the processes whose working folder is the given folder, or is below it.
func processesIn(folder string) (processes []string) {
	links, _ := filepath.Glob("/proc/[0-9]*/cwd") // the pattern is valid
	for _, link := range links {
		if target, _ := os.Readlink(link); strings.HasPrefix(target, folder) {
			processes = append(processes, filepath.Dir(link))
		}
	}
	return processes
}

func TestAKilledRunLeavesNoJavaAndItsFolderIsCleared(t *testing.T) {
	const asChild = "HOPBRIDGE_TEST_RUN_FOR_EVER"
	s := needCooja(t, Options{})
	if os.Getenv(asChild) != "" {
		_, err := s.Run(context.Background(), "gpsr", row(1e7, 0, 20), func(routing.Time) { fmt.Println("running") })
		t.Fatal("the run ended with", err)
	}
	temporary := t.TempDir()
	ctx, kill := context.WithCancel(context.Background())
	defer kill()
	child := exec.CommandContext(ctx, os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), asChild+"=1", "TMPDIR="+temporary)
	printed, printer := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		ended <- runTied(child, printer, printer)
		_ = printer.Close()
	}()
	if line, _ := bufio.NewReader(printed).ReadString('\n'); line != "running\n" {
		t.Fatalf("the child said %q", line)
	}
	foldersAfterAnotherRun := func() int {
		_, remove, err := newScratch(temporary)
		if err != nil {
			t.Fatal(err)
		}
		remove()
		entries, _ := os.ReadDir(temporary)
		return len(entries)
	}
	javas := processesIn(temporary)
	folders := foldersAfterAnotherRun()
	if len(javas) != 1 || folders != 1 {
		t.Errorf("a live run has the processes %v, and %d folders", javas, folders)
	}
	kill()
	_ = printed.Close()
	if <-ended == nil {
		t.Error("the run that was killed ended without an error")
	}
	for waited := 0; len(processesIn(temporary)) > 0; waited++ {
		time.Sleep(10 * time.Millisecond)
		if waited == 1000 {
			t.Fatalf("%v outlived the run", processesIn(temporary))
		}
	}
	folders = foldersAfterAnotherRun()
	if folders != 0 {
		t.Errorf("%d folders are left", folders)
	}
}

func TestManyFindsAtOnceShareOneExtension(t *testing.T) {
	prefix := needPrefix(t)
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	jars := make([]os.FileInfo, 4)
	var finds sync.WaitGroup
	for i := range jars {
		finds.Add(1)
		go func() {
			defer finds.Done()
			s, err := Find(prefix, Options{})
			if err == nil {
				jars[i], err = os.Stat(filepath.Join(s.folder, jarName))
			}
			if err != nil {
				t.Error(err)
			}
		}()
	}
	finds.Wait()
	if slices.ContainsFunc(jars, func(jar os.FileInfo) bool { return !os.SameFile(jar, jars[0]) }) {
		t.Error("one replaced the jar that another had found")
	}
}

func TestCodeHasAllThatARunLoads(t *testing.T) {
	firmware := needFirmware(t)
	files, err := needCooja(t, Options{Firmware: firmware}).Code()
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, file := range files {
		names = append(names, filepath.Base(file))
		if readFile(t, file) == "" {
			t.Errorf("%s is empty", file)
		}
	}
	for _, want := range []string{configName, "HostAdapter.java", "libhopbridge.so", "libhopbridge-jni.so", filepath.Base(firmware)} {
		if !slices.Contains(names, want) || !strings.HasPrefix(names[0], "cooja") {
			t.Errorf("want Cooja's jar and %s in %v", want, names)
		}
	}
}
