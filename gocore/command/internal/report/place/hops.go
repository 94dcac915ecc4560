package place

import "slices"

// breadthFirst searches from a node. It fills in the hop count of each reachable node whose count is still negative,
// and returns those nodes, nearest first.
func breadthFirst(neighbors [][]int, from int, hops []int) []int {
	queue := []int{from}
	hops[from] = 0
	for i := 0; i < len(queue); i++ {
		for _, node := range neighbors[queue[i]] {
			if hops[node] < 0 {
				hops[node] = hops[queue[i]] + 1
				queue = append(queue, node)
			}
		}
	}
	return queue
}

func largestComponent(neighbors [][]int) (largest []int) {
	hops := slices.Repeat([]int{-1}, len(neighbors))
	for node := range neighbors {
		if hops[node] < 0 {
			if part := breadthFirst(neighbors, node, hops); len(part) > len(largest) {
				largest = part
			}
		}
	}
	return largest
}

// byHops lays out a connected component so that distances approximate hop counts. Each node considers
// only its neighbours and a few pivot nodes, which keeps the cost linear.
func byHops(points []Point, neighbors [][]int, part []int) {
	const rounds = 40
	// Each pivot is the node that is farthest from all earlier pivots.
	pivots, nearest := []int{part[len(part)-1]}, slices.Repeat([]int{len(points)}, len(points))
	var hops [][]int
	for most := min(len(part), max(16, 60_000/len(part))); ; {
		from, farthest := slices.Repeat([]int{-1}, len(points)), part[0]
		breadthFirst(neighbors, pivots[len(hops)], from)
		for _, node := range part {
			nearest[node] = min(nearest[node], from[node])
			if nearest[node] > nearest[farthest] {
				farthest = node
			}
		}
		hops = append(hops, from)
		if len(hops) == most {
			break
		}
		pivots = append(pivots, farthest)
	}
	// The first pivots lie at opposite ends of the graph, so they give an initial layout that is not folded.
	between := func(a, b, node int) float64 { return float64(hops[a%len(hops)][node]-hops[b%len(hops)][node]) / 2 }
	for i, node := range part {
		points[node] = Point{between(0, 1, node), between(2, 3, node)}.beside(0.3, i)
	}
	for range rounds {
		for _, node := range part {
			var pulls pull
			for _, other := range neighbors[node] {
				pulls.add(points[node], points[other], 1)
			}
			for i, pivot := range pivots {
				if hops[i][node] > 1 {
					pulls.add(points[node], points[pivot], float64(hops[i][node]))
				}
			}
			if pulls.weight > 0 {
				points[node] = Point{pulls.x / pulls.weight, pulls.y / pulls.weight}
			}
		}
	}
}

// pull is a weighted sum of the positions at which a node would have the right distance from other nodes.
type pull struct{ x, y, weight float64 }

func (p *pull) add(node, other Point, hops float64) {
	if distance := node.distance(other); distance > 0 {
		weight, stretch := 1/hops, hops/distance
		p.x += weight * (other.X + stretch*(node.X-other.X))
		p.y += weight * (other.Y + stretch*(node.Y-other.Y))
		p.weight += weight
	}
}
