package repotest

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeBlock   = regexp.MustCompile("(?s)```.*?```")
	link        = regexp.MustCompile(`\]\(([^):]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\d _-]`)
)

// findIn returns a pattern's matches in a Markdown page, outside its code blocks.
func findIn(t *testing.T, page string, pattern *regexp.Regexp) (found []string) {
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range pattern.FindAllSubmatch(codeBlock.ReplaceAll(text, nil), -1) {
		found = append(found, string(match[1]))
	}
	return found
}

func anchorOf(title string) string {
	return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title), ""), " ", "-")
}

func TestEveryLinkInTheManualHasATarget(t *testing.T) {
	for _, page := range filesWith(t, ".md") {
		for _, target := range findIn(t, page, link) {
			file, anchor, _ := strings.Cut(target, "#")
			path := filepath.Join(filepath.Dir(page), file)
			if file == "" {
				path = page
			}
			if _, err := os.Stat(path); err != nil {
				t.Errorf("%s links to %s, which is missing", page, target)
				continue
			}
			isAnchor := func(title string) bool { return anchorOf(title) == anchor }
			if anchor != "" && !slices.ContainsFunc(findIn(t, path, heading), isAnchor) {
				t.Errorf("%s links to %s, which is no heading", page, target)
			}
		}
	}
}

func TestTheReadmeLinksToEveryPage(t *testing.T) {
	linked := findIn(t, filepath.Join(repository, "README.md"), link)
	for _, page := range filesWith(t, ".md") {
		name := strings.TrimPrefix(page, repository+"/")
		if strings.HasPrefix(name, "docs/") && !slices.Contains(linked, name) {
			t.Errorf("the README does not link to %s", name)
		}
	}
}
