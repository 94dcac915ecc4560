package geom

import (
	"math"
	"strconv"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// Point is a position as it goes on the air. Points at the same position are equal under ==, however many
// trailing zero coordinates they were given. The zero Point is the origin.
type Point struct {
	coord [routing.MaxDimensions]float32
	// beyondPlane counts the coordinates after y, up to the last that is not zero.
	beyondPlane uint8
}

// Round returns the Point nearest to p, using at most the given number of dimensions.
func Round(p *routing.Position, dimensions int) Point {
	var q Point
	for i := range min(p.Dimensions, dimensions) {
		c := p.Coord[i]
		if math.Abs(c) > math.MaxFloat32 {
			c = math.Copysign(math.MaxFloat32, c)
		}
		q.set(i, float32(c))
	}
	return q
}

// set stores one coordinate. The caller starts from a zero Point, and sets the axes in ascending order.
func (p *Point) set(i int, c float32) {
	if c == 0 {
		return // so that a negative zero is never stored
	}
	p.coord[i] = c
	if i >= 2 {
		p.beyondPlane = uint8(i - 1)
	}
}

// Dimensions returns how many coordinates it takes to write p: two, or more if
// p is off the plane.
func (p *Point) Dimensions() int { return 2 + int(p.beyondPlane) }

// XY returns the projection of p onto the plane of x and y.
func (p *Point) XY() XY { return XY{p.coord[0], p.coord[1]} }

// Write appends the given number of coordinates, at four bytes each.
func (p *Point) Write(w *wire.Writer, dimensions int) {
	for _, c := range p.coord[:dimensions] {
		w.Float32(c)
	}
}

// Read replaces p with what Write wrote.
func (p *Point) Read(r *wire.Reader, dimensions int) {
	*p = Point{}
	for i := range dimensions {
		p.set(i, r.Float32())
	}
}

func (p Point) String() string { return format(p.coord[:p.Dimensions()]) }

// XY is a point in the plane: x, then y. Counterclockwise is from the x axis
// towards the y axis.
type XY [2]float32

func (p XY) String() string { return format(p[:]) }

func format(coord []float32) string {
	parts := make([]string, len(coord))
	for i, c := range coord {
		parts[i] = strconv.FormatFloat(float64(c), 'f', -1, 32)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
