package topology

import (
	"fmt"
	"slices"
	"strings"
)

// What a column can hold.
const (
	idColumn     = "id"
	timeColumn   = "t"
	latColumn    = "lat"
	lonColumn    = "lon"
	altColumn    = "alt"
	sourceColumn = "source"
	targetColumn = "target"
	otherColumn  = "-"
)

// columns says what each column of a table holds.
type columns []string

var columnWords = map[string]string{
	"id": idColumn, "name": idColumn, "node": idColumn, "x": "x", "y": "y", "z": "z", "t": timeColumn, "time": timeColumn,
	"lat": latColumn, "latitude": latColumn, "lon": lonColumn, "lng": lonColumn, "long": lonColumn, "longitude": lonColumn,
	"alt": altColumn, "altitude": altColumn, "source": sourceColumn, "from": sourceColumn, "target": targetColumn, "to": targetColumn,
	"-": otherColumn, "_": otherColumn, "skip": otherColumn, "weight": otherColumn,
}

// parseColumns reads Source.Columns, and returns nil if that is not set.
func parseColumns(setting string) (columns, error) {
	var all columns
	for _, word := range strings.FieldsFunc(strings.ToLower(setting), func(c rune) bool { return strings.ContainsRune(",; \t", c) }) {
		column, ok := columnWords[word]
		if !ok {
			return nil, fmt.Errorf("columns %q: %q is unknown: use id, x, y, z, lat, lon, alt, source, target, t, and - for a column to leave out", setting, word)
		}
		all = append(all, column)
	}
	used := slices.DeleteFunc(slices.Clone(all), func(column string) bool { return column == otherColumn })
	slices.Sort(used)
	sets := []string{"x,y", "x,y,z", "id,x,y", "id,x,y,z", "lat,lon", "alt,lat,lon", "id,lat,lon", "alt,id,lat,lon", "source,target"}
	if all == nil || slices.Contains(sets, used.String()) || all.String() == "t,x,y" || all.String() == "t,x,y,z" {
		return all, nil
	}
	return nil, fmt.Errorf("columns %q do not describe a topology: give x,y or x,y,z or lat,lon or lat,lon,alt, each with or without id; or source,target; or t,x,y or t,x,y,z", setting)
}

func (c columns) String() string { return strings.Join(c, ",") }

func (c columns) has(column string) bool { return slices.Contains(c, column) }

// indices returns the index of each wanted column, and skips the columns that are absent.
func (c columns) indices(wanted ...string) []int {
	var indices []int
	for _, column := range wanted {
		if at := slices.Index(c, column); at >= 0 {
			indices = append(indices, at)
		}
	}
	return indices
}

// suggestColumns returns advice on how to resolve ambiguous columns. The most likely reading comes first.
func suggestColumns(readings ...string) string {
	fix := fmt.Sprintf("write columns = %q in a study, or --columns %s", readings[0], readings[0])
	if len(readings) > 1 {
		fix += " (or else " + strings.Join(readings[1:], " or ") + ")"
	}
	return fix
}

// rejectColumns returns an error if columns is set for a format that has no columns.
func (f file) rejectColumns(format string) error {
	if f.columns != nil {
		return fmt.Errorf("it is %s, which has no columns: remove the setting columns", format)
	}
	return nil
}
