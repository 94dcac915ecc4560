package scenario

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Fitted returns settings whose area is final: scaled, with its obstacles and fixed
// nodes, to the number of nodes or the mean degree. It is the same for every seed.
func (s Settings) Fitted() (Settings, error) {
	if s.Topology != nil || s.Placement == Grid || s.Placement == City || s.Degree == 0 && s.AreaNodes == 0 {
		return s, nil
	}
	if s.Width == 0 {
		s.Width, s.Height = 1000, 1000
		if s.Dimensions == 3 {
			s.Depth = 1000
		}
	}
	var factor float64
	if s.Degree > 0 {
		reach, err := s.rangeForDegree()
		if err != nil {
			return s, err
		}
		factor = s.Range / reach
	} else {
		factor = math.Pow(float64(s.Nodes)/float64(s.AreaNodes), 1/float64(len(s.Area())))
	}
	// Six digits keep the last bits of Pow, which differ between CPUs, out of the scenario.
	unit := math.Pow10(5 - int(math.Floor(math.Log10(factor))))
	factor = math.Round(factor*unit) / unit
	s.Width, s.Height, s.Depth, s.Degree, s.AreaNodes = s.Width*factor, s.Height*factor, s.Depth*factor, 0, 0
	s.Obstacles, s.Fixed = slices.Clone(s.Obstacles), slices.Clone(s.Fixed)
	for i, o := range s.Obstacles {
		s.Obstacles[i] = o.transformed(factor, [3]float64{})
	}
	for i := range s.Fixed {
		for axis := range s.Fixed[i].Coord {
			s.Fixed[i].Coord[axis] *= factor
		}
	}
	return s, nil
}

// rangeForDegree returns the range that gives the mean degree in the area as it is.
// Borders, obstacles, missing links and nodes that are down all lower the degree.
func (s Settings) rangeForDegree() (float64, error) {
	others := float64(s.Nodes-s.downAtFirst()-1) * (1 - s.MissingLinks)
	inRange, err := s.sampleNeighborhoods()
	if err != nil {
		return 0, err
	}
	// The share grows with the range. Coming from below keeps the samples inside the area.
	space := s.box()
	low, high := 0.0, space.diagonal()/1e5
	for ; others*inRange(high) < s.Degree; low, high = high, 2*high {
		if high > space.diagonal() {
			return 0, keyError("degree", "is more than %d nodes can have here: lower it", s.Nodes)
		}
	}
	for range 14 {
		if middle := (low + high) / 2; others*inRange(middle) < s.Degree {
			low = middle
		} else {
			high = middle
		}
	}
	return high, nil
}

// sampleNeighborhoods returns an estimate of the chance that two random nodes are
// within a range and in sight of each other.
func (s Settings) sampleNeighborhoods() (func(reach float64) float64, error) {
	const terrains, pointsEach = 20, 2000
	type sample struct {
		from   [3]float64
		offset [3]float64 // within the cube from -1 to 1
	}
	random, space := rand.New(rand.NewChaCha8([32]byte{})), s.box()
	lands, samples, free := make([]terrain, terrains), make([][]sample, terrains), 0.0
	for i := range lands {
		var err error
		if lands[i], err = drawTerrain(random, space, s.Obstacles); err != nil {
			return nil, err
		}
		for range pointsEach {
			if p := space.point(random); lands[i].isFree(p) {
				offset := [3]float64{2*random.Float64() - 1, 2*random.Float64() - 1, 2*random.Float64() - 1}
				samples[i], free = append(samples[i], sample{[3]float64(p.Coord[:3]), offset}), free+1
			}
		}
	}
	if free == 0 {
		return nil, errNoRoom
	}
	return func(reach float64) float64 {
		// The second node is drawn from the part of the space that is within reach along each axis.
		var sum float64
		for i, land := range lands {
			for _, pair := range samples[i] {
				a, b, share := space.low, space.low, 1.0
				for axis, side := range space.high.Coord[:space.high.Dimensions] {
					from, to := max(0, pair.from[axis]-reach), min(side, pair.from[axis]+reach)
					a.Coord[axis], b.Coord[axis] = pair.from[axis], from+float64((to-from)*(pair.offset[axis]+1)/2)
					share *= (to - from) / side
				}
				if a.Distance(b) <= reach && land.inSight(a, b) {
					sum += share
				}
			}
		}
		return sum / free / (free / (terrains * pointsEach))
	}, nil
}

// gridSpacing is cut to a binary fraction, so that all neighbours are exactly as far apart.
func (s Settings) gridSpacing() float64 {
	const steps = 1 << 24
	return math.Floor(cmp.Or(s.Spacing, s.Range*2/3)*steps) / steps
}
