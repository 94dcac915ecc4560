package topology

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// jsonNode is what is kept of a node: its id, and the cells of its position.
type jsonNode struct {
	ID              scalar
	degrees, metres [3]scalar
	line            int
}

func (n *jsonNode) cells(degrees bool) [3]scalar {
	if degrees {
		return n.degrees
	}
	return n.metres
}

// fill takes the first position in degrees and the first in metres from an object, or from the nested objects that
// usually hold a position.
func (n *jsonNode) fill(object map[string]any) {
	fields := lowerKeys(object)
	one := func(keys ...string) (value scalar) {
		for _, key := range keys {
			value = cmp.Or(value, scalarOf(fields[key]))
		}
		return value
	}
	item := func(key string, i int) scalar {
		if list, _ := fields[key].([]any); i < len(list) {
			return scalarOf(list[i])
		}
		return ""
	}
	n.ID = cmp.Or(n.ID, one("id"))
	if n.metres[0] == "" && n.metres[1] == "" {
		// networkx writes the position as "pos".
		n.metres = [3]scalar{cmp.Or(one("x"), item("pos", 0)), cmp.Or(one("y"), item("pos", 1)), cmp.Or(one("z"), item("pos", 2))}
	}
	if n.degrees[0] == "" && n.degrees[1] == "" {
		// GeoJSON's "coordinates" have the longitude first.
		n.degrees = [3]scalar{
			cmp.Or(one("lat", "latitude"), item("latlng", 0), item("coordinates", 1)),
			cmp.Or(one("lon", "lng", "long", "longitude"), item("latlng", 1), item("coordinates", 0)),
			cmp.Or(one("alt", "altitude", "elevation"), item("coordinates", 2), n.degrees[2]),
		}
	}
	for _, key := range []string{"properties", "location", "position", "geometry"} {
		if inner, ok := fields[key].(map[string]any); ok && n.ID != "" {
			n.fill(inner)
		}
	}
}

// lowerKeys converts the keys to lower case. It sorts them first, so that keys that differ only in case always give
// the same result.
func lowerKeys(object map[string]any) map[string]any {
	fields := make(map[string]any, len(object))
	for _, key := range slices.Sorted(maps.Keys(object)) {
		fields[strings.ToLower(strings.TrimSpace(key))] = object[key]
	}
	return fields
}

func scalarOf(value any) scalar {
	switch value := value.(type) {
	case string:
		return scalar(strings.TrimSpace(value))
	case json.Number:
		return scalar(value)
	}
	return ""
}

// placeJSON gives the nodes their positions. The given columns may say what x and y are.
func (d *draft) placeJSON(nodes []*jsonNode, graph *jsonGraph, given columns) error {
	if slices.ContainsFunc(nodes, func(n *jsonNode) bool { return n.cells(true)[0] != "" }) && !given.has("x") {
		return d.placeAs(nodes, true, columns{latColumn, lonColumn, altColumn})
	}
	given = slices.DeleteFunc(slices.Clone(given), func(column string) bool { return column == idColumn })
	if len(given) > 0 {
		if !slices.Contains([]string{"x,y", "lat,lon", "lon,lat"}, given[:2].String()) {
			return fmt.Errorf("it is JSON, where columns can only say what x and y are: %s", suggestColumns("x,y", "lat,lon", "lon,lat"))
		}
		return d.placeAs(nodes, false, append(given[:2], "z"))
	}
	if err := d.placeAs(nodes, false, columns{"x", "y", "z"}); err != nil {
		return err
	}
	first := slices.IndexFunc(d.Nodes, func(node Node) bool { return node.Path[0].From.Known() })
	if first < 0 {
		return nil
	}
	// meshnet-lab's converters for real maps put the latitude in x, and only they write link qualities. Its
	// generated graphs start at the origin.
	measured := slices.ContainsFunc(graph.links, func(link jsonLink) bool { return link.SourceQuality != "" })
	switch spread := spreadOf(d.Nodes); {
	case (spread.looksLikeTown() || spread.looksLikeRegion() && measured) && graph.kind != networkGraph && d.Nodes[first].Path[0].From.Dimensions == 2:
		d.note("x is taken as latitude and y as longitude, as in meshnet-lab's maps of real networks.")
		return d.placeAs(nodes, false, columns{latColumn, lonColumn, altColumn})
	case spread.looksLikeTown(), spread.looksLikeRegion():
		return fmt.Errorf("line %d: x and y could be degrees or metres: %s", d.Nodes[first].Line, suggestColumns("lat,lon", "lon,lat", "x,y"))
	}
	d.note("x and y are taken as metres. In a generated graph they may have no unit.")
	return nil
}

// placeAs reads the nodes' degrees, or else their x, y and z, as the given axes.
func (d *draft) placeAs(nodes []*jsonNode, degrees bool, axes columns) error {
	var placed [4]int // by dimensions
	for i, node := range nodes {
		cells := node.cells(degrees)
		if cells[0] == "" && cells[1] == "" {
			continue
		}
		position := routing.Position{Dimensions: 3}
		if cells[2] == "" {
			position.Dimensions = 2
		}
		for axis, cell := range cells[:position.Dimensions] {
			var err error
			switch column := axes[axis]; {
			case cell == "":
				return fmt.Errorf("line %d: node %s has half a position: give it %s too, or neither", node.line, excerpt(string(node.ID)), column)
			case column == latColumn || column == lonColumn:
				position.Coord[axis], err = degreesOf(string(cell), column)
			default:
				position.Coord[axis], err = metresOf(string(cell))
			}
			if err != nil {
				return fmt.Errorf("line %d, %s of node %s: %w", node.line, axes[axis], excerpt(string(node.ID)), err)
			}
		}
		if axes[0] == lonColumn {
			position.Coord[0], position.Coord[1] = position.Coord[1], position.Coord[0]
		}
		d.Nodes[i].Path[0].From = position
		placed[position.Dimensions]++
	}
	if placed[2] > 0 && placed[3] > 0 {
		d.note("Heights are left out, since only %d of the %d positions have one.", placed[3], placed[2]+placed[3])
		for _, node := range d.Nodes {
			if from := &node.Path[0].From; from.Known() {
				*from = routing.At(from.Coord[:2]...)
			}
		}
	}
	if axes.has(latColumn) {
		d.project()
	}
	return nil
}
