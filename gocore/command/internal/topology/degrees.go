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
		if degrees, err = markedDegrees(cell, column); err != nil {
			return 0, err
		}
	}
	if column == latColumn && math.Abs(degrees) > 90 {
		return 0, fmt.Errorf("%s is no latitude: give -90 to 90 degrees, and see that it is not the longitude", excerpt(cell))
	}
	if degrees < -180 || degrees > 360 {
		return 0, fmt.Errorf("%s is no longitude: give -180 to 180 degrees", excerpt(cell))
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
		degrees, perDegree, hasFraction = degrees+number/perDegree, perDegree*60, number != math.Trunc(number)
	}
	if hemisphere == "S" || hemisphere == "W" || sign != "" && sign != "+" {
		return -degrees, nil
	}
	return degrees, nil
}

// spread describes pairs of numbers, to tell degrees from metres.
type spread struct {
	// fit is whether all could be a latitude and a longitude, in either order, and
	// some have a fraction. fine is whether some go beyond millimetres.
	fit, fine bool
	// offset is from the origin to the middle, and radius from there to a usual node.
	offset, radius float64
}

func spreadOf(nodes []Node) spread {
	var xs, ys []float64
	var s spread
	var reach [2]float64
	for _, node := range nodes {
		if from := node.Path[0].From; from.Known() {
			xs, ys = append(xs, from.Coord[0]), append(ys, from.Coord[1])
			for axis, value := range from.Coord[:2] {
				reach[axis] = max(reach[axis], math.Abs(value))
				s.fit = s.fit || value != math.Trunc(value)
				s.fine = s.fine || math.Abs(value*1e3-math.Round(value*1e3)) > 1e-6
			}
		}
	}
	if !s.fit || min(reach[0], reach[1]) > 90 || max(reach[0], reach[1]) > 180 {
		return spread{}
	}
	x, y := median(xs), median(ys)
	distances := make([]float64, len(xs))
	for i := range xs {
		// The short way round, for a network on the date line.
		distances[i] = math.Hypot(math.Remainder(xs[i]-x, 360), math.Remainder(ys[i]-y, 360))
	}
	s.offset, s.radius = math.Hypot(x, y), median(distances)
	return s
}

// isTown reports whether most nodes would be within arm's reach if the numbers
// were metres, and far from the origin for no reason.
func (s spread) isTown() bool { return s.fit && s.radius < 0.5 && s.offset > 5 }

// isRegion is a weaker sign of degrees: finer than a tape measure, and off the origin.
func (s spread) isRegion() bool { return s.fine && s.offset > 5*max(s.radius, 1) }

// median returns one of the values, and leaves their order.
func median(values []float64) float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted[len(sorted)/2]
}
