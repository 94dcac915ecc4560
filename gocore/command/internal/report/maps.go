package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hopbridge/hopbridge/gocore/command/internal/report/chart"
	"github.com/hopbridge/hopbridge/gocore/command/internal/report/place"
	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// routesPerMap can be told apart where they run together.
const routesPerMap = 4

func mapsOf(result *results.Result) []results.Map {
	if len(result.Runs) == 0 || result.Runs[0] == nil {
		return nil
	}
	return result.Runs[0].Maps
}

func (e *experiment) maps() *section {
	s := &section{Title: "Routes", Text: "The way that one packet of seed 1 went under each protocol, seen from above. " +
		"Routes are shifted a little, so that all show where they share a hop."}
	points := e.somePoints(s, mostMapped, func(run *results.Run) bool { return len(run.Maps) > 0 })
	for _, point := range points {
		e.drawMaps(s, point, mostRoutes/len(points))
	}
	return s.unlessEmpty()
}

func (e *experiment) drawMaps(s *section, point *results.Point, most int) {
	// All protocols met the same networks and the same packets.
	first := slices.IndexFunc(point.Results, func(r *results.Result) bool { return len(mapsOf(r)) > 0 })
	if first < 0 {
		return
	}
	number := 0
	for i, network := range mapsOf(point.Results[first]) {
		var base chart.Map
		var remark string
		for j, packet := range network.Routes {
			if number++; number > most {
				s.omit("The first %d packets at each point are drawn. To see another, ask for fewer routes.", most)
				return
			}
			if j == 0 {
				base, remark = baseOf(network)
			}
			base.Title, base.From, base.To, base.FromName, base.ToName = headingOf(e.Swept, point), packet.From, packet.To, packet.FromName, packet.ToName
			routes, lacking := e.routes(point, i, j)
			// Maps share the routes evenly, so that none has a single one left over.
			sheets := (len(routes) + routesPerMap - 1) / routesPerMap
			for k := range sheets {
				base.Routes = routes[k*len(routes)/sheets : (k+1)*len(routes)/sheets]
				name := "map " + strconv.Itoa(number)
				if sheets > 1 {
					name += " part " + strconv.Itoa(k+1)
				}
				e.r.draw(s, base, mapCaption(point, network, packet, base.View())+remark+lacking, e.Name, name, point.Label)
			}
		}
	}
}

// routes returns those of one packet, and says which protocols have none.
func (e *experiment) routes(point *results.Point, network, packet int) (routes []chart.Route, lacking string) {
	for i, result := range point.Results {
		all, series := mapsOf(result), e.series(i)
		if network >= len(all) || packet >= len(all[network].Routes) {
			lacking += fmt.Sprintf(" %s has no result on this seed.", result.Label)
			continue
		}
		route := all[network].Routes[packet]
		fate, lost := count(len(route.Nodes)-1, "hop", "hops"), false
		switch route.Fate {
		case "delivered":
		case "under-way":
			fate = "still under way after " + fate
		default:
			fate, lost = fmt.Sprintf("lost after %s (%s)", fate, route.Fate), true
		}
		routes = append(routes, chart.Route{Label: series.Label + ": " + fate, Style: series.Style, Nodes: route.Nodes, Lost: lost})
	}
	return routes, lacking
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
		caption += " The links are too many to draw."
	}
	return caption
}

// baseOf returns a map without routes, and a remark if it had to make up places.
func baseOf(network results.Map) (base chart.Map, remark string) {
	points, guessed := make([]place.Point, len(network.X)), 0
	base = chart.Map{Nodes: make([]chart.Node, len(points)), Links: network.Links, Obstacles: network.Obstacles}
	for i := range points {
		if points[i] = (place.Point{X: float64(network.X[i]), Y: float64(network.Y[i])}); !points[i].Known() {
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
		remark = " The nodes have no positions: their places are made up, from the links."
	case guessed > 0:
		remark = fmt.Sprintf(" Places are made up for the %s without a position.", count(guessed, "node", "nodes"))
	}
	return base, remark
}
