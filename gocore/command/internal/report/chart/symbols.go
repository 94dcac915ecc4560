package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	nodeColor     = color.Gray{0x80}
	obstacleColor = color.NRGBA{0xdd, 0xd5, 0xc2, 255}
)

// legendEntries returns an entry for each symbol that appears on the map.
func (m Map) legendEntries(view View) (entries []legendEntry) {
	for _, route := range m.Routes {
		entries = append(entries, route.Style.legendEntry(route.Label, true, false))
	}
	add := func(needed bool, label string, sample func(draw.Canvas, vg.Point)) {
		if needed {
			entries = append(entries, legendEntry{label, 7, sample})
		}
	}
	add(true, "source: "+m.FromName, drawSource)
	add(true, "destination: "+m.ToName, drawDestination)
	add(slices.ContainsFunc(m.Routes, func(r Route) bool { return r.Lost }), "lost here",
		func(c draw.Canvas, at vg.Point) { drawLoss(c, at, color.Black) })
	add(slices.ContainsFunc(m.Nodes, func(n Node) bool { return n.Down && view.has(n) }), "down",
		func(c draw.Canvas, at vg.Point) { stroke(c, thinLine, spokes(at, 2, 4, 0)) })
	add(slices.ContainsFunc(m.Nodes, func(n Node) bool { return n.Guessed && !n.Down && view.has(n) }), "no position",
		func(c draw.Canvas, at vg.Point) {
			stroke(c, draw.LineStyle{Color: nodeColor, Width: 0.5}, polygon(at, 2, 4, 0))
		})
	add(len(m.Obstacles) > 0, "obstacle", func(c draw.Canvas, at vg.Point) { fill(c, obstacleColor, polygon(at, 4.5, 4, 45)) })
	return entries
}

func drawSource(c draw.Canvas, at vg.Point) {
	fill(c, color.White, circle(at, 3))
	stroke(c, draw.LineStyle{Color: color.Black, Width: 1.1}, circle(at, 3))
}

func drawDestination(c draw.Canvas, at vg.Point) { fill(c, color.Black, polygon(at, 4, 4, 45)) }

func drawLoss(c draw.Canvas, at vg.Point, with color.Color) {
	stroke(c, draw.LineStyle{Color: color.White, Width: 2.6}, spokes(at, 4, 4, 45))
	stroke(c, draw.LineStyle{Color: with, Width: 1.4}, spokes(at, 4, 4, 45))
}

func drawObstacle(c draw.Canvas, corners []vg.Point) {
	if len(corners) == 0 {
		return
	}
	c.FillPolygon(obstacleColor, c.ClipPolygonXY(corners))
	// Draw the outline too, because a thin wall has no area to fill.
	c.StrokeLines(draw.LineStyle{Color: color.NRGBA{0xa8, 0x9c, 0x80, 255}, Width: 0.6}, c.ClipLinesXY(append(corners, corners[0]))...)
}

func (m Map) drawLinks(c draw.Canvas, view View, places []vg.Point) {
	var path vg.Path
	for i := 0; i+1 < len(m.Links); i += 2 {
		if a, b := m.Links[i], m.Links[i+1]; view.has(m.Nodes[a]) || view.has(m.Nodes[b]) {
			for _, line := range c.ClipLinesXY([]vg.Point{places[a], places[b]}) {
				for j, point := range line {
					extend(&path, point, j == 0)
				}
			}
		}
	}
	stroke(c, draw.LineStyle{Color: color.Gray{0xcc}, Width: 0.3}, path)
}

// drawNodes draws only one of the nodes that fall on the same spot, which limits the size of the file.
func (m Map) drawNodes(c draw.Canvas, view View, places []vg.Point) {
	type spot struct {
		x, y          int
		down, guessed bool
	}
	taken := map[spot]bool{}
	var shown []int
	for i, node := range m.Nodes {
		if s := (spot{int(places[i].X), int(places[i].Y), node.Down, node.Guessed}); view.has(node) && !taken[s] {
			taken[s] = true
			shown = append(shown, i)
		}
	}
	size := vg.Length(2)
	if len(shown) > 2000 {
		size = 0.7
	} else if len(shown) > 300 {
		size = 1.3
	}
	var dots, down, guessed vg.Path
	for _, i := range shown {
		switch node := m.Nodes[i]; {
		case node.Down:
			down = append(down, spokes(places[i], size, 4, 0)...)
		case node.Guessed:
			guessed = append(guessed, polygon(places[i], size, 4, 0)...)
		default:
			addDot(&dots, places[i])
		}
	}
	stroke(c, draw.LineStyle{Color: nodeColor, Width: size}, dots)
	stroke(c, draw.LineStyle{Color: nodeColor, Width: size / 4}, guessed)
	stroke(c, draw.LineStyle{Color: color.Black, Width: size / 4}, down)
}

// addDot draws a dot as a very short line with round ends, which takes a tenth of the bytes of a circle.
func addDot(path *vg.Path, at vg.Point) {
	path.Move(at)
	path.Line(at.Add(vg.Point{X: 0.02}))
}

// drawRoutes shifts each route slightly, so that all routes are visible on a shared hop.
func (m Map) drawRoutes(c draw.Canvas, places []vg.Point) {
	shift := func(route int) vg.Point {
		if len(m.Routes) == 1 {
			return vg.Point{}
		}
		return around(vg.Point{}, 0.5+0.3*vg.Length(len(m.Routes)), 60+360*route/len(m.Routes))
	}
	for i, route := range m.Routes {
		var path, stops vg.Path
		// Draw each link once, because drawing it again would fill the gaps between the dashes.
		drawn, broken := map[[2]int]bool{}, true
		for hop := 1; hop < len(route.Nodes); hop++ {
			a, b := route.Nodes[hop-1], route.Nodes[hop]
			link := [2]int{min(a, b), max(a, b)}
			if drawn[link] {
				broken = true
				continue
			}
			if broken {
				path.Move(places[a].Add(shift(i)))
			}
			path.Line(places[b].Add(shift(i)))
			addDot(&stops, places[b].Add(shift(i)))
			drawn[link] = true
			broken = false
		}
		line := route.Style.line()
		line.Width = 1.2
		stroke(c, line, path)
		if len(drawn) <= 40 {
			stroke(c, route.Style.solid(2.8), stops)
		}
	}
	drawSource(c, places[m.From])
	drawDestination(c, places[m.To])
	for i, route := range m.Routes {
		if route.Lost && len(route.Nodes) > 0 {
			drawLoss(c, places[route.Nodes[len(route.Nodes)-1]].Add(shift(i)), route.Style.color())
		}
	}
}
