package chart

import (
	"math"
	"slices"
)

// maxLinks is the number of links that a map can show. If more are in view, the map shows none.
const maxLinks = 8000

// View is what a map shows of its network.
type View struct {
	left, right, bottom, top float64
	// Part says that only the area around the routes is shown. Crowded says that the links are left out.
	Part, Crowded bool
}

func noView() View {
	return View{left: math.Inf(1), right: math.Inf(-1), bottom: math.Inf(1), top: math.Inf(-1)}
}

func (v *View) include(x, y float64) {
	v.left, v.right, v.bottom, v.top = min(v.left, x), max(v.right, x), min(v.bottom, y), max(v.top, y)
}

func (v View) has(n Node) bool {
	return n.X >= v.left && n.X <= v.right && n.Y >= v.bottom && n.Y <= v.top
}

func (v View) side() float64 { return max(v.right-v.left, v.top-v.bottom) }

// padded adds a margin of room times the longer side. It also widens the shorter side to at least share times
// the longer side.
func (v View) padded(room, share float64) View {
	side := v.side()
	if side == 0 {
		side = 1
	}
	across, up := room*side+max(0, share*side-(v.right-v.left))/2, room*side+max(0, share*side-(v.top-v.bottom))/2
	return View{left: v.left - across, right: v.right + across, bottom: v.bottom - up, top: v.top + up}
}

// View returns the area to draw. It zooms in on the routes if they would be too small to see in a large network.
func (m Map) View() View {
	whole, near := noView(), noView()
	for _, node := range m.Nodes {
		whole.include(node.X, node.Y)
	}
	for _, obstacle := range m.Obstacles {
		for _, corner := range obstacle {
			whole.include(corner[0], corner[1])
		}
	}
	for _, route := range append([]Route{{Nodes: []int{m.From, m.To}}}, m.Routes...) {
		for _, node := range route.Nodes {
			near.include(m.Nodes[node].X, m.Nodes[node].Y)
		}
	}
	// Keep enough nodes in view to show the routes' surroundings.
	x, y := (near.left+near.right)/2, (near.bottom+near.top)/2
	distances := make([]float64, len(m.Nodes))
	for i, node := range m.Nodes {
		distances[i] = max(math.Abs(node.X-x), math.Abs(node.Y-y))
	}
	slices.Sort(distances)
	reach := distances[min(300, len(distances)*3/4)]
	near.include(max(x-reach, whole.left), max(y-reach, whole.bottom))
	near.include(min(x+reach, whole.right), min(y+reach, whole.top))
	view := whole.padded(0.04, 0.15)
	if near.side() > 0 && near.side() < whole.side()/2 {
		view = near.padded(0.1, 0.6)
		view.Part = true
	}
	links := 0
	for i := 0; i+1 < len(m.Links); i += 2 {
		if view.has(m.Nodes[m.Links[i]]) || view.has(m.Nodes[m.Links[i+1]]) {
			links++
		}
	}
	view.Crowded = links > maxLinks
	return view
}
