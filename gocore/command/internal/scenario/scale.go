package scenario

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Fitted returns the settings with the area scaled to the number of nodes or to the mean degree. Obstacles and
// fixed nodes are scaled with the area. The result is the same for every seed.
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
	// The last bits of Pow differ between CPUs, so the factor is rounded to six digits.
	unit := math.Pow10(5 - int(math.Floor(math.Log10(factor))))
	factor = math.Round(factor*unit) / unit
	s.Width, s.Height, s.Depth = s.Width*factor, s.Height*factor, s.Depth*factor
	s.Degree, s.AreaNodes = 0, 0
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
	others := float64(s.Nodes-s.initiallyDown()-1) * (1 - s.MissingLinks)
	inRange, err := s.sampleNeighborhoods()
	if err != nil {
		return 0, err
	}
	// The probability grows with the range. The search doubles a small range until it is large enough, and then
	// bisects.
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

// sampleNeighborhoods returns a function that estimates, for a range, the probability that two random nodes are
// within that range and in line of sight.
func (s Settings) sampleNeighborhoods() (func(reach float64) float64, error) {
	const terrainCount, pointsEach = 20, 2000
	type sample struct {
		from   [3]float64
		offset [3]float64 // within the cube from -1 to 1
	}
	random, space := rand.New(rand.NewChaCha8([32]byte{})), s.box()
	terrains := make([]terrain, terrainCount)
	samples := make([][]sample, terrainCount)
	var free float64
	for i := range terrains {
		var err error
		terrains[i], err = drawTerrain(random, space, s.Obstacles)
		if err != nil {
			return nil, err
		}
		for range pointsEach {
			if p := space.point(random); terrains[i].isFree(p) {
				offset := [3]float64{2*random.Float64() - 1, 2*random.Float64() - 1, 2*random.Float64() - 1}
				samples[i] = append(samples[i], sample{[3]float64(p.Coord[:3]), offset})
				free++
			}
		}
	}
	if free == 0 {
		return nil, errNoRoom
	}
	return func(reach float64) float64 {
		// The second node is drawn from the part of the space that is within reach along each axis.
		var sum float64
		for i, terrain := range terrains {
			for _, pair := range samples[i] {
				a, b, share := space.low, space.low, 1.0
				for axis, side := range space.high.Coord[:space.high.Dimensions] {
					from, to := max(0, pair.from[axis]-reach), min(side, pair.from[axis]+reach)
					a.Coord[axis], b.Coord[axis] = pair.from[axis], from+float64((to-from)*(pair.offset[axis]+1)/2)
					share *= (to - from) / side
				}
				if a.Distance(b) <= reach && terrain.hasLineOfSight(a, b) {
					sum += share
				}
			}
		}
		return sum / free / (free / (terrainCount * pointsEach))
	}, nil
}

// gridSpacing rounds the spacing down to a binary fraction, so that all grid neighbours are at exactly the same
// distance.
func (s Settings) gridSpacing() float64 {
	const steps = 1 << 24
	return math.Floor(cmp.Or(s.Spacing, s.Range*2/3)*steps) / steps
}
