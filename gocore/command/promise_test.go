package command

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/gocore/command/internal/dissect"
)

var promise = flag.Bool("promise", false, "add what is new to testdata/promised.txt")

// testdata/promised.txt lists the released names. A program that uses any of them must keep working.
func TestAllThatWasPromisedIsStillThere(t *testing.T) {
	const path = "testdata/promised.txt"
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	promised := slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return line == "" })
	now := slices.Concat(goAPI(t), protocolOptions(), commandFlags(), jsonFields(t), wiresharkFields(t))
	for _, line := range promised {
		if !slices.Contains(now, line) {
			t.Errorf("this has gone or changed: %s", line)
		}
	}
	all := slices.Compact(slices.Sorted(slices.Values(append(now, promised...))))
	if *promise {
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if len(all) > len(promised) {
		t.Errorf("%d things are new: if users need them, run go test ./gocore/command -run Promised -promise", len(all)-len(promised))
	}
}

func goAPI(t *testing.T) (lines []string) {
	listing, err := exec.Command("go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", "../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	exports := map[string]string{}
	for _, line := range strings.Split(string(listing), "\n") {
		path, file, _ := strings.Cut(line, " ")
		exports[path] = file
	}
	load := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for path := range exports {
		if !strings.Contains(path, "hopbridge/gocore/") || strings.Contains(path, "/internal") || strings.Contains(path, "/cmd/") {
			continue
		}
		loaded, err := load.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range loaded.Scope().Names() {
			if token.IsExported(name) {
				lines = append(lines, declare("go "+loaded.Name()+"."+name, loaded.Scope().Lookup(name))...)
			}
		}
	}
	return lines
}

// parameterName matches the name of a parameter, which is not part of a function's type.
var parameterName = regexp.MustCompile(`([(,] ?)[a-z]\w* `)

func typeText(t types.Type) string {
	return parameterName.ReplaceAllString(strings.ReplaceAll(types.TypeString(t, (*types.Package).Name), "interface{}", "any"), "$1")
}

func declare(name string, object types.Object) []string {
	if constant, is := object.(*types.Const); is {
		return []string{fmt.Sprint(name, " ", typeText(object.Type()), " = ", constant.Val())}
	}
	if _, is := object.(*types.TypeName); !is {
		return []string{name + " " + typeText(object.Type())}
	}
	// A struct may gain fields, so each field has its own line. An interface may not gain methods, so it is one line.
	lines := []string{name + " " + typeText(object.Type().Underlying())}
	if fields, is := object.Type().Underlying().(*types.Struct); is {
		lines[0] = fmt.Sprint(name, " struct, comparable: ", types.Comparable(fields))
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				lines = append(lines, name+"."+field.Name()+" "+typeText(field.Type()))
			}
		}
	}
	if named, is := object.Type().(*types.Named); is {
		for i := range named.NumMethods() {
			if method := named.Method(i); method.Exported() {
				lines = append(lines, name+"."+method.Name()+" "+typeText(method.Type()))
			}
		}
	}
	return lines
}

func protocolOptions() (lines []string) {
	for _, protocol := range catalog.All() {
		if protocol.Name == "faulty" {
			continue
		}
		for _, option := range protocol.Options {
			lines = append(lines, fmt.Sprintf("protocol %s:%s %v", protocol.Name, option.Name, option.Type))
			for _, choice := range option.Choices {
				lines = append(lines, fmt.Sprintf("protocol %s:%s=%s", protocol.Name, option.Name, choice))
			}
		}
	}
	return lines
}

// The names of header fields come from Go structs, so renaming a struct's field would break users' filters.
func wiresharkFields(t *testing.T) (lines []string) {
	fields, err := dissect.Declared(catalog.All())
	if err != nil {
		t.Fatal(err)
	}
	for _, field := range fields {
		if !strings.HasPrefix(field.Name, "faulty.") {
			lines = append(lines, "wireshark "+field.Name+" "+field.Type)
		}
	}
	return lines
}

func commandFlags() (lines []string) {
	help, _, _ := hopbridge("", "--help")
	for _, command := range regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`).FindAllStringSubmatch(help, -1) {
		help, _, _ := hopbridge("", command[1]+" --help")
		for _, name := range regexp.MustCompile(`(?m)^  (?:-\w,|   ) (--[\w-]+)`).FindAllStringSubmatch(help, -1) {
			lines = append(lines, "flag "+command[1]+" "+name[1])
		}
	}
	return lines
}

func jsonFields(t *testing.T) (lines []string) {
	var walk func(path string, value any)
	walk = func(path string, value any) {
		lines = append(lines, "json "+path)
		if list, is := value.([]any); is && len(list) > 0 {
			value = list[0]
		}
		fields, _ := value.(map[string]any)
		for key, inner := range fields {
			walk(path+"."+key, inner)
		}
	}
	var report any
	text, _ := compare(t, "", "--sim ideal --protocols gpsr --nodes 10 --seeds 2")
	if err := json.Unmarshal([]byte(text), &report); err != nil {
		t.Fatal(err)
	}
	walk("report", report)
	return lines
}
