package topology

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func save(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustRead(t *testing.T, source Source) *Topology {
	t.Helper()
	topology, err := Read(source)
	if err != nil {
		t.Fatal(err)
	}
	return topology
}

func gzipped(text string) string {
	var packed bytes.Buffer
	writer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = writer.Write([]byte(text))
	_ = writer.Close()
	return packed.String()
}

// describe prints the nodes with their first positions, and then any links.
func describe(topology *Topology) string {
	var words []string
	for _, node := range topology.Nodes {
		word := node.Name
		if from := node.Path[0].From; from.Known() {
			word += fmt.Sprint(from.Coord[:from.Dimensions])
		}
		words = append(words, word)
	}
	if topology.Links != nil {
		words = append(words, fmt.Sprint(topology.Links))
	}
	return strings.Join(words, " ")
}

// example is a file, and how describe prints it or a part of its error.
type example struct {
	name, content, columns, links string
	want, note, err               string
}

func checkExamples(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		source := Source{Nodes: save(t, "nodes"+e.name, e.content), Columns: e.columns}
		if e.links != "" {
			source.Links = save(t, "links", e.links)
		}
		switch topology, err := Read(source); {
		case err != nil && (e.err == "" || !strings.Contains(err.Error(), e.err)):
			t.Errorf("%q: got the error %v, want %s%s", e.content, err, e.want, e.err)
		case err != nil:
		case describe(topology) != e.want:
			t.Errorf("%q: got %s, want %s%s", e.content, describe(topology), e.want, e.err)
		case !strings.Contains(strings.Join(topology.Notes, " "), e.note):
			t.Errorf("%q: got the notes %q, want %s", e.content, topology.Notes, e.note)
		}
	}
}

// samples returns the files in testdata, one of each format.
func samples(t testing.TB) map[string]string {
	paths, _ := filepath.Glob("testdata/*.*")
	if len(paths) == 0 {
		t.Fatal("testdata is empty")
	}
	contents := map[string]string{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		contents[filepath.Base(path)] = string(content)
	}
	return contents
}

func TestHowAFileIsSavedChangesNothing(t *testing.T) {
	withoutLines := func(name, content string) *Topology {
		topology := mustRead(t, Source{Nodes: save(t, name, content)})
		for i := range topology.Nodes {
			topology.Nodes[i].Line = 0
		}
		return topology
	}
	for name, clean := range samples(t) {
		variants := map[string]string{
			"byte-order mark": "\ufeff" + clean,
			"UTF-16 and CRLF": inUTF16("\ufeff"+strings.ReplaceAll(clean, "\n", "\r\n"), false),
			"a code page":     strings.NewReplacer("ü", "\xfc", "°", "\xb0").Replace(clean),
			"split accents":   strings.ReplaceAll(clean, "ü", "u\u0308"),
			"gzip":            gzipped(clean),
			"blank rows":      "\n" + strings.ReplaceAll(clean, "\n", "  \n\n  "),
			"a title":         "Network of hall 2\n\n" + clean,
		}
		if !strings.HasSuffix(name, ".csc") {
			variants["comments"] = "# surveyed twice\n" + strings.Replace(clean, "\n", "\n// see the plan\n", 2)
		}
		if strings.HasSuffix(name, ".csv") {
			variants["semicolons"] = strings.NewReplacer(",", ";", ".", ",").Replace(clean)
			variants["tabs"] = strings.ReplaceAll(clean, ",", "\t")
			variants["spaces"] = strings.ReplaceAll(clean, ",", " , ")
		}
		want := withoutLines(name, clean)
		for variant, content := range variants {
			if got := withoutLines("other", content); !reflect.DeepEqual(got, want) {
				t.Errorf("%s with %s: got %v, want %v", name, variant, got, want)
			}
		}
	}
}

func TestAMissingFileSaysSo(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	for _, source := range []Source{{Nodes: missing}, {Nodes: "testdata/rooms.csv", Links: missing}} {
		if _, err := Read(source); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%v: got %v", source, err)
		}
	}
}

func TestLimits(t *testing.T) {
	sparse := save(t, "sparse", "")
	if err := os.Truncate(sparse, 1<<30); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		sparse: "more than 256 MB",
		save(t, "packed", strings.Repeat(gzipped(strings.Repeat("\n", 1<<20)), 257)): "more than 256 MB",
		save(t, "blank", strings.Repeat("\n", 20_000_001)):                           "more than 20000000 lines",
		save(t, "commands", strings.Repeat("$node_(0)\n", maxLegs/2+1)):              "line 5000001 is past the limit",
		save(t, "cut", gzipped("x,y\n1,2\n3,4\n")[:20]):                              "damaged gzip",
		save(t, "rows", "x,y\n"+strings.Repeat("1,2\n", MaxNodes+1)):                 "line 1000002 is past the limit of 1000000 rows",
		save(t, "wide", "x,y\n1,2\n"+strings.Repeat(",", 1<<21)):                     "line 3 is longer than 1 MB",
		save(t, "legs", strings.Repeat("0 0 0 ", maxLegs+1)):                         "line 1 is past the limit of 10000000 legs",
	} {
		source := Source{Nodes: path}
		if strings.Contains(want, "legs") {
			source.Columns = "t,x,y"
		}
		if _, err := Read(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
