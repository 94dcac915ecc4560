package cooja

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// newScratch makes a folder in parent. Its maker holds a lock on it, which ends with
// the process, so the next call can tell and remove those of processes that were killed.
func newScratch(parent string) (folder string, remove func(), err error) {
	// On a shared disk, other machines' locks may not show.
	host, _ := os.Hostname() // an empty name will do
	prefix := ".hopbridge-scratch-" + host + "+"
	entries, _ := os.ReadDir(parent) // MkdirTemp reports a parent that is unusable
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), prefix) {
			removeAbandoned(filepath.Join(parent, entry.Name()))
		}
	}
	for {
		if folder, err = os.MkdirTemp(parent, prefix); err != nil {
			return "", nil, err
		}
		unlock := lock(folder, os.O_RDONLY)
		// Another process may have removed it before the lock.
		if _, err := os.Stat(folder); !os.IsNotExist(err) {
			return folder, func() { _ = os.RemoveAll(folder); unlock() }, nil
		}
		unlock()
	}
}

func removeAbandoned(folder string) {
	file, err := os.Open(folder)
	if err != nil {
		return
	}
	defer func() { _ = file.Close() }()
	if syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil {
		_ = os.RemoveAll(folder) // the next call tries again
	}
}

// lock waits until no other process has the file. Where there are no locks it does
// nothing, so callers must not need it for more than saving work or space.
func lock(path string, openFlags int) (unlock func()) {
	file, err := os.OpenFile(path, openFlags, 0o644)
	if err != nil {
		return func() {}
	}
	for err = syscall.EINTR; err == syscall.EINTR; { //nolint:errorlint // a system call's error is not wrapped
		err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX)
	}
	return func() { _ = file.Close() }
}
