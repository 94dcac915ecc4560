package repotest

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const gocore = "github.com/hopbridge/hopbridge/gocore/"

// buildWithImport compiles a package of gocore as if it had one more import.
func buildWithImport(t *testing.T, folder, imported string) (string, error) {
	target, err := filepath.Abs(filepath.Join(repository, "gocore", folder))
	if err != nil {
		t.Fatal(err)
	}
	source, overlay := filepath.Join(t.TempDir(), "extra.go"), filepath.Join(t.TempDir(), "overlay.json")
	replacements, _ := json.Marshal(map[string]any{"Replace": map[string]string{filepath.Join(target, "extra.go"): source}})
	for path, content := range map[string]string{
		source:  "package " + filepath.Base(folder) + "\nimport _ \"" + gocore + imported + "\"\n",
		overlay: string(replacements),
	} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	output, err := exec.Command("go", "build", "-overlay", overlay, target).CombinedOutput()
	return string(output), err
}

func TestTheCompilerKeepsProtocolsAndTheStudyToolApart(t *testing.T) {
	if output, err := buildWithImport(t, "protocol/greedy", "protocol/internal/delaunay"); err != nil {
		t.Fatalf("a protocol cannot import what protocols share: %s", output)
	}
	for folder, imported := range map[string]string{
		"protocol/greedy":          "command/internal/scenario",
		"command/internal/results": "protocol/internal/delaunay",
	} {
		output, err := buildWithImport(t, folder, imported)
		if err == nil || !strings.Contains(output, "use of internal package") {
			t.Errorf("%s may import %s: %s", folder, imported, output)
		}
	}
}

func TestStorageDoesNotDependOnTheReport(t *testing.T) {
	output, err := exec.Command("go", "list", "-deps", gocore+"command/internal/store").Output()
	if err != nil || strings.Contains(string(output), "command/internal/report") {
		t.Errorf("got %v, and these dependencies:\n%s", err, output)
	}
}
