//go:build browser

package report

import (
	"bufio"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"
)

// chromium is one tab of the real browser, which is steered through its DevTools pipe.
type chromium struct {
	t        *testing.T
	commands *os.File
	replies  *bufio.Reader
	session  string
	last     int
	// events are those since the page was opened.
	events []message
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func pipe(t *testing.T) (from, to *os.File) {
	from, to, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = from.Close(), to.Close() })
	return from, to
}

func startChromium(t *testing.T) *chromium {
	arguments := []string{
		"--headless", "--remote-debugging-pipe", "--user-data-dir=" + t.TempDir(), "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync",
	}
	if os.Geteuid() == 0 {
		arguments = append(arguments, "--no-sandbox") // Chromium does not start as root without this
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	command := exec.CommandContext(ctx, "chromium", arguments...)
	theirIn, commands := pipe(t)
	replies, theirOut := pipe(t)
	command.ExtraFiles, command.SysProcAttr = []*os.File{theirIn, theirOut}, &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	if err := command.Start(); err != nil {
		t.Fatalf("this test needs Chromium on PATH: %v", err)
	}
	t.Cleanup(func() { _, _ = command.Cancel(), command.Wait() })
	_ = theirOut.Close() // so that a read ends when the browser does

	c := &chromium{t: t, commands: commands, replies: bufio.NewReader(replies)}
	var tab struct{ TargetID, SessionID string }
	c.call("Target.createTarget", values{"url": "about:blank"}, &tab)
	c.call("Target.attachToTarget", values{"targetId": tab.TargetID, "flatten": true}, &tab)
	c.session = tab.SessionID
	for _, domain := range []string{"Page", "Network", "Log"} {
		c.call(domain+".enable", values{}, nil)
	}
	return c
}

func (c *chromium) next() (m message) {
	line, err := c.replies.ReadBytes(0)
	if err != nil {
		c.t.Fatalf("Chromium has ended: %v", err)
	}
	c.decode(line[:len(line)-1], &m)
	if m.Method != "" {
		c.events = append(c.events, m)
	}
	return m
}

func (c *chromium) decode(text []byte, into any) {
	if err := json.Unmarshal(text, into); err != nil {
		c.t.Fatalf("%v in %s", err, text)
	}
}

func (c *chromium) call(method string, params values, result any) {
	c.last++
	request := values{"id": c.last, "method": method, "params": params}
	if c.session != "" {
		request["sessionId"] = c.session
	}
	must(c.commands.Write(append(must(json.Marshal(request)), 0)))
	reply := c.next()
	for reply.ID != c.last {
		reply = c.next()
	}
	if reply.Error != nil {
		c.t.Fatalf("%s: %s", method, reply.Error)
	}
	if result != nil {
		c.decode(reply.Result, result)
	}
}

func (c *chromium) open(path string) {
	c.events = nil
	c.call("Page.navigate", values{"url": "file://" + path}, nil)
	for loaded := false; !loaded; {
		c.evaluate(`new Promise(done => setTimeout(() => done(location.protocol == "file:" && document.readyState == "complete"), 100))`, &loaded)
	}
}

func (c *chromium) evaluate(script string, into any) {
	var reply struct {
		Result           struct{ Value json.RawMessage }
		ExceptionDetails json.RawMessage
	}
	c.call("Runtime.evaluate", values{"expression": script, "returnByValue": true, "awaitPromise": true}, &reply)
	if reply.ExceptionDetails != nil {
		c.t.Fatalf("%s: %s", script, reply.ExceptionDetails)
	}
	c.decode(reply.Result.Value, into)
}
