package topology

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

const (
	// The ellipsoid of WGS 84.
	equatorRadius, flattening = 6378137.0, 1 / 298.257223563
	// accurateWithin is the distance from the centre, in metres, within which distances are accurate to 0.05%.
	accurateWithin = 300e3
	radian         = math.Pi / 180
)

// vertical returns the unit vector that points up at a place.
func vertical(lat, lon float64) r3.Vec {
	return r3.Vec{X: math.Cos(lat) * math.Cos(lon), Y: math.Cos(lat) * math.Sin(lon), Z: math.Sin(lat)}
}

// geocentric returns the Earth-centred coordinates of the point with a given vertical and height.
func geocentric(up r3.Vec, height float64) r3.Vec {
	const eccentricity2 = flattening * (2 - flattening)
	radius := equatorRadius / math.Sqrt(1-eccentricity2*up.Z*up.Z)
	place := r3.Scale(radius+height, up)
	place.Z -= eccentricity2 * radius * up.Z
	return place
}

// project turns latitudes and longitudes into metres east and north of the network's centre, and keeps altitudes.
// It uses vectors, so the date line and the poles need no special case. The centre is a median, because real maps
// have outliers.
func (d *draft) project() {
	var positions []*routing.Position
	var xs, ys, zs, heights []float64
	for _, node := range d.Nodes {
		if p := &node.Path[0].From; p.Known() {
			up := vertical(p.Coord[0]*radian, p.Coord[1]*radian)
			positions, heights = append(positions, p), append(heights, p.Coord[2])
			xs, ys, zs = append(xs, up.X), append(ys, up.Y), append(zs, up.Z)
		}
	}
	if positions == nil {
		return
	}
	x, y, height := median(xs), median(ys), median(heights)
	lat, lon := math.Atan2(median(zs), math.Hypot(x, y)), math.Atan2(y, x)
	up, east := vertical(lat, lon), r3.Vec{X: -math.Sin(lon), Y: math.Cos(lon)}
	north, middle := r3.Cross(up, east), geocentric(up, height)
	outliers := 0
	for i, p := range positions {
		here := r3.Vec{X: xs[i], Y: ys[i], Z: zs[i]}
		chord := r3.Sub(geocentric(here, height), middle)
		// An azimuthal equidistant projection keeps the ground distance and the bearing from the centre.
		distance, bearing := r3.Norm(chord), math.Atan2(r3.Dot(chord, north), r3.Dot(chord, east))
		if half := math.Atan2(r3.Norm(r3.Cross(up, here)), r3.Dot(up, here)) / 2; half > 0 {
			distance *= half / math.Sin(half)
		}
		if distance > accurateWithin {
			outliers++
		}
		p.Coord[0], p.Coord[1] = roundMetres(distance*math.Cos(bearing)), roundMetres(distance*math.Sin(bearing))
	}
	d.note("Latitude and longitude are projected to metres east and north of %.4f, %.4f.", lat/radian, lon/radian)
	if outliers > 0 {
		d.note("The projection stretches distances around %s more than %g km from there.", countNoun(outliers, "node"), accurateWithin/1e3)
	}
}

// roundMetres rounds to a tenth of a millimetre, since the last bits of a sine differ between machines.
func roundMetres(metres float64) float64 {
	if rounded := math.Round(metres*1e4) / 1e4; rounded != 0 {
		return rounded
	}
	return 0 // never -0
}
