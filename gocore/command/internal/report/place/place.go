// Package place finds room on a map for nodes that have no position. It takes time in
// proportion to the nodes and links, and gives the same places for the same graph.
package place

import (
	"math"
	"slices"
)

// Point is a place in the plane. It is NaN if there is none.
type Point struct{ X, Y float64 }

// Known reports whether it is a place.
func (p Point) Known() bool { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

func (p Point) distance(q Point) float64 {
	return math.Sqrt((p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y))
}

// beside steps away by a multiple of the golden angle, so that no two turns point the same way.
func (p Point) beside(distance float64, turn int) Point {
	sin, cos := math.Sincos(2.399963229728653 * float64(turn))
	return Point{p.X + distance*cos, p.Y + distance*sin}
}

// Missing gives a place to each point that has none. links has two nodes for each.
func Missing(points []Point, links []int) {
	if !slices.ContainsFunc(points, func(p Point) bool { return !p.Known() }) {
		return
	}
	neighbors := make([][]int, len(points))
	for i := 0; i+1 < len(links); i += 2 {
		a, b := links[i], links[i+1]
		neighbors[a], neighbors[b] = append(neighbors[a], b), append(neighbors[b], a)
	}
	if !slices.ContainsFunc(points, Point.Known) {
		byHops(points, neighbors, largestPart(neighbors))
	}
	var placed []int
	lengths := []float64{}
	for node, point := range points {
		if !point.Known() {
			continue
		}
		placed = append(placed, node)
		for _, other := range neighbors[node] {
			if length := point.distance(points[other]); length > 0 {
				lengths = append(lengths, length)
			}
		}
	}
	middle, radius := surround(points, placed)
	step := radius / 10
	if slices.Sort(lengths); len(lengths) > 0 {
		step = max(lengths[len(lengths)/2]/2, radius/30)
	}
	grow(points, neighbors, placed, step)
	// Parts that nothing ties to the rest go around it.
	for node, parts := 0, 0; node < len(points); node++ {
		if !points[node].Known() {
			points[node], parts = middle.beside(1.1*radius+step, parts), parts+1
			grow(points, neighbors, []int{node}, step)
		}
	}
}

// surround returns a circle around some nodes.
func surround(points []Point, nodes []int) (middle Point, radius float64) {
	middle = mean(points, nodes)
	for _, node := range nodes {
		radius = max(radius, middle.distance(points[node]))
	}
	if radius == 0 {
		return middle, 1
	}
	return middle, radius
}

// mean is of those of the nodes that have a place.
func mean(points []Point, nodes []int) (sum Point) {
	var count float64
	for _, node := range nodes {
		if p := points[node]; p.Known() {
			sum, count = Point{sum.X + p.X, sum.Y + p.Y}, count+1
		}
	}
	return Point{sum.X / count, sum.Y / count}
}

// grow goes outwards from some nodes, and puts each new one beside its neighbours.
func grow(points []Point, neighbors [][]int, queue []int, step float64) {
	for i := 0; i < len(queue); i++ {
		for _, node := range neighbors[queue[i]] {
			if !points[node].Known() {
				points[node], queue = mean(points, neighbors[node]).beside(step, len(queue)), append(queue, node)
			}
		}
	}
}
