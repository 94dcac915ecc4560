package scenario

import (
	"math"
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// minSpeedFraction is the minimum speed as a fraction of the top speed. Without a minimum, more and more nodes
// would be on slow legs (Yoon, Liu and Noble, "Random Waypoint Considered Harmful").
const minSpeedFraction = 1.0 / 20

// randomWaypoint is the random waypoint mobility model. Each waypoint is in line of sight of the previous waypoint.
type randomWaypoint struct {
	random          *rand.Rand
	terrain         terrain
	topSpeed, pause float64
}

func (w randomWaypoint) speed() float64 {
	return w.topSpeed * (minSpeedFraction + float64((1-minSpeedFraction)*w.random.Float64()))
}

// next draws the next waypoint. It returns from if it finds no point in line of sight.
func (w randomWaypoint) next(from routing.Position) routing.Position {
	for range searchTries {
		if to := w.terrain.point(w.random); w.terrain.hasLineOfSight(from, to) {
			return to
		}
	}
	return from
}

func (w randomWaypoint) startingAt(from routing.Position, end routing.Time) topology.Path {
	return w.walk(0, from, w.next(from), w.speed(), end)
}

// steadyState starts a node in the model's stationary distribution: on a leg or in a pause, with a probability in
// proportion to the duration of each (Navidi and Camp, "Stationary Distributions for the Random Waypoint Mobility
// Model").
func (w randomWaypoint) steadyState(end routing.Time) (topology.Path, error) {
	meanSpeed := w.topSpeed * (1 - minSpeedFraction) / -math.Log(minSpeedFraction)
	pauseAsMetres := float64(w.pause * meanSpeed)
	for range searchTries {
		from, to := w.terrain.point(w.random), w.terrain.point(w.random)
		mark := w.random.Float64() * (w.terrain.diagonal() + pauseAsMetres)
		if mark >= from.Distance(to)+pauseAsMetres || !w.terrain.hasLineOfSight(from, to) {
			continue
		}
		done := w.random.Float64()
		if mark < pauseAsMetres {
			return w.walk(seconds(done*w.pause), from, to, w.speed(), end), nil
		}
		for i := range from.Coord {
			from.Coord[i] += float64(done * (to.Coord[i] - from.Coord[i]))
		}
		return w.walk(0, from, to, w.topSpeed*math.Pow(minSpeedFraction, w.random.Float64()), end), nil
	}
	return nil, errNoRoom
}

func (w randomWaypoint) walk(start routing.Time, from, to routing.Position, speed float64, end routing.Time) topology.Path {
	var path topology.Path
	if start > 0 {
		path = append(path, topology.Leg{From: from})
	}
	for ; start <= end; from, to, speed = to, w.next(to), w.speed() {
		leg, duration := topology.Leg{Start: start, From: from}, max(from.Distance(to)/speed, 1e-6)
		for i := range leg.Velocity {
			leg.Velocity[i] = (to.Coord[i] - from.Coord[i]) / duration
		}
		path = append(path, leg)
		if from == to {
			break
		}
		start += seconds(min(duration, end.Seconds()+1))
		if pause := seconds(w.pause); pause > 0 && start <= end {
			path = append(path, topology.Leg{Start: start, From: to})
			start += pause
		}
	}
	return path
}
