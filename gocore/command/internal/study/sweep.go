package study

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

const maxPoints = 100_000

// caseKey is the name of the axis whose values are the cases.
const caseKey = "case"

// sweep is an experiment's points, each with one value for every setting that it has.
type sweep struct {
	points []table
	// sizes has the number of values of each setting that is a list, and the number of cases.
	sizes map[string]int
	order []string
}

func (e *experiment) sweep() (*sweep, error) {
	s, cases := &sweep{sizes: map[string]int{}}, e.options[caseKey].list()
	if len(cases) == 0 {
		return s, s.expand(e.settingsWith(nil))
	}
	var names []string
	for _, entry := range cases {
		own, err := entry.table(append(keyNames(), "name")...)
		if err != nil {
			return nil, err
		}
		name, err := own["name"].text()
		if err != nil || name == "" || slices.Contains(names, name) {
			return nil, entry.errorf(`needs a name of its own, as name = "with obstacles"`)
		}
		names = append(names, name)
		settings := e.settingsWith(own)
		delete(settings, "name")
		settings[caseKey] = entry.with(name)
		if err := s.expand(settings); err != nil {
			return nil, err
		}
	}
	s.sizes[caseKey] = len(cases)
	s.order = append(s.order, caseKey)
	return s, nil
}

// settingsWith merges the experiment's settings, a case's own settings and the flags. It drops the study's settings
// that would conflict with the flags for area or nodes.
func (e *experiment) settingsWith(own table) table {
	settings := maps.Clone(e.scenario)
	maps.Copy(settings, own)
	var conflicting []string
	if e.flags["area"].given() {
		conflicting = []string{"degree", "area_nodes"}
	}
	if nodes, isText := e.flags["nodes"].content.(string); isText {
		if _, err := strconv.Atoi(nodes); err != nil {
			conflicting = []string{"degree", "area_nodes", "area", "placement", "dimensions", "spacing", "fixed_nodes"}
		}
		conflicting = append(conflicting, "columns", "links")
	}
	for _, key := range conflicting {
		delete(settings, key)
	}
	maps.Copy(settings, e.flags)
	return settings
}

func (s *sweep) expand(settings table) error {
	points := []table{{}}
	for _, key := range settings.keysInOrder() {
		values := settings[key].list()
		if isOneValue(settings[key]) {
			values = []value{settings[key]}
		} else {
			s.sizes[key] = max(s.sizes[key], len(values))
			if !slices.Contains(s.order, key) {
				s.order = append(s.order, key)
			}
		}
		switch {
		case len(values) == 0:
			return settings[key].errorf("is an empty list: give it a value, or leave it out")
		case len(s.points)+len(points)*len(values) > maxPoints:
			return settings[key].errorf("makes more than %d points to sweep: use fewer values", maxPoints)
		}
		expanded := make([]table, 0, len(points)*len(values))
		for _, point := range points {
			for _, v := range values {
				if len(values) > 1 {
					point = maps.Clone(point)
				}
				point[key] = v
				expanded = append(expanded, point)
			}
		}
		points = expanded
	}
	s.points = append(s.points, points...)
	return nil
}

// axes returns the swept settings, with the x axis first. That is the setting that the study names, or else the
// setting with the most values.
func (s *sweep) axes(wanted value) ([]results.Axis, error) {
	order := slices.DeleteFunc(slices.Clone(s.order), func(key string) bool { return s.sizes[key] < 2 && key != caseKey })
	x, err := wanted.text()
	if _, known := keyNamed(normalizeKey(x)); err != nil || x != "" && !known && normalizeKey(x) != caseKey {
		return nil, wanted.errorf("is not a setting: name one that is swept, such as %s", cmp.Or(strings.Join(order, ", "), "nodes"))
	}
	x = normalizeKey(x)
	if !slices.Contains(order, x) && len(order) > 0 {
		x = slices.MaxFunc(order, func(a, b string) int { return s.sizes[a] - s.sizes[b] })
	}
	var axes []results.Axis
	for _, name := range order {
		key, _ := keyNamed(name)
		axis := results.Axis{Key: name, Label: cmp.Or(key.label, "Case")}
		if name == x {
			axes = slices.Insert(axes, 0, axis)
		} else {
			axes = append(axes, axis)
		}
	}
	return axes, nil
}

// checkDistinct returns an error if two points of a sweep have the same label.
func checkDistinct(axes []results.Axis, points []results.PointOutline, given []table) error {
	seen := map[string]bool{}
	for i, point := range points {
		label := results.LabelOf(axes, point.Values)
		if seen[label] {
			return given[i][axes[0].Key].locate(fmt.Errorf("the sweep has the point %s twice: remove the value that is repeated", label))
		}
		seen[label] = true
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
