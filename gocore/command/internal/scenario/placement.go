package scenario

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// The most draws in search of a connected network, for PreferConnected and for Connected.
const preferConnectedTries, connectedTries = 100, 2000

// maxDraws returns how often the network may be drawn in search of a connected one.
func (s Settings) maxDraws() int {
	randomPlacement := s.Topology == nil && s.Placement != Grid && s.Placement != City
	randomObstacles := slices.ContainsFunc(s.Obstacles, func(o Obstacle) bool { return o.Anywhere })
	drawsDiffer := randomPlacement || randomObstacles || s.MissingLinks > 0 || s.initiallyDown() > 0
	switch {
	case !drawsDiffer || s.Moves():
		return 1
	case s.Connectivity == Connected:
		return connectedTries
	case s.Connectivity == PreferConnected || s.Connectivity == "":
		return preferConnectedTries
	}
	return 1
}

// drawNetwork sets the paths, the obstacles, the missing links and the nodes that start.
func (d *generator) drawNetwork() error {
	tries := d.maxDraws()
	placementRandom, terrainRandom := d.stream(placementStream), d.stream(terrainStream)
	missingRandom, downRandom := d.stream(missingStream), d.stream(downStream)
	space, obstacles, shift := d.box(), slices.Clone(d.Obstacles), originShift(d.Topology)
	for i, o := range obstacles {
		obstacles[i] = o.transformed(1, shift)
	}
	if d.Placement == City {
		if err := d.drawCity(placementRandom); err != nil {
			return err
		}
		space = boxAround(d.buildings)
	}
	for try := 1; ; try++ {
		var err error
		d.terrain, err = drawTerrain(terrainRandom, space, obstacles)
		if err != nil {
			return err
		}
		if err := d.drawPaths(placementRandom); err != nil {
			return err
		}
		d.missingSalt = missingRandom.Uint64()
		d.up = slices.Repeat([]bool{true}, d.Size())
		for _, node := range d.chooseLiveNodes(downRandom, d.initiallyDown()) {
			d.up[node] = false
		}
		if tries == 1 && d.Connectivity != Connected && d.Connectivity != LargestPart {
			return nil
		}
		component := largestComponent(d.initialLinks(), d.up)
		switch {
		case slices.Equal(component, d.up):
			return nil
		case d.Connectivity == LargestPart:
			d.disconnected = make([]bool, d.Size())
			for node := range component {
				d.disconnected[node] = d.up[node] && !component[node]
			}
			d.up = component
			return nil
		case try == tries && d.Connectivity == Connected:
			return fmt.Errorf("the network is not connected, in %d of %d draws: make it denser, or set connectivity to %q or %q", tries, tries, AsDrawn, LargestPart)
		case try == tries:
			return nil
		}
	}
}

// drawPaths gives each node its path. A mobile node starts at its given position if it has one, and otherwise in
// the steady state of the mobility model.
func (d *generator) drawPaths(random *rand.Rand) error {
	paths := make([]topology.Path, d.Size())
	if d.Topology != nil {
		paths = pathsNearOrigin(d.Topology)
	} else if d.Placement == Grid {
		for node, position := range d.gridPositions(d.terrain.obstacles) {
			paths[node] = topology.Path{{From: position}}
		}
	}
	for node, position := range d.buildings {
		paths[node] = topology.Path{{From: position}}
	}
	for node, path := range paths {
		var model randomWaypoint
		if d.Speed > 0 {
			model = randomWaypoint{d.stream(firstPathStream + uint64(node)), d.terrain, d.Speed, d.Pause}
		}
		var err error
		switch {
		case node < len(d.Fixed):
			paths[node] = topology.Path{{From: d.Fixed[node]}}
		case d.Speed > 0 && path != nil:
			paths[node] = model.startingAt(path[0].From, d.scenario.End)
		case d.Speed > 0:
			paths[node], err = model.steadyState(d.scenario.End)
		case path == nil:
			paths[node] = topology.Path{{}}
			paths[node][0].From, err = d.terrain.freePoint(random)
		}
		if err != nil {
			return err
		}
	}
	d.scenario.Paths = paths
	d.scenario.Obstacles = slices.Concat(d.terrain.obstacles, d.outlines)
	return nil
}

// gridPositions fills the smallest square or cube that holds the nodes, row by row. It skips positions inside
// obstacles, and adds rows to make up for them.
func (s Settings) gridPositions(obstacles []Obstacle) []routing.Position {
	dimensions, side := max(s.Dimensions, 2), 1
	for side*side < s.Nodes && (dimensions == 2 || side*side*side < s.Nodes) {
		side++
	}
	layer := 1
	if dimensions == 3 {
		layer = side
	}
	var positions []routing.Position
	for i, spacing := 0, s.gridSpacing(); len(positions) < s.Nodes; i++ {
		p := routing.At(float64(i%side)*spacing, float64(i/side/layer)*spacing, float64(i/side%layer)*spacing)
		p.Dimensions = dimensions
		if (terrain{obstacles: obstacles}).isFree(p) {
			positions = append(positions, p)
		}
	}
	return positions
}

// drawLocationErrors gives each node an error in a random direction, whose mean
// length is LocationError times the mean link length (Lam and Qian, "Geographic Routing in
// d-dimensional Spaces with Guaranteed Delivery and Low Stretch").
func (d *generator) drawLocationErrors() {
	if d.LocationError == 0 {
		return
	}
	var metres, links float64
	positions, graph := d.scenario.positionsAt(0), d.initialLinks()
	for node, here := range positions {
		for _, other := range graph.Neighbors(node, 0) {
			metres += here.Distance(positions[other])
			links++
		}
	}
	random, longest := d.stream(errorStream), 2*d.LocationError*metres/max(links, 1)
	for range positions {
		d.scenario.LocationErrors = append(d.scenario.LocationErrors, scaled(d.terrain.direction(random), longest*random.Float64()))
	}
}
