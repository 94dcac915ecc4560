package dcbm

import "github.com/hopbridge/hopbridge/gocore/routing"

// activeSources is the active source list of section 2.2.4: the sources whose packets a node has recently
// handled.
type activeSources struct {
	// idle counts the cycles for each source since its last packet.
	idle map[routing.Address]int
	// expires clears the list at a node that no cycle reaches.
	expires routing.Time
}

func (a *activeSources) add(source routing.Address, expires routing.Time) {
	if a.idle == nil {
		a.idle = map[routing.Address]int{}
	}
	if len(a.idle) < maxSources || a.has(source) {
		a.idle[source], a.expires = 0, expires
	}
}

func (a *activeSources) has(source routing.Address) bool {
	_, found := a.idle[source]
	return found
}

// age adds one idle cycle to each source that the refresh covers, and removes a source that reaches maxCycles
// (C15 to C18).
func (a *activeSources) age(refresh *message, maxCycles int) {
	for source := range a.idle {
		if refresh.scope == limited && source != refresh.source {
			continue
		}
		a.idle[source]++
		if a.idle[source] >= maxCycles {
			delete(a.idle, source)
		}
	}
}

func (a *activeSources) expire(now routing.Time) {
	if now >= a.expiry() {
		clear(a.idle)
	}
}

func (a *activeSources) expiry() routing.Time {
	if len(a.idle) == 0 {
		return routing.Never
	}
	return a.expires
}
