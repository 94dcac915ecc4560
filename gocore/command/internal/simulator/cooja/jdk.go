package cooja

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// jdk is an installation of Java that has a compiler.
type jdk struct{ home string }

// jdkHomes returns the folders that may hold a Java, with the user's choice first. The default Java is
// often too old for Cooja, while the JDK that built Cooja is installed too.
func jdkHomes() []string {
	var homes []string
	if home := os.Getenv("JAVA_HOME"); home != "" {
		home, _ = filepath.Abs(home) // an error leaves home empty, and chooseJDK skips it
		homes = append(homes, home)
	}
	if java, err := exec.LookPath("java"); err == nil {
		if java, err := filepath.EvalSymlinks(java); err == nil {
			homes = append(homes, filepath.Dir(filepath.Dir(java)))
		}
	}
	for _, pattern := range []string{"/usr/lib/jvm/*", filepath.Join(os.Getenv("HOME"), ".gradle", "jdks", "*")} {
		found, _ := filepath.Glob(pattern) // a malformed pattern finds nothing
		homes = append(homes, found...)
	}
	return homes
}

var javaVersionPattern = regexp.MustCompile(`(?m)^JAVA_VERSION="(?:1\.)?([0-9]+)`)

// chooseJDK returns the first JDK whose release is oldest or newer.
func chooseJDK(homes []string, oldest int) (jdk, error) {
	best, problem := 0, "there is no Java here"
	for _, home := range homes {
		text, _ := os.ReadFile(filepath.Join(home, "release")) // an unreadable file does not match
		match := javaVersionPattern.FindSubmatch(text)
		if match == nil {
			continue
		}
		release, _ := strconv.Atoi(string(match[1])) // it is all digits
		_, noCompiler := exec.LookPath(filepath.Join(home, "bin", "javac"))
		switch {
		case release >= oldest && noCompiler == nil:
			return jdk{home}, nil
		case release >= oldest:
			best, problem = release, fmt.Sprintf("the Java in %s has no javac", home)
		case release > best:
			best, problem = release, fmt.Sprintf("the newest here is Java %d, in %s", release, home)
		}
	}
	return jdk{}, fmt.Errorf("your Cooja needs Java %d, and %s: install a JDK of %[1]d or newer, and set JAVA_HOME to it", oldest, problem)
}

func (j jdk) java(ctx context.Context, arguments ...string) *exec.Cmd {
	// The serial collector suits a simulation, which has one thread and runs in parallel with others.
	flags := []string{"--enable-native-access=ALL-UNNAMED", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError"}
	return exec.CommandContext(ctx, filepath.Join(j.home, "bin", "java"), append(flags, arguments...)...)
}

func (j jdk) javac(arguments ...string) *exec.Cmd {
	return exec.Command(filepath.Join(j.home, "bin", "javac"), arguments...)
}

// runTied runs a command that the kernel kills when this process ends, for whatever reason.
func runTied(command *exec.Cmd, stdout, stderr io.Writer) error {
	// The kernel sends SIGKILL when the starting thread ends, so that thread must outlive the command.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	command.Stdout, command.Stderr = stdout, stderr
	return command.Run()
}

// outputOf runs a command with [runTied], and returns all that the command printed.
func outputOf(command *exec.Cmd) (string, error) {
	var output strings.Builder
	err := runTied(command, &output, &output)
	return output.String(), err
}
