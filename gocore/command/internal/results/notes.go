package results

import (
	"fmt"
	"slices"
	"strings"
)

// noteBook collects notes with the points that they apply to, so that each note is printed only once.
type noteBook struct {
	texts  []string
	points map[string][]*Point
}

func (b *noteBook) add(point *Point, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if b.points[text] == nil {
		b.texts = append(b.texts, text)
	}
	b.points[text] = append(b.points[text], point)
}

func (e *Experiment) takeNotes() {
	book := noteBook{points: map[string][]*Point{}}
	for _, point := range e.Points {
		for _, note := range point.Notes {
			book.add(point, "%s", note)
		}
		for _, result := range point.Results {
			e.noteResult(&book, point, result)
		}
		if whole := slices.IndexFunc(point.Results, func(r *Result) bool { return r.Failed == 0 }); whole >= 0 {
			noteNetwork(&book, point, point.Results[whole])
		}
	}
	var oracles []string
	for _, protocol := range e.Protocols {
		if protocol.Oracle {
			oracles = append(oracles, protocol.Label)
		}
	}
	if oracles != nil {
		e.Notes = append(e.Notes, fmt.Sprintf("An oracle tells each source where its destination is, at no cost, for: %s.", strings.Join(oracles, ", ")))
	}
	const maxNamed = 3
	for _, text := range book.texts {
		if points := book.points[text]; len(points) < len(e.Points) {
			var labels []string
			for _, point := range points[:min(len(points), maxNamed)] {
				labels = append(labels, point.Label)
			}
			if len(points) > maxNamed {
				labels = append(labels, fmt.Sprintf("and %d more", len(points)-maxNamed))
			}
			text = "At " + strings.Join(labels, "; ") + ": " + text
		}
		e.Notes = append(e.Notes, text)
	}
}

func (e *Experiment) noteResult(book *noteBook, point *Point, r *Result) {
	finished := e.Seeds - r.Failed
	if finished == 0 {
		book.add(point, "%s is left out, because all its runs failed.", r.Label)
		return
	}
	if r.Failed > 0 {
		book.add(point, "%s failed on %d of %d seeds. Its results come from the other seeds, and may be biased.", r.Label, r.Failed, e.Seeds)
	}
	delivering := r.Estimates["delay_ms"].Seeds
	if delivering < finished {
		book.add(point, "%s delivered nothing on %d of %d seeds. Its metrics per delivered packet leave those seeds out.", r.Label, finished-delivering, e.Seeds)
	}
	for _, metric := range e.Shown {
		if seeds := r.Estimates[metric.Name].Seeds; seeds > 0 && seeds < delivering {
			book.add(point, "%s has no %s on %d of %d seeds, so that metric may be biased.", r.Label, metric.Name, finished-seeds, e.Seeds)
		}
	}
	if r.Duplicates > 0 {
		book.add(point, "%s gave applications %d duplicates, which count neither as sent nor as delivered.", r.Label, r.Duplicates)
	}
}

func noteNetwork(book *noteBook, point *Point, r *Result) {
	if r.NoPath > 0 {
		book.add(point, "%d of the %d packets had no path when they were sent.", r.NoPath, r.Sent)
	}
	mean := func(name string) float64 { return *r.Estimates[name].Mean }
	if !point.Setting.FromFile || r.Estimates["shortest_hops"].Mean == nil || r.Estimates["connected"].Mean == nil || r.Estimates["mean_degree"].Mean == nil {
		return
	}
	connected := "is not always connected"
	switch mean("connected") {
	case 1:
		connected = "is connected"
	case 0:
		connected = "is not connected"
	}
	book.add(point, "When the traffic starts, the network has %.0f links and a mean degree of %.1f, and %s. Shortest paths have %.3f hops on average, and %.4g at most.",
		mean("link_count"), mean("mean_degree"), connected, mean("shortest_hops"), mean("diameter"))
}
