package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/sheet"
)

// Map is a network from above, with the route that one packet took with each protocol.
type Map struct {
	Title string
	Nodes []Node
	// Links has two node indices for each link.
	Links     []int
	Obstacles [][][2]float64
	// Metres says that the coordinates are real positions in metres, and not a generated layout.
	Metres           bool
	From, To         int
	FromName, ToName string
	Routes           []Route
}

// Node is a dot on a map.
type Node struct {
	X, Y float64
	// Guessed says that this node's position is generated, while other nodes have real positions.
	Down, Guessed bool
}

// Route is the nodes that a packet passed.
type Route struct {
	Label string
	Style Style
	Nodes []int
	Lost  bool
}

// Draw implements [sheet.Figure].
func (m Map) Draw(s *sheet.Sheet) vg.Length {
	f, view := newFrame(s, m.Title), m.View()
	f.legend(m.legendEntries(view))
	perMetre := min(float64(fullWidth)/(view.right-view.left), float64(fullWidth)/(view.top-view.bottom))
	c := *f.take(vg.Length(perMetre * (view.top - view.bottom)))
	spare := (fullWidth - vg.Length(perMetre*(view.right-view.left))) / 2
	c = draw.Crop(c, spare, -spare, 0, 0)
	at := func(x, y float64) vg.Point {
		return c.Min.Add(vg.Point{X: vg.Length(perMetre * (x - view.left)), Y: vg.Length(perMetre * (y - view.bottom))})
	}
	places := make([]vg.Point, len(m.Nodes))
	for i, node := range m.Nodes {
		places[i] = at(node.X, node.Y)
	}
	for _, obstacle := range m.Obstacles {
		var corners []vg.Point
		for _, corner := range obstacle {
			corners = append(corners, at(corner[0], corner[1]))
		}
		drawObstacle(c, corners)
	}
	if !view.Crowded {
		m.drawLinks(c, view, places)
	}
	m.drawNodes(c, view, places)
	stroke(c, draw.LineStyle{Color: color.Gray{0x99}, Width: 0.4}, c.Path())
	m.drawRoutes(c, places)
	if m.Metres {
		metres := roundStep((view.right - view.left) / 10)
		ruler := f.take(12)
		x, y, length := c.Min.X, ruler.Center().Y, vg.Length(metres*perMetre)
		ruler.StrokeLines(thinLine, []vg.Point{{X: x, Y: y + 2}, {X: x, Y: y - 2}, {X: x + length, Y: y - 2}, {X: x + length, Y: y + 2}})
		ruler.FillText(s.Style(smallFont), vg.Point{X: x + length + 3, Y: y - 3}, formatNumber(metres)+" m")
	}
	return f.y - margin
}
