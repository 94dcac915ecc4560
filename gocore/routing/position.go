package routing

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// MaxDimensions is the most coordinates that a position can have.
const MaxDimensions = 8

// Position is a point. Physical positions are in metres. Coordinates from index
// Dimensions on are zero. The zero Position is unknown.
type Position struct {
	Dimensions int
	Coord      [MaxDimensions]float64
}

// At returns the position with the given coordinates. It panics if there are
// more than [MaxDimensions].
func At(coord ...float64) Position {
	if len(coord) > MaxDimensions {
		panic(fmt.Sprintf("a position has at most %d coordinates, not %d", MaxDimensions, len(coord)))
	}
	p := Position{Dimensions: len(coord)}
	copy(p.Coord[:], coord)
	return p
}

// Known reports whether p has any coordinates.
func (p Position) Known() bool { return p.Dimensions > 0 }

// Distance is the Euclidean distance from p to q. A coordinate that p or q
// lacks counts as zero.
func (p Position) Distance(q Position) float64 {
	var sum float64
	for i := range max(p.Dimensions, q.Dimensions) {
		d := p.Coord[i] - q.Coord[i]
		// The conversion prevents a fused multiply-add, so that all CPUs give the same result.
		sum += float64(d * d)
	}
	return math.Sqrt(sum)
}

// Check returns an error unless p has two or more coordinates, all finite.
func (p Position) Check() error {
	if p.Dimensions < 2 || p.Dimensions > MaxDimensions {
		return fmt.Errorf("a position needs 2 to %d coordinates, and this one has %d", MaxDimensions, p.Dimensions)
	}
	for _, c := range p.Coord[:p.Dimensions] {
		if math.IsNaN(c) || math.IsInf(c, 0) {
			return fmt.Errorf("position %v has a coordinate that is not a finite number", p)
		}
	}
	return nil
}

func (p Position) String() string {
	if !p.Known() {
		return "unknown"
	}
	parts := make([]string, min(p.Dimensions, MaxDimensions))
	for i := range parts {
		parts[i] = strconv.FormatFloat(p.Coord[i], 'g', 8, 64)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
