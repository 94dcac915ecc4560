// Package project makes and builds the Go module of a user's own protocol.
package project

import (
	"embed"
	"fmt"
	"go/format"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/ns3"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

const ourModule = "github.com/hopbridge/hopbridge"

// The starter is a package of ours, so that it is compiled and tested as it stands.
//
//go:embed starter/*.go
var starter embed.FS

var soundName = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)

// sourceIn returns the folder of our Go module in an installation.
func sourceIn(prefix string) (string, error) {
	folder, err := filepath.EvalSymlinks(filepath.Join(prefix, "share", "hopbridge", "go"))
	if err != nil {
		return "", fmt.Errorf("this hopbridge has no Go source beside it (%w): use one that CMake built or installed", err)
	}
	return filepath.Abs(folder)
}

// New writes a module to a folder that is new or empty, and names the protocol after that. It returns the protocol's file.
func New(prefix, folder string) (string, error) {
	name := filepath.Base(folder)
	identifier := strings.ReplaceAll(name, "-", "")
	switch entries, _ := os.ReadDir(folder); { // one that cannot be read cannot be written either
	case !soundName.MatchString(name):
		return "", fmt.Errorf("%q cannot name a protocol: use lower-case letters, digits and hyphens, and begin with a letter", name)
	case slices.Contains(ns3.BuiltIn(), name), slices.ContainsFunc(catalog.All(), func(p routing.Protocol) bool { return p.Name == name }):
		return "", fmt.Errorf("there is a protocol named %s already: choose another name", name)
	case token.IsKeyword(identifier), identifier == "main", name == "link":
		return "", fmt.Errorf("%s has a meaning of its own in Go or in hopbridge: choose another name", name)
	case len(entries) > 0:
		return "", fmt.Errorf("%s has files in it: choose another name or place", folder)
	}
	source, err := sourceIn(prefix)
	if err != nil {
		return "", err
	}
	files, err := filesOf(name, identifier, source)
	for path, content := range files {
		if path = filepath.Join(folder, path); err == nil {
			err = os.MkdirAll(filepath.Dir(path), 0o755)
		}
		if err == nil {
			err = os.WriteFile(path, []byte(content), 0o644)
		}
	}
	return filepath.Join(folder, "protocol.go"), err
}

func filesOf(name, identifier, source string) (map[string]string, error) {
	module := "example.com/" + name
	files := map[string]string{
		".gitignore": "/build\n",
		"cmd/hopbridge/main.go": fmt.Sprintf("// Command hopbridge has our protocol too.\npackage main\n\nimport (\n\t_ %q\n\t%q\n)\n\nfunc main() { command.Main() }\n",
			module, ourModule+"/gocore/command"),
		"cmd/libhopbridge/main.go": fmt.Sprintf("// Command libhopbridge is the library that ns-3 and Cooja load.\npackage main\n\nimport (\n\t_ %q\n\t_ %q\n)\n\nfunc main() {}\n",
			module, ourModule+"/cbridge"),
	}
	for _, file := range []string{"protocol.go", "protocol_test.go"} {
		text, err := starter.ReadFile("starter/" + file)
		if err == nil {
			text, err = format.Source([]byte(strings.NewReplacer(`"starter`, `"`+name, "starter", identifier).Replace(string(text))))
		}
		if files[file] = string(text); err != nil {
			return nil, err
		}
	}
	// With all of our requirements and their sums, the module builds as it is.
	for _, file := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(source, file))
		if files[file] = string(text); err != nil {
			return nil, err
		}
	}
	files["go.mod"] = strings.Replace(files["go.mod"], "module "+ourModule, "module "+module, 1) +
		"\nrequire " + ourModule + " v0.0.0\n\n// `hopbridge build` keeps this line true.\nreplace " + ourModule + " => " + strconv.Quote(source) + "\n"
	return files, nil
}
