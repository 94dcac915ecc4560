package topology

import (
	"sort"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Path is a node's position over time. Its first leg starts at time zero.
type Path []Leg

// Leg is a move in a straight line, which lasts until the next leg starts. The next leg may start at another
// position, because nodes in mobility traces can jump.
type Leg struct {
	Start    routing.Time
	From     routing.Position
	Velocity [3]float64
}

// Moves reports whether the node ever leaves its first position.
func (p Path) Moves() bool { return len(p) > 1 || p[0].Velocity != [3]float64{} }

// At returns where the node is.
func (p Path) At(at routing.Time) routing.Position {
	leg := &p[sort.Search(len(p), func(i int) bool { return p[i].Start > at })-1]
	position, elapsed := leg.From, (at - leg.Start).Seconds()
	for i, speed := range leg.Velocity {
		position.Coord[i] += float64(speed * elapsed)
	}
	return position
}
