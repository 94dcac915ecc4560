package command

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"
)

// progress prints a line for each run that ends. In between, it updates one status line on a terminal,
// or adds a status line to a log from time to time.
type progress struct {
	to       io.Writer
	terminal bool
	runs     int

	lock           sync.Mutex
	start, printed time.Time
	finished       int
	shares         map[int]float64
}

func newProgress(to io.Writer, runs int) *progress {
	p := &progress{to: to, runs: runs, start: time.Now(), printed: time.Now(), shares: map[int]float64{}}
	if file, isFile := to.(*os.File); isFile {
		info, err := file.Stat()
		p.terminal = err == nil && info.Mode()&os.ModeCharDevice != 0 && os.Getenv("TERM") != "dumb"
	}
	return p
}

func (p *progress) Advance(run int, share float64) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.shares[run] = share
	pause, ending := 20*time.Second, "\n"
	if p.terminal {
		pause, ending = 200*time.Millisecond, ""
	}
	if time.Since(p.printed) < pause {
		return
	}
	done := float64(p.finished)
	for _, share := range p.shares {
		done += share
	}
	p.print(fmt.Sprintf("%d%% simulated after %v%s", int(100*done)/p.runs, time.Since(p.start).Round(time.Second), ending))
}

func (p *progress) Finish(run int, summary string) {
	p.lock.Lock()
	defer p.lock.Unlock()
	delete(p.shares, run)
	p.finished++
	p.print(summary + "\n")
}

func (p *progress) print(text string) {
	p.clear()
	fmt.Fprintf(p.to, "[%d/%d] %s", p.finished, p.runs, text)
	p.printed = time.Now()
}

func (p *progress) clear() {
	if p.terminal {
		fmt.Fprint(p.to, "\r\x1b[K")
	}
}
