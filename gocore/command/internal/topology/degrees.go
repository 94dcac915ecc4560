package topology

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

const unsigned = `([0-9]+(?:[.,][0-9]+)?)`

// angle matches a hemisphere, a sign, degrees, minutes, seconds and a hemisphere.
var angle = regexp.MustCompile(`^([NSEW]?)\s*([-+−]?)` + unsigned +
	`(?:(?:\s*[°º˚:]\s*|\s+)(?:` + unsigned + `(?:(?:\s*['′’:]\s*|\s+)(?:` + unsigned + `\s*(?:["″”]|''|′′|’’)?)?)?)?)?\s*([NSEW]?)$`)

func angleParts(cell string) []string {
	return angle.FindStringSubmatch(strings.ToUpper(strings.ReplaceAll(cell, "\u00a0", " ")))
}

// axisOfAngle returns latColumn or lonColumn if an angle has a hemisphere.
func axisOfAngle(parts []string) string {
	switch parts[1] + parts[6] {
	case "N", "S":
		return latColumn
	case "E", "W":
		return lonColumn
	}
	return ""
}

// degreesOf reads a latitude or a longitude, such as -33.86, 33.86° S or 33°51'36"S.
func degreesOf(cell, column string) (float64, error) {
	degrees, ok := textfile.Number(cell)
	if !ok {
		var err error
		degrees, err = markedDegrees(cell, column)
		if err != nil {
			return 0, err
		}
	}
	if column == latColumn && math.Abs(degrees) > 90 {
		return 0, fmt.Errorf("%s is not a latitude: give -90 to 90 degrees, and check that it is not the longitude", excerpt(cell))
	}
	if degrees < -180 || degrees > 360 {
		return 0, fmt.Errorf("%s is not a longitude: give -180 to 180 degrees", excerpt(cell))
	}
	return degrees, nil
}

func markedDegrees(cell, column string) (float64, error) {
	malformed := fmt.Errorf("%s is not an angle: write degrees such as -33.86 or 33.86° S", excerpt(cell))
	parts := angleParts(cell)
	if parts == nil {
		return 0, malformed
	}
	hemisphere, sign := parts[1]+parts[6], parts[2]
	if hemisphere != "" && axisOfAngle(parts) != column {
		return 0, fmt.Errorf("%s has the wrong hemisphere: a latitude is N or S, and a longitude E or W", excerpt(cell))
	}
	if hemisphere != "" && sign != "" {
		return 0, fmt.Errorf("%s has both a sign and a hemisphere: keep one", excerpt(cell))
	}
	degrees, perDegree, hasFraction := 0.0, 1.0, false
	for i, part := range parts[3:6] {
		if part == "" {
			break
		}
		number, ok := textfile.Number(part)
		if !ok || hasFraction || i > 0 && number > 60 {
			return 0, malformed
		}
		degrees += number / perDegree
		perDegree *= 60
		hasFraction = number != math.Trunc(number)
	}
	if hemisphere == "S" || hemisphere == "W" || sign != "" && sign != "+" {
		return -degrees, nil
	}
	return degrees, nil
}

// spread describes pairs of numbers, to tell degrees from metres.
type spread struct {
	// couldBeDegrees is set if every pair could be a latitude and a longitude, in either order, and some number has
	// a fraction. finerThanMM is set if some number has more than three decimals.
	couldBeDegrees, finerThanMM bool
	// offset is the distance from the origin to the median position, and radius is the nodes' median distance from
	// that position.
	offset, radius float64
}

func spreadOf(nodes []Node) spread {
	var xs, ys []float64
	var s spread
	var extent [2]float64
	for _, node := range nodes {
		if from := node.Path[0].From; from.Known() {
			xs, ys = append(xs, from.Coord[0]), append(ys, from.Coord[1])
			for axis, value := range from.Coord[:2] {
				extent[axis] = max(extent[axis], math.Abs(value))
				s.couldBeDegrees = s.couldBeDegrees || value != math.Trunc(value)
				s.finerThanMM = s.finerThanMM || math.Abs(value*1e3-math.Round(value*1e3)) > 1e-6
			}
		}
	}
	if !s.couldBeDegrees || min(extent[0], extent[1]) > 90 || max(extent[0], extent[1]) > 180 {
		return spread{}
	}
	x, y := median(xs), median(ys)
	distances := make([]float64, len(xs))
	for i := range xs {
		// Remainder takes the shorter way around the globe, for a network on the date line.
		distances[i] = math.Hypot(math.Remainder(xs[i]-x, 360), math.Remainder(ys[i]-y, 360))
	}
	s.offset, s.radius = math.Hypot(x, y), median(distances)
	return s
}

// looksLikeTown is strong evidence of degrees. Read as metres, most nodes would be within half a metre of a point
// far from the origin.
func (s spread) looksLikeTown() bool { return s.couldBeDegrees && s.radius < 0.5 && s.offset > 5 }

// looksLikeRegion is weaker evidence of degrees: the numbers are finer than millimetres, and the nodes are away
// from the origin.
func (s spread) looksLikeRegion() bool { return s.finerThanMM && s.offset > 5*max(s.radius, 1) }

// median returns the upper median, and does not reorder the values.
func median(values []float64) float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted[len(sorted)/2]
}
