package cooja

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// newScratch makes a temporary folder in parent, and locks it for as long as this process lives. It also
// removes the unlocked folders there, which processes that were killed have left behind.
func newScratch(parent string) (folder string, remove func(), err error) {
	// The name includes the host, because other machines' locks may be invisible on a shared disk.
	host, _ := os.Hostname() // an empty name will do
	prefix := ".hopbridge-scratch-" + host + "+"
	entries, _ := os.ReadDir(parent) // MkdirTemp reports a parent that is unusable
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), prefix) {
			removeAbandoned(filepath.Join(parent, entry.Name()))
		}
	}
	for {
		folder, err = os.MkdirTemp(parent, prefix)
		if err != nil {
			return "", nil, err
		}
		unlock := lock(folder, os.O_RDONLY)
		// Another process may have removed the folder before it was locked.
		if _, err := os.Stat(folder); !os.IsNotExist(err) {
			return folder, func() {
				_ = os.RemoveAll(folder)
				unlock()
			}, nil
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

// lock waits for an exclusive lock on a file. It does nothing on a file system without locks, so callers
// may rely on it only to save work or space.
func lock(path string, openFlags int) (unlock func()) {
	file, err := os.OpenFile(path, openFlags, 0o644)
	if err != nil {
		return func() {}
	}
	for {
		if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX); !errors.Is(err, syscall.EINTR) {
			return func() { _ = file.Close() }
		}
	}
}
