package scenario

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// How often a network is drawn in search of a connected one, if that is preferred or required.
const hopefulTries, insistentTries = 100, 2000

// drawNetwork sets the paths, the obstacles, the missing links and the nodes that start.
func (d *drawing) drawNetwork() error {
	tries := 1
	switch chance := d.Topology == nil && d.Placement != Grid && d.Placement != City || d.MissingLinks > 0 || d.downAtFirst() > 0 ||
		slices.ContainsFunc(d.Obstacles, func(o Obstacle) bool { return o.Anywhere }); {
	case !chance || d.Moves():
	case d.Connectivity == Connected:
		tries = insistentTries
	case d.Connectivity == PreferConnected || d.Connectivity == "":
		tries = hopefulTries
	}
	places, lands, gaps, absences := d.stream(placementStream), d.stream(terrainStream), d.stream(missingStream), d.stream(downStream)
	space, obstacles, shift := d.box(), slices.Clone(d.Obstacles), originShift(d.Topology)
	for i, o := range obstacles {
		obstacles[i] = o.transformed(1, shift)
	}
	if d.Placement == City {
		if err := d.drawCity(places); err != nil {
			return err
		}
		space = boxAround(d.buildings)
	}
	for try := 1; ; try++ {
		var err error
		if d.land, err = drawTerrain(lands, space, obstacles); err == nil {
			err = d.drawPaths(places)
		}
		if err != nil {
			return err
		}
		d.missingSalt, d.up = gaps.Uint64(), slices.Repeat([]bool{true}, d.Size())
		for _, node := range d.chooseExpendable(absences, d.downAtFirst()) {
			d.up[node] = false
		}
		if tries == 1 && d.Connectivity != Connected && d.Connectivity != LargestPart {
			return nil
		}
		part := largestPart(d.linksAtFirst(), d.up)
		switch {
		case slices.Equal(part, d.up):
			return nil
		case d.Connectivity == LargestPart:
			d.stranded = make([]bool, d.Size())
			for node := range part {
				d.stranded[node] = d.up[node] && !part[node]
			}
			d.up = part
			return nil
		case try == tries && d.Connectivity == Connected:
			return fmt.Errorf("the network is not connected, in %d of %d draws: make it denser, or set connectivity to %q or %q", tries, tries, AsDrawn, LargestPart)
		case try == tries:
			return nil
		}
	}
}

// drawPaths starts nodes that wander in the model's steady state, unless they have places of their own.
func (d *drawing) drawPaths(random *rand.Rand) error {
	paths := make([]topology.Path, d.Size())
	if d.Topology != nil {
		paths = pathsNearOrigin(d.Topology)
	} else if d.Placement == Grid {
		for node, position := range d.lattice(d.land.obstacles) {
			paths[node] = topology.Path{{From: position}}
		}
	}
	for node, position := range d.buildings {
		paths[node] = topology.Path{{From: position}}
	}
	for node, path := range paths {
		var walker waypoints
		if d.Speed > 0 {
			walker = waypoints{d.stream(firstPathStream + uint64(node)), d.land, d.Speed, d.Pause}
		}
		var err error
		switch {
		case node < len(d.Fixed):
			paths[node] = topology.Path{{From: d.Fixed[node]}}
		case d.Speed > 0 && path != nil:
			paths[node] = walker.startingAt(path[0].From, d.scenario.End)
		case d.Speed > 0:
			paths[node], err = walker.steady(d.scenario.End)
		case path == nil:
			paths[node] = topology.Path{{}}
			paths[node][0].From, err = d.land.freePoint(random)
		}
		if err != nil {
			return err
		}
	}
	d.scenario.Paths, d.scenario.Obstacles = paths, slices.Concat(d.land.obstacles, d.scenery)
	return nil
}

// lattice fills the smallest square or cube that holds the nodes, row by row. Where
// obstacles take places, it goes on beyond the last row.
func (s Settings) lattice(obstacles []Obstacle) []routing.Position {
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
		if p.Dimensions = dimensions; (terrain{obstacles: obstacles}).isFree(p) {
			positions = append(positions, p)
		}
	}
	return positions
}

// drawLocationErrors gives each node an error in a random direction, whose mean
// length is the given share of a link's (Lam and Qian, "Geographic Routing in
// d-dimensional Spaces with Guaranteed Delivery and Low Stretch").
func (d *drawing) drawLocationErrors() {
	if d.LocationError == 0 {
		return
	}
	var metres, links float64
	positions, graph := d.scenario.positionsAt(0), d.linksAtFirst()
	for node, here := range positions {
		for _, other := range graph.Neighbors(node, 0) {
			metres, links = metres+here.Distance(positions[other]), links+1
		}
	}
	random, longest := d.stream(errorStream), 2*d.LocationError*metres/max(links, 1)
	for range positions {
		d.scenario.LocationErrors = append(d.scenario.LocationErrors, scaled(d.land.direction(random), longest*random.Float64()))
	}
}
