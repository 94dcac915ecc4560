package scenario

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// box is the space that nodes are placed and move in.
type box struct{ low, high routing.Position }

func (s Settings) box() box {
	switch {
	case s.Topology != nil:
		return boxOfPaths(pathsNearOrigin(s.Topology))
	case s.Placement == Grid:
		return boxAround(s.gridPositions(nil))
	case s.Placement == City:
		return s.estimatedCityBox()
	}
	high := routing.At(s.Area()...)
	return box{routing.Position{Dimensions: high.Dimensions}, high}
}

func boxOfPaths(paths []topology.Path) box {
	var corners []routing.Position
	for _, path := range paths {
		for _, leg := range path {
			corners = append(corners, leg.From)
		}
	}
	return boxAround(corners)
}

// boxAround returns the bounding box of the positions that are known.
func boxAround(positions []routing.Position) box {
	var b box
	for _, p := range positions {
		if !b.low.Known() {
			b = box{p, p}
		}
		for i, coord := range p.Coord[:p.Dimensions] {
			b.low.Coord[i], b.high.Coord[i] = min(b.low.Coord[i], coord), max(b.high.Coord[i], coord)
		}
	}
	return b
}

func (b box) diagonal() float64 { return b.low.Distance(b.high) }

func (b box) contains(p routing.Position) bool {
	for i, coord := range p.Coord[:p.Dimensions] {
		if coord < b.low.Coord[i] || coord > b.high.Coord[i] {
			return false
		}
	}
	return true
}

func (b box) point(random *rand.Rand) routing.Position {
	p := b.low
	for i := range p.Dimensions {
		p.Coord[i] += float64(random.Float64() * (b.high.Coord[i] - b.low.Coord[i]))
	}
	return p
}

// originShift returns an offset that moves a topology near the origin. Map coordinates can be millions of metres,
// which is too coarse for the 32-bit coordinates in protocols' headers. The offset is whole kilometres towards
// zero, so every distance stays exactly the same.
func originShift(file *topology.Topology) (shift [3]float64) {
	if file == nil {
		return shift
	}
	const kilometre = 1000
	paths := make([]topology.Path, len(file.Nodes))
	for i, node := range file.Nodes {
		paths[i] = node.Path
	}
	around := boxOfPaths(paths)
	for axis := range shift {
		nearest := min(max(0, around.low.Coord[axis]), around.high.Coord[axis])
		shift[axis] = -math.Trunc(nearest/kilometre) * kilometre
	}
	return shift
}

func pathsNearOrigin(file *topology.Topology) []topology.Path {
	shift := originShift(file)
	paths := make([]topology.Path, len(file.Nodes))
	for i, node := range file.Nodes {
		paths[i] = slices.Clone(node.Path)
		for leg := range paths[i] {
			paths[i][leg].From = shifted(paths[i][leg].From, shift)
		}
	}
	return paths
}

func shifted(p routing.Position, by [3]float64) routing.Position {
	for axis := range min(p.Dimensions, len(by)) {
		p.Coord[axis] += by[axis]
	}
	return p
}

// direction returns a random unit vector. The vector is horizontal if the box has no height.
func (b box) direction(random *rand.Rand) (vector [3]float64) {
	axes := 2
	if b.high.Coord[2] > b.low.Coord[2] {
		axes = 3
	}
	for {
		var square float64
		for i := range axes {
			vector[i] = 2*random.Float64() - 1
			square += float64(vector[i] * vector[i])
		}
		if square <= 1 && square > 1e-12 {
			return scaled(vector, 1/math.Sqrt(square))
		}
	}
}

func scaled(vector [3]float64, factor float64) [3]float64 {
	return [3]float64{vector[0] * factor, vector[1] * factor, vector[2] * factor}
}
