package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/version"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// shared are the parts of an installation that hold no protocol. Build copies them and does not
// link to them, because the libraries look for libhopbridge.so in their own folder.
var shared = []string{
	"lib/libhopbridge-*.so", "lib/cmake/hopbridge", "libexec/hopbridge", "include/hopbridge.h", "include/ns3/hopbridge-*.h", "share/hopbridge/cooja",
}

// origin is a symbolic link in a project's build folder. It points to the installation that built the project.
const origin = "share/hopbridge/origin"

// FindGo finds a Go that is new enough. It also looks where Debian keeps releases newer than its default.
func FindGo() (program, release string, err error) {
	const oldest = "go1.23"
	debian, _ := filepath.Glob("/usr/lib/go-*/bin/go") // the pattern is valid
	for _, program := range append([]string{"go", "/usr/local/go/bin/go"}, debian...) {
		ask := exec.Command(program, "env", "GOVERSION")
		ask.Dir = "/"             // a module's go.mod could make an old Go fail
		output, _ := ask.Output() // after a failure, the empty output fails the comparison
		if release := strings.TrimSpace(string(output)); version.Compare(release, oldest) >= 0 {
			return program, release, nil
		}
	}
	return "", "", fmt.Errorf("there is no %s or newer: scripts/build in hopbridge's source folder installs it on Debian", oldest)
}

// Build makes folder/build an installation with the module's protocols. It returns the command.
func Build(ctx context.Context, prefix, folder string, debug bool, log io.Writer) (string, error) {
	if _, err := os.Stat(filepath.Join(folder, "cmd", "libhopbridge")); err != nil {
		return "", fmt.Errorf("%s is not a protocol's folder, since it has no cmd/libhopbridge: make one with hopbridge new", folder)
	}
	if original, err := filepath.EvalSymlinks(filepath.Join(prefix, origin)); err == nil {
		prefix = original
	}
	program, _, goErr := FindGo()
	source, sourceErr := sourceIn(prefix)
	out, err := filepath.Abs(filepath.Join(folder, "build"))
	if err := cmp.Or(err, goErr, sourceErr); err != nil {
		return "", err
	}
	flags := []string{"-trimpath"}
	if debug {
		flags = []string{"-gcflags=all=-N -l"}
	}
	for _, arguments := range [][]string{
		{"mod", "edit", "-replace", ourModule + "=" + source},
		append(append([]string{"build", "-mod=mod", "-buildvcs=false"}, flags...), "-o", filepath.Join(out, "bin", "hopbridge"), "./cmd/hopbridge"),
		{"build", "-mod=mod", "-buildvcs=false", "-trimpath", "-buildmode=c-shared", "-ldflags=-extldflags=-Wl,-soname,libhopbridge.so",
			"-o", filepath.Join(out, "lib", "libhopbridge.so"), "./cmd/libhopbridge"},
	} {
		command := exec.CommandContext(ctx, program, arguments...)
		command.Dir = folder
		command.Env = append(os.Environ(), "CGO_ENABLED=1")
		command.Stdout, command.Stderr = log, log
		if err := command.Run(); err != nil {
			return "", cmp.Or(ctx.Err(), fmt.Errorf("the messages above say why go %s ended with %w", arguments[0], err))
		}
	}
	return filepath.Join(folder, "build", "bin", "hopbridge"), copyShared(prefix, source, out)
}

// copyShared completes the installation in out with the shared parts from prefix.
func copyShared(prefix, source, out string) error {
	from, err := os.Stat(prefix)
	if err != nil {
		return err
	}
	if to, err := os.Stat(out); err != nil || os.SameFile(from, to) {
		return err
	}
	var errs []error
	for _, pattern := range shared {
		parts, _ := fs.Glob(os.DirFS(prefix), pattern) // the patterns are valid
		for _, part := range parts {
			errs = append(errs, replace(filepath.Join(out, part), func(to string) error { return copyPart(filepath.Join(prefix, part), to) }))
		}
	}
	original, err := filepath.Abs(prefix)
	return errors.Join(append(errs, err,
		replace(filepath.Join(out, "share", "hopbridge", "go"), func(to string) error { return os.Symlink(source, to) }),
		replace(filepath.Join(out, origin), func(to string) error { return os.Symlink(original, to) }))...)
}

func replace(path string, create func(path string) error) error {
	if err := cmp.Or(os.RemoveAll(path), os.MkdirAll(filepath.Dir(path), 0o755)); err != nil {
		return err
	}
	return create(path)
}

func copyPart(from, to string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	if info.IsDir() {
		return os.CopyFS(to, os.DirFS(from))
	}
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, content, info.Mode().Perm())
}
