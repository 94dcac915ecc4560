package study

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
)

// Code identifies the programs and libraries that runs depend on. Version numbers are not enough, because a
// protocol under development changes without a new version.
type Code struct {
	Files []string
	// Digest is a hash of the files' contents. It does not depend on their paths.
	Digest string
	// stamps are the files' sizes and modification times when this process read them.
	stamps []string
}

// ErrCodeChanged means that the code differs from the code that the run's name was computed from.
var ErrCodeChanged = errors.New("hopbridge or the simulator is not the one that the study started with: run the study again")

func readCode(files []string) (*Code, error) {
	code := &Code{Files: files, stamps: stampsOf(files)}
	var sums []string
	for _, path := range files {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		sum := sha256.New()
		_, err = io.Copy(sum, file)
		err = errors.Join(err, file.Close())
		if err != nil {
			return nil, fmt.Errorf("%s cannot be read: %w", path, err)
		}
		sums = append(sums, string(sum.Sum(nil)))
	}
	slices.Sort(sums)
	code.Digest = digestOf(sums)
	return code, nil
}

func stampsOf(files []string) (stamps []string) {
	for _, path := range files {
		if info, err := os.Stat(path); err == nil {
			stamps = append(stamps, fmt.Sprint(info.Size(), info.ModTime().UnixNano()))
		}
	}
	return stamps
}

// Check returns [ErrCodeChanged] if the files do not match the digest. It reads the files only if their stamps have
// changed, or if this process has no stamps yet. It is not safe for concurrent use.
func (c *Code) Check() error {
	if c.stamps != nil && slices.Equal(c.stamps, stampsOf(c.Files)) {
		return nil
	}
	now, err := readCode(c.Files)
	if err != nil {
		return fmt.Errorf("%w (%w)", ErrCodeChanged, err)
	}
	if now.Digest != c.Digest {
		return ErrCodeChanged
	}
	c.stamps = now.stamps
	return nil
}

// digestOf hashes values. They must contain no maps, because the order of a map varies.
func digestOf(values ...any) string {
	sum := sha256.New()
	if err := msgpack.NewEncoder(sum).EncodeMulti(values...); err != nil {
		panic(err) // plain data, into a writer that cannot fail
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// fingerprints caches simulators and digests, which are slow to compute and shared by many points.
type fingerprints struct {
	simulators map[[3]string]foundSimulator
	topologies map[*topology.Topology]string
}

type foundSimulator struct {
	simulator.Simulator
	code *Code
}

// identify finds a point's simulator, and fills in its release and digests. It returns the radio's description.
func (f *fingerprints) identify(p *Point) (links string, err error) {
	if f.topologies == nil {
		f.simulators = map[[3]string]foundSimulator{}
		f.topologies = map[*topology.Topology]string{}
	}
	radio := &p.Settings.Radio
	for _, path := range []*string{&radio.Firmware, &p.Out, &p.Installation.Cooja, &p.Installation.Prefix} {
		if *path != "" && err == nil {
			*path, err = filepath.Abs(*path)
		}
	}
	kind := [3]string{p.Simulator, radio.MAC, radio.Firmware}
	if _, known := f.simulators[kind]; !known && err == nil {
		f.simulators[kind], err = findSimulator(p)
	}
	if err != nil {
		return "", err
	}
	found, settings := f.simulators[kind], p.Settings
	p.Code = found.code
	p.Release, links = found.Describe(*radio)
	if file := settings.Topology; file != nil && f.topologies[file] == "" {
		// Line numbers depend on how the file was saved, so they are left out of the digest.
		nodes := slices.Clone(file.Nodes)
		for i := range nodes {
			nodes[i].Line = 0
		}
		f.topologies[file] = digestOf(nodes, file.Links)
	}
	p.TopologyDigest = f.topologies[settings.Topology]
	settings.Topology, settings.Routes, settings.Radio.Firmware = nil, scenario.Routes{}, ""
	p.Digest = digestOf(p.Simulator, p.Code.Digest, p.TopologyDigest, settings)
	return links, nil
}

func findSimulator(p *Point) (found foundSimulator, err error) {
	found.Simulator, err = simulators[p.Simulator].find(p.Installation, p.Settings.Radio, "")
	if err != nil {
		return found, err
	}
	command, err := os.Executable()
	if err != nil {
		return found, err
	}
	files, err := found.Code()
	if err == nil {
		found.code, err = readCode(append(files, command))
	}
	return found, err
}
