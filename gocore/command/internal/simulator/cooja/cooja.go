// Package cooja runs scenarios in the user's own Cooja, with the extension in cooja-plugin.
package cooja

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
)

// ErrNotGiven is returned by [Find] when neither the options nor COOJA_HOME name Cooja's folder.
var ErrNotGiven = errors.New("nothing says where your Cooja is: set COOJA_HOME to its folder, or pass --cooja DIR")

// Options are the flags of the same names.
type Options struct {
	// Home is Cooja's folder. The default is COOJA_HOME.
	Home string
	// Firmware is a Sky image of the modem. Without one, the MAC is a model.
	Firmware string
	// MAC is "contikimac", which is also the default, or "csma".
	MAC string
	// Out is a folder in which each run leaves its .csc file and Cooja's log.
	Out string
}

const (
	contikiMAC = "contikimac"
	csma       = "csma"
)

// Simulator is a [simulator.Simulator].
type Simulator struct {
	options   Options
	cooja     installation
	jdk       jdk
	extension extension
	// folder holds the compiled extension.
	folder  string
	capture simulator.Capture
}

// Find returns the user's Cooja, with the extension of the hopbridge that is installed in prefix. It
// compiles the extension on first use.
func Find(prefix string, options Options) (*Simulator, error) {
	options.Home = cmp.Or(options.Home, os.Getenv("COOJA_HOME"))
	options.MAC = cmp.Or(options.MAC, contikiMAC)
	err := options.check()
	if err != nil {
		return nil, err
	}
	if options.Firmware != "" {
		options.Firmware, err = filepath.Abs(options.Firmware)
		if err != nil {
			return nil, err
		}
	}
	s := &Simulator{options: options}
	s.cooja, err = findInstallation(options.Home)
	if err != nil {
		return nil, err
	}
	s.jdk, err = chooseJDK(jdkHomes(), s.cooja.java)
	if err != nil {
		return nil, err
	}
	s.extension, err = findExtension(prefix)
	if err != nil {
		return nil, err
	}
	s.folder, err = s.extension.cached(s.cooja, s.jdk)
	if err != nil {
		return nil, err
	}
	return s, s.preflight()
}

func (o Options) check() error {
	switch {
	case o.MAC != contikiMAC && o.MAC != csma:
		return fmt.Errorf("there is no --mac %q: use %s or %s", o.MAC, contikiMAC, csma)
	case o.Firmware != "" && o.MAC != contikiMAC:
		return fmt.Errorf("--firmware has its own MAC: leave out either --firmware or --mac %s", o.MAC)
	case o.Home == "":
		return ErrNotGiven
	}
	return nil
}

// preflight makes the extension check its libraries and the firmware, so that a fault in them is reported
// once, and not by every run.
func (s *Simulator) preflight() error {
	command := s.jdk.java(context.Background(), "-cp", filepath.Join(s.folder, jarName), "org.hopbridge.cooja.Preflight", s.options.Firmware)
	output, err := outputOf(command)
	if err == nil {
		return nil
	}
	if _, message, found := strings.Cut(output, "refused: "); found {
		return errors.New(strings.TrimSpace(message))
	}
	return fmt.Errorf("the Java in %s does not run (%w): set JAVA_HOME to another JDK. It said: %s", s.jdk.home, err, excerpt(output))
}

// Describe implements [simulator.Simulator]. The MAC is that of the [Options].
func (s *Simulator) Describe(scenario.Radio) (release, links string) {
	links = "modelled ContikiMAC at 8 Hz"
	if s.options.Firmware != "" {
		links = "emulated Sky motes running " + filepath.Base(s.options.Firmware)
	} else if s.options.MAC == csma {
		links = "always-on CSMA"
	}
	return s.cooja.release, "Cooja " + s.cooja.release + ", " + links
}

// Code implements [simulator.Simulator]. It lists the extension's source files, because the compiled
// classes differ between compilers.
func (s *Simulator) Code() ([]string, error) {
	files := slices.Concat([]string{s.cooja.jar, s.extension.config}, s.extension.sources, s.extension.libraries)
	if s.options.Firmware != "" {
		files = append(files, s.options.Firmware)
	}
	libraries, err := s.cooja.libraries()
	return append(files, libraries...), err
}

// Install writes the extension to a folder, for people who start Cooja themselves.
func (s *Simulator) Install(folder string) error {
	if config, err := os.ReadFile(filepath.Join(folder, configName)); err == nil && !strings.Contains(string(config), jarName) {
		return fmt.Errorf("%s holds another extension of Cooja: give hopbridge's extension a folder of its own", folder)
	}
	jar, err := os.ReadFile(filepath.Join(s.folder, jarName))
	if err == nil {
		err = s.extension.write(folder, jar, true)
	}
	if err != nil {
		return fmt.Errorf("cannot install the extension (%w): choose a folder that you may write to", err)
	}
	return nil
}

// Launch runs Cooja with the extension, and passes the arguments on to Cooja.
func (s *Simulator) Launch(ctx context.Context, arguments []string, stdout, stderr io.Writer) error {
	scratch, remove, err := newScratch(os.TempDir())
	if err != nil {
		return err
	}
	defer remove()
	command, err := s.command(ctx, scratch, nil, arguments)
	if err != nil {
		return err
	}
	if err := runTied(command, stdout, stderr); err != nil {
		return fmt.Errorf("the messages above say why Cooja ended with %w", err)
	}
	return nil
}

// command returns the command that starts Cooja with a temporary settings file. Cooja loads an extension
// only through its settings, and the user's settings must stay unchanged.
func (s *Simulator) command(ctx context.Context, scratch string, javaFlags, arguments []string) (*exec.Cmd, error) {
	settings := []byte("DEFAULT_PROJECTDIRS=")
	for _, unit := range utf16.Encode([]rune(s.folder)) {
		settings = fmt.Appendf(settings, `\u%04x`, unit)
	}
	file := filepath.Join(scratch, "cooja.properties")
	if err := os.WriteFile(file, settings, 0o644); err != nil {
		return nil, err
	}
	javaFlags = append(javaFlags, "-jar", s.cooja.jar, "--cooja="+s.cooja.home, "--config="+file)
	return s.jdk.java(ctx, append(javaFlags, arguments...)...), nil
}

// excerpt returns the start of a program's output, for an error.
func excerpt(output string) string {
	const longest = 2000
	return strings.TrimSpace(output[:min(len(output), longest)])
}
