package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

// caption describes a single point in words, and a sweep by the settings that its points share.
func caption(e *results.ExperimentOutline, first *point, links []string) string {
	seeds := "One seed."
	if e.Seeds > 1 {
		seeds = fmt.Sprintf("Means over %d seeds ± 95%% confidence intervals; losses are totals.", e.Seeds)
	}
	radio := strings.Join(slices.Compact(slices.Sorted(slices.Values(links))), "; ")
	if len(e.Points) > 1 {
		return fmt.Sprintf("%s. %s\n%s", radio, sharedSettings(e), seeds)
	}
	described := []string{"nodes", "area", "range", "speed", "traffic", "warmup", "duration", "interval", "packet_bytes", "flows", "packets", "mac", "firmware"}
	text := fmt.Sprintf("%s%s.\n%s, after %.10g s. %s", radio, first.describeNetwork(), first.describeTraffic(), first.WarmUp, seeds)
	if others := sharedSettings(e, described...); others != "" {
		text += "\n" + others
	}
	return text
}

func sharedSettings(e *results.ExperimentOutline, except ...string) string {
	var shared []string
	for _, key := range keys {
		v, given := e.Points[0].Values[key.name]
		differs := func(p results.PointOutline) bool { return p.Values[key.name] != v }
		if given && !slices.Contains(except, key.name) && !slices.ContainsFunc(e.Points, differs) {
			shared = append(shared, key.name+" = "+results.ValueText(v))
		}
	}
	if shared == nil {
		return ""
	}
	return "With " + strings.Join(shared, ", ") + "."
}

func (p *point) describeNetwork() string {
	radioRange, place, mobility := fmt.Sprintf(", range %.10g m", p.Range), "from a file", "static"
	switch area := p.Area(); {
	case area != nil:
		var sides []string
		for _, side := range area {
			sides = append(sides, fmt.Sprintf("%.7g", side))
		}
		place = "on " + strings.Join(sides, " x ") + " m"
	case p.Placement == scenario.City:
		place = "in a city"
	case p.Topology == nil:
		place = "on a " + p.Placement
	case p.Topology.Links != nil:
		radioRange, place = "", "and their links from a file"
	}
	if p.Speed > 0 {
		mobility = fmt.Sprintf("moving at up to %g m/s", p.Speed)
	} else if p.Moves() {
		mobility = "following its mobility trace"
	}
	return fmt.Sprintf("%s. %d nodes %s, %s", radioRange, p.Size(), place, mobility)
}

func (p *point) describeTraffic() string {
	who, bytes := "Each sends", p.BytesPerPacket()
	if flows := max(p.Flows, len(p.Sources)); flows > 0 {
		who = fmt.Sprintf("Each of %d sources sends", flows)
	}
	switch {
	case p.Traffic == scenario.AllPairs:
		return fmt.Sprintf("Each sends %d bytes to every other within %.10g s", bytes, p.Duration)
	case p.Packets > 0:
		return fmt.Sprintf("Random pairs send %d packets of %d bytes within %.10g s", p.Packets, bytes, p.Duration)
	}
	destination := map[string]string{scenario.RandomPairs: " to a new destination", scenario.ToSink: " to the sink"}[p.Traffic]
	return fmt.Sprintf("%s %d bytes%s every %.10g s for %.10g s", who, bytes, destination, p.Interval, p.Duration)
}
