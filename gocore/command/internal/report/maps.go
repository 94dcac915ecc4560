package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/chart"
	"github.com/hopbridge/hopbridge/gocore/command/internal/report/place"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// routesPerMap is the number of routes that a reader can tell apart on a shared hop.
const routesPerMap = 4

func mapsOf(result *results.Result) []results.Map {
	if len(result.Runs) == 0 || result.Runs[0] == nil {
		return nil
	}
	return result.Runs[0].Maps
}

func (e *experiment) maps() *section {
	s := &section{Title: "Routes", Text: "The path that one packet of seed 1 took with each protocol, seen from above. " +
		"Routes are shifted slightly, so that all are visible on a shared hop."}
	points := e.somePoints(s, maxMappedPoints, func(run *results.Run) bool { return len(run.Maps) > 0 })
	for _, point := range points {
		e.drawMaps(s, point, maxRoutes/len(points))
	}
	return s.unlessEmpty()
}

func (e *experiment) drawMaps(s *section, point *results.Point, limit int) {
	// All protocols ran on the same networks with the same packets, so the maps of any one protocol will do.
	first := slices.IndexFunc(point.Results, func(r *results.Result) bool { return len(mapsOf(r)) > 0 })
	if first < 0 {
		return
	}
	number := 0
	for i, network := range mapsOf(point.Results[first]) {
		var base chart.Map
		var remark string
		for j, packet := range network.Routes {
			number++
			if number > limit {
				s.omit("The first %d packets at each point are drawn. To see another, ask for fewer routes.", limit)
				return
			}
			if j == 0 {
				base, remark = baseOf(network)
			}
			base.Title = headingOf(e.Swept, point)
			base.From, base.To = packet.From, packet.To
			base.FromName, base.ToName = packet.FromName, packet.ToName
			routes, missing := e.routes(point, i, j)
			// Divide the routes evenly among the maps, so that the last map does not have just one route.
			sheets := (len(routes) + routesPerMap - 1) / routesPerMap
			for k := range sheets {
				base.Routes = routes[k*len(routes)/sheets : (k+1)*len(routes)/sheets]
				name := "map " + strconv.Itoa(number)
				if sheets > 1 {
					name += " part " + strconv.Itoa(k+1)
				}
				e.r.draw(s, base, mapCaption(point, network, packet, base.View())+remark+missing, e.Name, name, point.Label)
			}
		}
	}
}

// routes returns one packet's route with each protocol, and a text that names the protocols without a result.
func (e *experiment) routes(point *results.Point, network, packet int) (routes []chart.Route, missing string) {
	for i, result := range point.Results {
		all, series := mapsOf(result), e.series(i)
		if network >= len(all) || packet >= len(all[network].Routes) {
			missing += fmt.Sprintf(" %s has no result on this seed.", result.Label)
			continue
		}
		route := all[network].Routes[packet]
		fate, lost := count(len(route.Nodes)-1, "hop", "hops"), false
		switch route.Fate {
		case "delivered":
		case "under-way":
			fate = "still under way after " + fate
		default:
			fate = fmt.Sprintf("lost after %s (%s)", fate, route.Fate)
			lost = true
		}
		routes = append(routes, chart.Route{Label: series.Label + ": " + fate, Style: series.Style, Nodes: route.Nodes, Lost: lost})
	}
	return routes, missing
}

func mapCaption(point *results.Point, network results.Map, packet results.Route, view chart.View) string {
	caption := captioned(fmt.Sprintf("From node %s to node %s", packet.FromName, packet.ToName), point.Label)
	if packet.Shortest < 0 {
		caption += " There was no path."
	} else {
		caption += fmt.Sprintf(" The shortest path has %s.", count(packet.Shortest, "hop", "hops"))
	}
	if len(network.Routes) == 1 {
		caption += fmt.Sprintf(" The network is as it was at %.1f s, when the packet was sent.", network.At)
	}
	if view.Part {
		caption += " Only the part around the routes is shown."
	}
	if view.Crowded || len(network.Links) == 0 && packet.Shortest > 0 {
		caption += " There are too many links to draw."
	}
	return caption
}

// baseOf returns a map without routes. The remark tells the reader if any positions are generated.
func baseOf(network results.Map) (base chart.Map, remark string) {
	points, guessed := make([]place.Point, len(network.X)), 0
	base = chart.Map{Nodes: make([]chart.Node, len(points)), Links: network.Links, Obstacles: network.Obstacles}
	for i := range points {
		points[i] = place.Point{X: float64(network.X[i]), Y: float64(network.Y[i])}
		if !points[i].Known() {
			base.Nodes[i].Guessed = true
			guessed++
		}
	}
	place.Missing(points, network.Links)
	base.Metres = guessed < len(points)
	for i, point := range points {
		base.Nodes[i] = chart.Node{X: point.X, Y: point.Y, Guessed: base.Nodes[i].Guessed && base.Metres}
	}
	for _, node := range network.Down {
		base.Nodes[node].Down = true
	}
	switch {
	case !base.Metres:
		remark = " The nodes have no positions, so the layout is generated from the links."
	case guessed > 0:
		remark = fmt.Sprintf(" The layout is generated for the %s without a position.", count(guessed, "node", "nodes"))
	}
	return base, remark
}
