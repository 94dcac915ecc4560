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

// The starter is an ordinary package, so that our own tests compile and run it.
//
//go:embed starter/*.go
var starter embed.FS

var validName = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)

// sourceIn returns the folder of our Go module in an installation.
func sourceIn(prefix string) (string, error) {
	folder, err := filepath.EvalSymlinks(filepath.Join(prefix, "share", "hopbridge", "go"))
	if err != nil {
		return "", fmt.Errorf("this hopbridge has no Go source beside it (%w): use one that CMake built or installed", err)
	}
	return filepath.Abs(folder)
}

// New writes a module to a folder that is new or empty, and names the protocol after the folder.
// It returns the path of the protocol's source file.
func New(prefix, folder string) (string, error) {
	name := filepath.Base(folder)
	identifier := strings.ReplaceAll(name, "-", "")
	entries, _ := os.ReadDir(folder) // a missing folder is fine, and other errors show when writing
	switch {
	case !validName.MatchString(name):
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
	if err != nil {
		return "", err
	}
	for file, content := range files {
		path := filepath.Join(folder, file)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return "", err
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			return "", err
		}
	}
	return filepath.Join(folder, "protocol.go"), nil
}

func filesOf(name, identifier, source string) (map[string]string, error) {
	module := "example.com/" + name
	files := map[string]string{
		".gitignore": "/build\n",
		"cmd/hopbridge/main.go": fmt.Sprintf("// Command hopbridge is the usual command, with this module's protocol added.\npackage main\n\nimport (\n\t_ %q\n\t%q\n)\n\nfunc main() { command.Main() }\n",
			module, ourModule+"/gocore/command"),
		"cmd/libhopbridge/main.go": fmt.Sprintf("// Command libhopbridge is the library that ns-3 and Cooja load.\npackage main\n\nimport (\n\t_ %q\n\t_ %q\n)\n\nfunc main() {}\n",
			module, ourModule+"/cbridge"),
	}
	rename := strings.NewReplacer(`"starter`, `"`+name, "starter", identifier)
	for _, file := range []string{"protocol.go", "protocol_test.go"} {
		text, err := starter.ReadFile("starter/" + file)
		if err != nil {
			return nil, err
		}
		text, err = format.Source([]byte(rename.Replace(string(text))))
		if err != nil {
			return nil, err
		}
		files[file] = string(text)
	}
	// With all of our requirements and their sums, the module builds as it is.
	for _, file := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(source, file))
		if err != nil {
			return nil, err
		}
		files[file] = string(text)
	}
	files["go.mod"] = strings.Replace(files["go.mod"], "module "+ourModule, "module "+module, 1) +
		"\nrequire " + ourModule + " v0.0.0\n\n// `hopbridge build` updates this line.\nreplace " + ourModule + " => " + strconv.Quote(source) + "\n"
	return files, nil
}
