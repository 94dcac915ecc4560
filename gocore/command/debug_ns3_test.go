//go:build ns3

package command

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/catalog"
)

func installed(t testing.TB, folder, arguments string) string {
	t.Helper()
	command := exec.Command(filepath.Join(prefix, "bin", "hopbridge"), strings.Fields(arguments)...)
	var stderr strings.Builder
	command.Dir, command.Stderr = folder, &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", arguments, err, &stderr)
	}
	return string(output)
}

func tshark(t *testing.T, folder, capture, filter string, fields ...string) []string {
	t.Helper()
	arguments := []string{"-X", "lua_script:hopbridge.lua", "-r", capture, "-Y", filter, "-T", "fields"}
	for _, field := range fields {
		arguments = append(arguments, "-e", field)
	}
	command := exec.Command("tshark", arguments...)
	command.Dir = folder
	output, err := command.Output()
	if err != nil {
		t.Fatalf("tshark %v: %v", arguments, err)
	}
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

func withDissector(t *testing.T) string {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "hopbridge.lua"), []byte(installed(t, folder, "wireshark")), 0o644); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestEveryProtocolReplaysAndIsDissected(t *testing.T) {
	var names []string
	for _, protocol := range catalog.All() {
		if protocol.Name != "faulty" {
			names = append(names, protocol.Name)
		}
	}
	folder := withDissector(t)
	installed(t, folder, "compare --nodes 10 --speed 20 --duration 5 --seeds 1 --set node_churn=20 --record x.trace --pcap --protocols "+strings.Join(names, ","))
	for _, name := range names {
		if got := installed(t, folder, "replay x-"+name+"-seed1.trace"); !strings.HasPrefix(got, "No difference in ") || strings.Contains(got, "cut short") {
			t.Errorf("%s: %s", name, got)
		}
		shown := strings.Join(tshark(t, folder, name+"-seed1.pcapng", "llc", "hopbridge.message", "udp.length", "_ws.lua.error", "_ws.malformed"), "\n") + "\n"
		if bad := regexp.MustCompile(`(?m)^\t.*|.*(?i:malformed|lua).*`).FindString(shown); bad != "" || !regexp.MustCompile(`(?m)^data.*\t108\b`).MatchString(shown) {
			t.Errorf("%s: got %q among:\n%.500s", name, bad, shown)
		}
	}
}

func TestWiresharkFindsAFieldOnEveryKindOfLink(t *testing.T) {
	nodes := writeFile(t, "x,y\n0,0\n200,0\n400,0\n")
	for _, link := range []string{"--sim ns3", "--set radio=802.15.4", "--sim ideal"} {
		folder := withDissector(t)
		installed(t, folder, "compare --protocols gpsr:location=service --traffic all-pairs --seeds 1 --pcap --record-nodes 2 --nodes "+nodes+" "+link)
		got := tshark(t, folder, "gpsr-location-service-seed1.pcapng", `hopbridge.gpsr.hops == 2 && hopbridge.gpsr.target == "(400, 0)"`, "hopbridge.gpsr.sender")
		if got[0] != "(200, 0)" {
			t.Errorf("%s: got %q", link, got)
		}
	}
}

func TestATraceOutlivesAKilledSimulator(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.trace")
	command := start(t, filepath.Join(prefix, "bin", "hopbridge"), "compare --protocols vrr --seeds 1 --duration 10000 --record "+path)
	await(t, "a megabyte of trace", func() bool {
		info, err := os.Stat(path)
		return err == nil && info.Size() > 1<<20
	})
	command.stop(syscall.SIGKILL)
	if got := installed(t, "", "replay "+path); !strings.HasPrefix(got, "No difference in ") || !strings.Contains(got, "cut short") {
		t.Errorf("got %s", got)
	}
}
