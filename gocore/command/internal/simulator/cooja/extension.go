package cooja

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

const (
	jarName    = "hopbridge.jar"
	configName = "cooja.config"
)

// extension is the installed part of cooja-plugin. The Java is installed as source, because it must be
// compiled against the user's Cooja, which may be absent when hopbridge is built.
type extension struct {
	config             string
	sources, libraries []string
}

func findExtension(prefix string) (extension, error) {
	prefix, err := filepath.Abs(prefix)
	if err != nil {
		return extension{}, err
	}
	share, lib := filepath.Join(prefix, "share", "hopbridge", "cooja"), filepath.Join(prefix, "lib")
	e := extension{
		config:    filepath.Join(share, configName),
		libraries: []string{filepath.Join(lib, "libhopbridge-jni.so"), filepath.Join(lib, "libhopbridge.so")},
	}
	if _, err := os.Stat(e.config); err != nil {
		return e, fmt.Errorf("this hopbridge was built without a JDK, so it has no extension for Cooja (there is no %s): "+
			"run scripts/build in hopbridge's source folder, which installs a JDK on Debian", e.config)
	}
	err = filepath.WalkDir(share, func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".java" {
			e.sources = append(e.sources, path)
		}
		return err
	})
	return e, err
}

// cached returns a folder in the user's cache with the extension for this Cooja.
func (e extension) cached(cooja installation, compiler jdk) (string, error) {
	key := sha256.New()
	fmt.Fprintln(key, e.libraries)
	for _, file := range append([]string{cooja.jar, e.config}, e.sources...) {
		content, err := os.ReadFile(file)
		if err != nil {
			return "", err
		}
		fmt.Fprintln(key, len(content))
		key.Write(content)
	}
	unwritable := func(err error) error {
		return fmt.Errorf("cannot keep the compiled extension for Cooja (%w): set XDG_CACHE_HOME to a folder that you may write to", err)
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", unwritable(err)
	}
	folder := filepath.Join(cache, "hopbridge", "cooja", fmt.Sprintf("%.8x", key.Sum(nil)))
	if e.isIn(folder) {
		return folder, nil
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", unwritable(err)
	}
	// Of many runs that start at once, one compiles and the others wait for it.
	unlock := lock(filepath.Join(folder, ".lock"), os.O_RDWR|os.O_CREATE)
	defer unlock()
	jar, err := os.ReadFile(filepath.Join(folder, jarName))
	if err != nil {
		jar, err = e.compile(cooja, compiler)
		if err != nil {
			return "", err
		}
	}
	if err := e.write(folder, jar, false); err != nil {
		return "", unwritable(err)
	}
	return folder, nil
}

// isIn reports whether the folder has all the extension's files. A cache cleaner may have removed some.
func (e extension) isIn(folder string) bool {
	for _, file := range append([]string{jarName, e.config}, e.libraries...) {
		if _, err := os.Lstat(filepath.Join(folder, filepath.Base(file))); err != nil {
			return false
		}
	}
	return true
}

// compile compiles the extension, and returns the contents of its jar.
func (e extension) compile(cooja installation, compiler jdk) ([]byte, error) {
	classes, remove, err := newScratch(os.TempDir())
	if err != nil {
		return nil, err
	}
	defer remove()
	flags := []string{
		"-nowarn", "-proc:none", "-Xmaxerrs", "1", "-encoding", "UTF-8", "--release", strconv.Itoa(cooja.java),
		"-cp", cooja.jar, "-d", classes,
	}
	if output, err := outputOf(compiler.javac(append(flags, e.sources...)...)); err != nil {
		return nil, fmt.Errorf("hopbridge's extension does not compile against %s (%w): use a current Cooja (contiki-ng/cooja), "+
			"with the lib folder that its build puts beside the jar. javac said: %s", cooja.jar, err, excerpt(output))
	}
	var jar bytes.Buffer
	archive := zip.NewWriter(&jar)
	err = errors.Join(archive.AddFS(os.DirFS(classes)), archive.Close())
	return jar.Bytes(), err
}

// write puts the extension in a folder. It links to the libraries, so that a rebuilt protocol takes effect
// at once. Each file appears atomically, because other processes may be writing to the folder or running
// Cooja from it. The cache passes replace=false: on NFS, replacing a file breaks the processes on other
// machines that have it open.
func (e extension) write(folder string, jar []byte, replace bool) error {
	config, err := os.ReadFile(e.config)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	staging, remove, err := newScratch(folder)
	if err != nil {
		return err
	}
	defer remove()
	place := func(name string, create func(path string) error) error {
		staged := filepath.Join(staging, name)
		if err := create(staged); err != nil {
			return err
		}
		if _, err := os.Lstat(filepath.Join(folder, name)); err == nil && !replace {
			return nil
		}
		return os.Rename(staged, filepath.Join(folder, name))
	}
	for _, library := range e.libraries {
		err = cmp.Or(err, place(filepath.Base(library), func(path string) error { return os.Symlink(library, path) }))
	}
	return cmp.Or(err,
		place(configName, func(path string) error { return os.WriteFile(path, config, 0o644) }),
		place(jarName, func(path string) error { return os.WriteFile(path, jar, 0o644) }))
}
