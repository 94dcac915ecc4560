package topology

import (
	"fmt"
	"math"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// jumpSpeed, in m/s, is more than ten times the speed of a satellite. Mobility traces use such speeds to place a
// node.
const jumpSpeed = 1e5

const jumpsNote = "Moves at 100 km/s or faster are taken as jumps."

func timeOf(text string) (routing.Time, error) {
	seconds, ok := textfile.Number(text)
	if !ok || seconds < 0 || seconds > maxSeconds {
		return 0, fmt.Errorf("%s is not a time: give seconds from the start, 0 to %g", excerpt(text), maxSeconds)
	}
	return duration(seconds), nil
}

func duration(seconds float64) routing.Time {
	return routing.Time(math.Round(seconds * float64(time.Second)))
}

func tooManyLegs(line int) error {
	return fmt.Errorf("line %d is past the limit of %d legs: use a shorter trace, or fewer nodes", line, maxLegs)
}

// withLeg returns the path with a new last leg, which replaces any legs that start at the same time or later. It
// adds no leg if the node is already standing at that position.
func (p Path) withLeg(leg Leg) Path {
	for len(p) > 0 && p[len(p)-1].Start >= leg.Start {
		p = p[:len(p)-1]
	}
	if last := len(p) - 1; last >= 0 && p[last].From == leg.From && p[last].Velocity == [3]float64{} && leg.Velocity == [3]float64{} {
		return p
	}
	return append(p, leg)
}

// withMove returns the path with a move, and a stop at the destination.
func (p Path) withMove(start, end routing.Time, from, to routing.Position) Path {
	leg := Leg{Start: start, From: from}
	for axis := range leg.Velocity {
		leg.Velocity[axis] = (to.Coord[axis] - from.Coord[axis]) / (end - start).Seconds()
	}
	return p.withLeg(leg).withLeg(Leg{Start: end, From: to})
}
