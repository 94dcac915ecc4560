// Package store keeps a study's runs and results in a folder. Writes are atomic: if the writer is
// killed, each file is either complete or absent.
package store

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"

	"github.com/hopbridge/hopbridge/gocore/command/internal/envelope"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

const (
	outlineFile = "study.msgpack"
	// earlierFolder keeps the outlines of earlier studies in the same folder, whose runs are still stored.
	earlierFolder = "earlier"
)

// Store is a folder of results.
type Store struct {
	Folder string
	// scratch is the folder for files that are being written. It is empty in a read-only store.
	scratch string
	lock    *os.File
}

// Reader returns a read-only store.
func Reader(folder string) *Store { return &Store{Folder: folder} }

// Unlocked returns a store that writes to a folder which another process has locked, as Slurm tasks do.
// scratch must be on the same file system as folder.
func Unlocked(folder, scratch string) *Store { return &Store{Folder: folder, scratch: scratch} }

// Lock creates the folder if necessary, and keeps other commands from writing to it until Close.
func Lock(folder string) (*Store, error) {
	s := &Store{Folder: folder, scratch: filepath.Join(folder, ".partial")}
	err := os.MkdirAll(folder, 0o777)
	if err == nil {
		s.lock, err = os.OpenFile(filepath.Join(folder, ".lock"), os.O_CREATE|os.O_RDWR, 0o666)
	}
	// Some cluster file systems have no locks. Each write is safe without one.
	if err == nil && errors.Is(syscall.Flock(int(s.lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK) {
		return nil, errors.Join(fmt.Errorf("another hopbridge is using %s: wait for it to finish, or choose another folder with --out", folder), s.lock.Close())
	}
	if err == nil {
		err = cmp.Or(os.RemoveAll(s.scratch), os.Mkdir(s.scratch, 0o777))
	}
	if err != nil {
		return nil, fmt.Errorf("--out %s cannot be written to (%w): choose another folder", folder, err)
	}
	return s, nil
}

// Close removes the scratch folder and releases the lock.
func (s *Store) Close() error { return errors.Join(os.RemoveAll(s.scratch), s.lock.Close()) }

// Write replaces a file in the folder atomically.
func (s *Store) Write(name string, content []byte) error { return s.write(name, content, false) }

// write syncs the file to disk only if durable is set. That is for files that cannot be rebuilt from other files.
func (s *Store) write(name string, content []byte, durable bool) error {
	path := filepath.Join(s.Folder, name)
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, content) {
		return nil
	}
	// os.CreateTemp would make a private file and ignore the user's umask, so create a normal file in a temporary folder.
	folder, err := os.MkdirTemp(s.scratch, "")
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, err)
	}
	defer func() { _ = os.RemoveAll(folder) }() // Close removes anything that is left
	file, err := os.Create(filepath.Join(folder, "file"))
	if err == nil {
		_, err = file.Write(content)
		if err == nil && durable {
			err = file.Sync()
		}
		err = cmp.Or(err, file.Close(), os.MkdirAll(filepath.Dir(path), 0o777))
	}
	if err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, err)
	}
	return nil
}

var runName = regexp.MustCompile(`^[0-9a-f]{32}$`)

// runFile spreads the runs over 256 folders, since shared file systems slow down in large ones.
func runFile(name, extension string) string { return filepath.Join("runs", name[:2], name+extension) }

// Save stores a run.
func (s *Store) Save(record Record) error {
	data, err := runFormat.Encode(record)
	if err != nil {
		return err
	}
	return s.write(runFile(record.Name, ".msgpack"), data, true)
}

// SaveFailure stores the reason why a run gave no result.
func (s *Store) SaveFailure(name string, cause error) error {
	return s.Write(runFile(name, ".failed"), []byte(cause.Error()))
}

// Forget removes a run's result and its failure, so that the run counts as not yet tried.
func (s *Store) Forget(name string) error {
	for _, extension := range []string{".failed", ".msgpack"} {
		if err := os.Remove(filepath.Join(s.Folder, runFile(name, extension))); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// HasEnded reports whether a run has a result or a failure.
func (s *Store) HasEnded(name string) bool {
	_, noResult := os.Stat(filepath.Join(s.Folder, runFile(name, ".msgpack")))
	_, noFailure := os.Stat(filepath.Join(s.Folder, runFile(name, ".failed")))
	return noResult == nil || noFailure == nil
}

// ErrNotRun says that a run has neither a result nor a failure.
var ErrNotRun = errors.New("it has not been run")

// Find returns a run, or an error that says why the run has no result.
func (s *Store) Find(name string) (*results.Run, error) {
	var record Record
	path := filepath.Join(s.Folder, runFile(name, ".msgpack"))
	switch err := runFormat.Read(path, &record); {
	case errors.Is(err, fs.ErrNotExist):
		if cause, err := os.ReadFile(filepath.Join(s.Folder, runFile(name, ".failed"))); err == nil {
			return nil, errors.New(string(cause))
		}
		return nil, ErrNotRun
	case err != nil:
		return nil, err
	case record.Name != name || record.Run == nil:
		return nil, fmt.Errorf("%s %w", path, envelope.ErrDamaged)
	}
	return record.Run, nil
}

// SaveOutline makes a study the folder's current study. It copies the previous outline to earlierFolder.
func (s *Store) SaveOutline(outline *results.Outline) error {
	data, err := studyFormat.Encode(outline)
	if err != nil {
		return err
	}
	old, err := os.ReadFile(filepath.Join(s.Folder, outlineFile))
	for number := 1; err == nil && !bytes.Equal(old, data); number++ {
		name := filepath.Join(earlierFolder, "study-"+strconv.Itoa(number)+".msgpack")
		if kept, absent := os.ReadFile(filepath.Join(s.Folder, name)); absent != nil || bytes.Equal(kept, old) {
			if err := s.write(name, old, true); err != nil {
				return err
			}
			break
		}
	}
	return s.write(outlineFile, data, true)
}

// Open returns a study's outline and the store of its runs. path is a results folder, for its current study,
// or the path of an outline file in that folder.
func Open(path string) (*results.Outline, *Store, error) {
	folder := filepath.Dir(path)
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		folder, path = path, filepath.Join(path, outlineFile)
	} else if _, err := os.Stat(filepath.Join(folder, outlineFile)); err != nil {
		folder = filepath.Join(folder, "..")
	}
	var outline results.Outline
	err := studyFormat.Read(path, &outline)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no %s: give a folder that hopbridge compare has written to", path)
	} else if err == nil && !isValid(&outline) {
		err = fmt.Errorf("%s %w", path, envelope.ErrDamaged)
	}
	return &outline, Reader(folder), err
}

func isValid(outline *results.Outline) bool {
	for _, e := range outline.Experiments {
		for _, point := range e.Points {
			for _, runs := range point.Runs {
				for _, name := range runs {
					if !runName.MatchString(name) {
						return false
					}
				}
				if len(runs) != e.Seeds {
					return false
				}
			}
			if len(point.Runs) != len(e.Protocols) {
				return false
			}
		}
		if len(e.Points) == 0 {
			return false
		}
	}
	return len(outline.Experiments) > 0
}
