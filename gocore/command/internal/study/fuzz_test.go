package study

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func FuzzStudy(f *testing.F) {
	for _, name := range []string{"speed", "faults", "obstacles"} {
		text, err := os.ReadFile(filepath.Join("../../../../examples/studies", name+".toml"))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		plan, err := prepare(t, flags("seeds", "1"), text)
		if err == nil && len(plan.Jobs) == 0 || err != nil && strings.TrimSpace(err.Error()) == "" {
			t.Errorf("got neither runs nor a cause: %v", err)
		}
	})
}
