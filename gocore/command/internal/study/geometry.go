package study

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// isOneValue reports whether v is a single value and not a sweep. For some keys, such as area, a single value is a
// list.
func isOneValue(v value) bool {
	list, isList := v.content.([]value)
	if !isList || len(list) == 0 {
		return !isList
	}
	inner, nested := list[0].content.([]value)
	_, numbers := list[0].content.(float64)
	switch v.key {
	case "area":
		return numbers
	case "sources":
		return !nested
	case "fixed_nodes":
		return nested && len(inner) > 0 && len(inner[0].list()) == 1
	}
	return false
}

// path returns a reader for a file's path. In a study, the path is relative to the study's folder.
func path(field func(*draft) *string) func(*draft, value) (any, error) {
	return func(d *draft, v value) (any, error) {
		name, err := v.text()
		*field(d) = name
		if v.file != "" && !filepath.IsAbs(name) {
			*field(d) = filepath.Join(filepath.Dir(v.file), strings.ReplaceAll(name, `\`, "/"))
		}
		return name, err
	}
}

func readNodes(d *draft, v value) (_ any, err error) {
	if text, isText := v.content.(string); isText {
		if _, err := strconv.Atoi(strings.TrimSpace(text)); err != nil {
			return path(func(d *draft) *string { return &d.source.Nodes })(d, v)
		}
	}
	d.Nodes, err = v.whole(topology.MinNodes, topology.MaxNodes, "nodes")
	return float64(d.Nodes), err
}

var timesSign = regexp.MustCompile(`[xX×]`)

func readArea(d *draft, v value) (any, error) {
	sides := v.list()
	if text, isText := v.content.(string); isText {
		sides = nil
		for _, side := range timesSign.Split(text, -1) {
			sides = append(sides, v.with(side))
		}
	}
	if len(sides) != 2 && len(sides) != 3 {
		return nil, v.errorf("is not a width and a height: write it as 1500x300, or as 1000x1000x1000 in 3D")
	}
	var texts []string
	fields := []*float64{&d.Width, &d.Height, &d.Depth}
	for i, side := range sides {
		metres, err := side.number(1, topology.MaxMetres, "metres")
		if err != nil {
			return nil, err
		}
		*fields[i] = metres
		texts = append(texts, results.ValueText(metres))
	}
	return strings.Join(texts, "x"), nil
}

func readSources(d *draft, v value) (any, error) {
	for _, source := range v.list() {
		name, err := source.text()
		if err != nil {
			return nil, err
		}
		d.Sources = append(d.Sources, name)
	}
	return strings.Join(d.Sources, " "), nil
}

// readPoint reads a list such as [100, 250.5].
func readPoint(v value, minLength, maxLength int) ([]float64, error) {
	list, isList := v.content.([]value)
	if !isList || len(list) < minLength || len(list) > maxLength {
		return nil, v.errorf("has something that is not a point: write one as [100, 250.5], in metres")
	}
	point := make([]float64, len(list))
	for i, coord := range list {
		var err error
		point[i], err = coord.number(-topology.MaxMetres, topology.MaxMetres, "metres")
		if err != nil {
			return nil, err
		}
	}
	return point, nil
}

func readFixedNodes(d *draft, v value) (any, error) {
	var texts []string
	for _, element := range v.list() {
		point, err := readPoint(element, 2, 3)
		if err != nil {
			return nil, err
		}
		d.Fixed = append(d.Fixed, routing.At(point...))
		texts = append(texts, routing.At(point...).String())
	}
	return strings.Join(texts, " "), nil
}

// readObstacles looks up a named set in the study's table "obstacles".
func readObstacles(d *draft, v value) (any, error) {
	const maxCorners = 10_000
	name, err := v.text()
	name = normalizeKey(name)
	if name == "none" {
		return name, nil
	}
	sets, badSets := d.obstacles.table()
	switch {
	case badSets != nil:
		return nil, badSets
	case err != nil || !sets[name].given():
		return nil, v.errorf("does not name a set of obstacles: use %s, or add one to the study, under [obstacles]", strings.Join(append(sets.keysInOrder(), "none"), ", "))
	}
	corners := 0
	for _, entry := range sets[name].list() {
		obstacle, count, err := readObstacle(entry)
		if err != nil {
			return nil, err
		}
		corners += count * len(obstacle.Corners)
		if corners > maxCorners {
			return nil, entry.errorf("has more than %d corners in all: simplify it", maxCorners)
		}
		d.Obstacles = append(d.Obstacles, slices.Repeat([]scenario.Obstacle{obstacle}, count)...)
	}
	return name, nil
}

func readObstacle(entry value) (o scenario.Obstacle, count int, err error) {
	t, err := entry.table("corners", "size", "at", "height", "count")
	if err == nil {
		o.Corners, err = readOutline(entry, t)
	}
	count = 1
	if err == nil && t["count"].given() {
		count, err = t["count"].whole(1, 1000, "")
	}
	if err == nil && t["height"].given() {
		o.Height, err = t["height"].number(0.001, topology.MaxMetres, "metres")
	}
	place, _ := t["at"].content.(string)
	o.Anywhere = normalizeKey(place) == "random"
	switch {
	case err != nil || o.Anywhere:
	case count > 1:
		err = t["count"].errorf(`would put several obstacles in one place: add at = "random"`)
	case t["at"].given():
		var at []float64
		at, err = readPoint(t["at"], 2, 2)
		for i := 0; err == nil && i < len(o.Corners); i++ {
			o.Corners[i] = [2]float64{o.Corners[i][0] + at[0], o.Corners[i][1] + at[1]}
		}
	case t["size"].given():
		err = entry.errorf(`has a size and no place: add at = [x, y], or at = "random"`)
	}
	return o, count, err
}

func readOutline(entry value, t table) (corners [][2]float64, err error) {
	if t["size"].given() == t["corners"].given() {
		return nil, entry.errorf("needs either corners = [[x, y], ...] or size = [width, height] for each obstacle")
	}
	if t["size"].given() {
		size, err := readPoint(t["size"], 2, 2)
		if err != nil {
			return nil, err
		}
		corners = [][2]float64{{0, 0}, {size[0], 0}, {size[0], size[1]}, {0, size[1]}}
	}
	for _, element := range t["corners"].list() {
		corner, err := readPoint(element, 2, 2)
		if err != nil {
			return nil, err
		}
		corners = append(corners, [2]float64(corner))
	}
	if len(corners) < 2 || !slices.ContainsFunc(corners, func(c [2]float64) bool { return math.Hypot(c[0]-corners[0][0], c[1]-corners[0][1]) > 0 }) {
		return nil, entry.errorf("has an obstacle with no extent: give two corners for a wall, or more for a shape")
	}
	return corners, nil
}
