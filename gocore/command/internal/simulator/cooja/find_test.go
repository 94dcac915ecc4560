package cooja

import (
	"archive/zip"
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeFile(t testing.TB, path, content string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o755)); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// wantError checks that the error is one line that contains all the given parts.
func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want one line with %q", err, part)
		}
	}
}

func jarWith(t *testing.T, name, content string) string {
	t.Helper()
	var jar bytes.Buffer
	archive := zip.NewWriter(&jar)
	entry, err := archive.Create(name)
	if err == nil {
		_, err = entry.Write([]byte(content))
	}
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return jar.String()
}

func TestFindSaysWhatIsWrong(t *testing.T) {
	t.Setenv("COOJA_HOME", "")
	if _, err := Find(t.TempDir(), Options{}); !errors.Is(err, ErrNotGiven) {
		t.Errorf("with no Cooja named, got %v", err)
	}
	home := func(jar string) string {
		folder := t.TempDir()
		writeFile(t, filepath.Join(folder, "build", "libs", "cooja.jar"), jar)
		return folder
	}
	for want, options := range map[string]Options{
		`there is no --mac "tsch"`:    {MAC: "tsch"},
		"has its own MAC":             {MAC: csma, Firmware: "modem.sky"},
		"there is no folder":          {Home: filepath.Join(t.TempDir(), "absent")},
		"has no build/libs/cooja.jar": {Home: t.TempDir()},
		"is not Cooja's jar":          {Home: home("no archive")},
		"it has no class":             {Home: home(jarWith(t, "Other.class", ""))},
		"needs Java 211":              {Home: home(jarWith(t, "org/contikios/cooja/Main.class", "\xca\xfe\xba\xbe\x00\x00\x00\xff"))},
	} {
		_, err := Find(t.TempDir(), options)
		wantError(t, err, want)
	}
	_, err := findExtension(t.TempDir())
	wantError(t, err, "built without a JDK", "scripts/build")
}

func TestFindsCoojaInsideContikiNG(t *testing.T) {
	root := t.TempDir()
	home := filepath.Join(root, "tools", "cooja")
	jar := writeFile(t, filepath.Join(home, "build", "libs", "cooja-full.jar"),
		jarWith(t, "org/contikios/cooja/Main.class", "\xca\xfe\xba\xbe\x00\x00\x00\x41 Cooja 5.1, Contiki-NG"))
	if got, err := findInstallation(root); err != nil || got != (installation{home, jar, "5.1", 21}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestChoosesTheFirstJDKThatIsNewEnough(t *testing.T) {
	java := func(version string, tools ...string) string {
		home := t.TempDir()
		writeFile(t, filepath.Join(home, "release"), "IMPLEMENTOR=\"x\"\nJAVA_VERSION=\""+version+"\"\n")
		for _, tool := range tools {
			writeFile(t, filepath.Join(home, "bin", tool), "")
		}
		return home
	}
	ancient, old, runtime := java("1.8.0_402", "javac"), java("17.0.15", "javac"), java("25")
	good, newer := java("25.0.1", "javac"), java("26", "javac")
	if got, err := chooseJDK([]string{t.TempDir(), ancient, old, runtime, good, newer}, 25); err != nil || got.home != good {
		t.Errorf("got %v, %v, want %s", got, err, good)
	}
	for want, homes := range map[string][]string{
		"there is no Java":           nil,
		"the newest here is Java 8":  {ancient},
		"the newest here is Java 17": {old, ancient},
		"has no javac":               {runtime, old},
	} {
		_, err := chooseJDK(homes, 25)
		wantError(t, err, "needs Java 25", want, "JAVA_HOME")
	}
}

func TestInstallLeavesAnotherExtensionAlone(t *testing.T) {
	folder := t.TempDir()
	config := writeFile(t, filepath.Join(folder, configName), "theirs")
	wantError(t, new(Simulator).Install(folder), "another extension")
	if got := readFile(t, config); got != "theirs" {
		t.Errorf("the configuration is now %q", got)
	}
}
