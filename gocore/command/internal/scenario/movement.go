package scenario

import (
	"math"
	"math/rand/v2"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// slowest is the least speed, as a share of the top speed. With none, ever more
// nodes would be stuck on slow legs (Yoon, Liu and Noble, "Random Waypoint
// Considered Harmful").
const slowest = 1.0 / 20

// waypoints draws random waypoint movement. Each waypoint is in sight of the one before.
type waypoints struct {
	random          *rand.Rand
	land            terrain
	topSpeed, pause float64
}

func (w waypoints) speed() float64 {
	return w.topSpeed * (slowest + float64((1-slowest)*w.random.Float64()))
}

// next keeps a node that sees no place to go where it is.
func (w waypoints) next(from routing.Position) routing.Position {
	for range searchTries {
		if to := w.land.point(w.random); w.land.inSight(from, to) {
			return to
		}
	}
	return from
}

func (w waypoints) startingAt(from routing.Position, end routing.Time) topology.Path {
	return w.walk(0, from, w.next(from), w.speed(), end)
}

// steady starts a node as it would be found after a very long time: on a leg or in
// a pause, with a chance in proportion to its duration (Navidi and Camp, "Stationary
// Distributions for the Random Waypoint Mobility Model").
func (w waypoints) steady(end routing.Time) (topology.Path, error) {
	meanSpeed := w.topSpeed * (1 - slowest) / -math.Log(slowest)
	pauseAsMetres := float64(w.pause * meanSpeed)
	for range searchTries {
		from, to := w.land.point(w.random), w.land.point(w.random)
		mark := w.random.Float64() * (w.land.diagonal() + pauseAsMetres)
		if mark >= from.Distance(to)+pauseAsMetres || !w.land.inSight(from, to) {
			continue
		}
		done := w.random.Float64()
		if mark < pauseAsMetres {
			return w.walk(seconds(done*w.pause), from, to, w.speed(), end), nil
		}
		for i := range from.Coord {
			from.Coord[i] += float64(done * (to.Coord[i] - from.Coord[i]))
		}
		return w.walk(0, from, to, w.topSpeed*math.Pow(slowest, w.random.Float64()), end), nil
	}
	return nil, errNoRoom
}

func (w waypoints) walk(start routing.Time, from, to routing.Position, speed float64, end routing.Time) topology.Path {
	var path topology.Path
	if start > 0 {
		path = append(path, topology.Leg{From: from})
	}
	for ; start <= end; from, to, speed = to, w.next(to), w.speed() {
		leg, duration := topology.Leg{Start: start, From: from}, max(from.Distance(to)/speed, 1e-6)
		for i := range leg.Velocity {
			leg.Velocity[i] = (to.Coord[i] - from.Coord[i]) / duration
		}
		if path = append(path, leg); from == to {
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
