package dcbm

import "github.com/hopbridge/hopbridge/gocore/routing"

// maxRefreshesPerSilence limits the refreshes for one silence. The paper's sink would refresh for ever for a
// source that has died or has no more data.
const maxRefreshesPerSilence = 3

// sourceMonitor is the sink's estimate of each source's packet rate.
type sourceMonitor map[routing.Address]*sourceState

type sourceState struct {
	arrived  routing.Time
	sequence uint16
	// interval is the smoothed time between its packets, or 0 before the second.
	interval routing.Time
	// refreshes counts the refreshes for the current silence, and refreshedAt is the time of the last.
	refreshes   int
	refreshedAt routing.Time
}

func (sources sourceMonitor) arrive(id packetID, now routing.Time) {
	w := sources[id.source]
	if w == nil {
		if len(sources) < maxSources {
			sources[id.source] = &sourceState{arrived: now, sequence: id.sequence}
		}
		return
	}
	// Sequence numbers distinguish lost packets from a slow source. A larger jump means a restart.
	const longestLoss = 256
	if sent := id.sequence - w.sequence; sent > 0 && sent <= longestLoss {
		gap := (now - w.arrived) / routing.Time(sent)
		// The estimate rises at once and falls slowly, so that a pause after a burst does not look like a
		// failure.
		w.interval = max(gap, w.interval-(w.interval-gap)/8)
	}
	w.arrived, w.sequence = now, id.sequence
	w.refreshes = 0
}

// silentSources is what a check found.
type silentSources struct {
	count int
	// due says that one of them calls for a refresh now.
	due bool
	// source is the silent source, if count is 1. isFirstRefresh is set if this silence has had no refresh yet.
	source         routing.Address
	isFirstRefresh bool
}

// check finds the silent sources. If a refresh is due, check counts that refresh for all of them, so the caller
// must start it.
func (sources sourceMonitor) check(now routing.Time, s *settings) (silent silentSources) {
	for source, w := range sources {
		limit := w.limit(s)
		switch {
		case w.refreshes == maxRefreshesPerSilence, limit == 0 && now-w.arrived > s.lifetime:
			delete(sources, source)
		case limit > 0 && now-w.arrived > limit:
			silent.count++
			silent.source, silent.isFirstRefresh = source, w.refreshes == 0
			silent.due = silent.due || w.refreshes == 0 || now-w.refreshedAt > limit
		}
	}
	if !silent.due {
		return silentSources{}
	}
	for _, w := range sources {
		if limit := w.limit(s); limit > 0 && now-w.arrived > limit {
			w.refreshes++
			w.refreshedAt = now
		}
	}
	return silent
}

// limit returns how long a source may be silent, or 0 if its rate is not known.
func (w *sourceState) limit(s *settings) routing.Time {
	interval := s.interval
	if interval == 0 {
		interval = w.interval
	}
	if interval == 0 {
		return 0
	}
	return max(routing.Time(min(s.silence*float64(interval), float64(routing.Never/2))), s.cycleGap)
}
