// Package place lays out nodes that have no position, so that a map can show them. Its running time is
// linear in the nodes and links, and the same graph always gets the same layout.
package place

import (
	"math"
	"slices"
)

// Point is a position in the plane. Its coordinates are NaN if the position is unknown.
type Point struct{ X, Y float64 }

// Known reports whether both coordinates are finite.
func (p Point) Known() bool { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

func (p Point) distance(q Point) float64 {
	return math.Sqrt((p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y))
}

// beside returns a point at a distance from p. The direction is turn times the golden angle, so no two turns give
// the same direction.
func (p Point) beside(distance float64, turn int) Point {
	sin, cos := math.Sincos(2.399963229728653 * float64(turn))
	return Point{p.X + distance*cos, p.Y + distance*sin}
}

// Missing gives a position to each point that has none. links has two node indices for each link.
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
		byHops(points, neighbors, largestComponent(neighbors))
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
	slices.Sort(lengths)
	if len(lengths) > 0 {
		step = max(lengths[len(lengths)/2]/2, radius/30)
	}
	grow(points, neighbors, placed, step)
	// Components without a link to any placed node go on a circle around the placed nodes.
	for node, parts := 0, 0; node < len(points); node++ {
		if !points[node].Known() {
			points[node] = middle.beside(1.1*radius+step, parts)
			parts++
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

// mean returns the centroid of those nodes that have a position.
func mean(points []Point, nodes []int) (sum Point) {
	var count float64
	for _, node := range nodes {
		if p := points[node]; p.Known() {
			sum = Point{sum.X + p.X, sum.Y + p.Y}
			count++
		}
	}
	return Point{sum.X / count, sum.Y / count}
}

// grow searches outwards from the nodes in queue, and places each unplaced node near its placed neighbours.
func grow(points []Point, neighbors [][]int, queue []int, step float64) {
	for i := 0; i < len(queue); i++ {
		for _, node := range neighbors[queue[i]] {
			if !points[node].Known() {
				points[node] = mean(points, neighbors[node]).beside(step, len(queue))
				queue = append(queue, node)
			}
		}
	}
}
