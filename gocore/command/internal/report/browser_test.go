//go:build browser

package report

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// show opens content as a file, with nothing beside it.
func (c *chromium) show(name, content string) {
	path := filepath.Join(c.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		c.t.Fatal(err)
	}
	c.open(path)
}

// troubles lists the requests for anything but the file itself, and the browser's complaints.
func (c *chromium) problems() (all []string) {
	for _, event := range c.events {
		var params struct {
			Type    string
			Request struct{ URL string }
			Entry   struct{ Text string }
		}
		switch event.Method {
		case "Network.requestWillBeSent":
			c.decode(event.Params, &params)
			if params.Type != "Document" && !strings.HasPrefix(params.Request.URL, "data:") {
				all = append(all, "requested "+params.Request.URL)
			}
		case "Log.entryAdded":
			c.decode(event.Params, &params)
			all = append(all, params.Entry.Text)
		}
	}
	return all
}

// cutOff lists the figures' texts that reach beyond their edges.
const cutOff = `[...document.querySelectorAll("svg text")].filter(text => {
	const inner = text.getBoundingClientRect(), outer = text.ownerSVGElement.getBoundingClientRect();
	return inner.left < outer.left - 1 || inner.right > outer.right + 1 || inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
}).map(text => text.textContent)`

func TestInChromium(t *testing.T) {
	c, files := startChromium(t), rendered(t, hostileReport())
	page := files["report.html"]
	policy := regexp.MustCompile(`<meta http-equiv="Content-Security-Policy"[^>]*>`)
	var title string

	// Check the test itself: it must notice unescaped text, and the content security policy must block that text.
	c.show("broken.html", policy.ReplaceAllString(page, "")+hostile)
	c.evaluate("document.title", &title)
	if title != "ran" || !slices.ContainsFunc(c.problems(), func(s string) bool { return strings.HasSuffix(s, "x.png") }) {
		t.Errorf("a script and an image went unseen: %q, %q", title, c.problems())
	}
	c.show("guarded.html", page+hostile)
	c.evaluate("document.title", &title)
	if title == "ran" {
		t.Error("the policy lets a script run")
	}

	for name, content := range map[string]string{"report.html": page, "without-policy.html": policy.ReplaceAllString(page, "")} {
		c.show(name, content)
		var seen struct {
			Title, Text     string
			Active, Figures int
			Labels, CutOff  []string
		}
		c.evaluate(`({
			title: document.title, text: document.body.innerText, active: document.querySelectorAll("script, img, [onerror]").length,
			figures: [...document.querySelectorAll("figure svg")].filter(svg => svg.clientHeight > 40 && svg.getBBox().width > 150).length,
			labels: [...document.querySelectorAll("svg text")].map(text => text.textContent), cutOff: `+cutOff+`})`, &seen)
		if seen.Title != "title "+strings.ReplaceAll(hostile, "\n", " ") || seen.Active > 0 || c.problems() != nil {
			t.Errorf("%s has the title %q, %d active elements, and troubles: %q", name, seen.Title, seen.Active, c.problems())
		}
		for _, before := range []string{"description ", "about ", "caption ", "says ", "cause "} {
			if !strings.Contains(seen.Text, before+hostile) {
				t.Errorf("%s does not show the %sas it was typed", name, before)
			}
		}
		if want := (len(files) - 2) / 2; seen.Figures != want || !slices.Contains(seen.Labels, brief) || len(seen.CutOff) > 0 {
			t.Errorf("%s shows %d of %d figures, or not their labels. Cut off: %q", name, seen.Figures, want, seen.CutOff)
		}
	}

	var width int
	c.call("Emulation.setDeviceMetricsOverride", values{"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": true}, nil)
	c.evaluate("document.documentElement.scrollWidth", &width)
	if width > 360 {
		t.Errorf("on a phone of 360 pixels, the page takes %d", width)
	}

	for name, content := range files {
		if strings.Contains(name, "losses") && strings.HasSuffix(name, ".svg") {
			c.show("figure.svg", content)
			var font []string
			c.evaluate(`document.fonts.ready.then(fonts => [...fonts].map(font => font.status))`, &font)
			if !slices.Equal(font, []string{"loaded"}) || c.problems() != nil {
				t.Errorf("the font of %s is %q, with troubles: %q", name, font, c.problems())
			}
		}
	}
}
