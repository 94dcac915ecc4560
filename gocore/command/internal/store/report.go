package store

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// writtenFile lists the files of the last report. The next report removes stale files only if they
// are on this list, so it never removes a user's file.
const writtenFile = ".written"

// SaveReport replaces the last report with these files, given by their paths in the folder.
func (s *Store) SaveReport(files map[string][]byte) error {
	before, _ := os.ReadFile(filepath.Join(s.Folder, writtenFile)) // absent before the first report
	for _, name := range strings.Fields(string(before)) {
		if _, stays := files[name]; !stays && filepath.IsLocal(name) {
			_ = os.Remove(filepath.Join(s.Folder, name)) // the user may have removed it already
		}
	}
	names := slices.Sorted(maps.Keys(files))
	if err := s.Write(writtenFile, []byte(strings.Join(names, "\n")+"\n")); err != nil {
		return err
	}
	for _, name := range names {
		if err := s.Write(name, files[name]); err != nil {
			return err
		}
	}
	return nil
}
