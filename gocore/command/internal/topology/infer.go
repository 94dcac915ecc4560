package topology

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// minSequenceRows is how many rows must count up before a column is taken for node numbers.
const minSequenceRows = 5

var edgeExtensions = []string{".edges", ".edgelist", ".el", ".links", ".ncol"}

// inferColumns says what the columns of a table hold, or returns an error if they are ambiguous.
func inferColumns(table textfile.Table, extension string) (columns, error) {
	rows := table.Rows
	width := len(rows[0].Cells)
	if width < 2 {
		return nil, fmt.Errorf("line %d has one cell, %s: give each node an x and a y, or each link its two nodes, between commas", rows[0].Line, excerpt(rows[0].Cell(0)))
	}
	profiles := make([]columnProfile, min(width, 5))
	for index := range profiles {
		profiles[index] = profileOf(rows, index)
	}
	a, b := profiles[0], profiles[1]
	couldLink := (a.words || a.labels != nil) && (b.words || b.labels != nil)
	if couldLink && (slices.Contains(edgeExtensions, extension) || isEndpointHeader(table.Header.Cells) || areLinks(table, a, b)) {
		return columns{sourceColumn, targetColumn}, nil
	}
	if found := inferPositions(profiles); len(found) == width {
		return found, nil
	}
	var readings []string
	switch {
	case slices.ContainsFunc(profiles, func(s columnProfile) bool { return s.angles }) && width <= 3:
		prefix := strings.Repeat("id,", width-2)
		readings = []string{prefix + "lat,lon", prefix + "lon,lat"}
	case width == 2:
		readings = []string{"x,y"}
	case width == 3:
		readings = []string{"id,x,y", "x,y,z", "x,y,id"}
	default:
		readings = []string{"id,x,y,z" + strings.Repeat(",-", min(width, 20)-4), "id,x,y" + strings.Repeat(",-", min(width, 20)-3)}
	}
	if couldLink {
		readings = append(readings, "source,target")
	}
	if start, ok := textfile.Number(rows[0].Cell(0)); ok && start == 0 && width > 2 {
		readings = append(readings, "t,x,y", "t,x,y,z")
	}
	return nil, fmt.Errorf("line %d: no header says what the %d columns are, and they can be read in more than one way: add one, or %s", rows[0].Line, width, suggestColumns(readings...))
}

// quantity matches a number with a unit or a bracket, which cannot be a node's name.
var quantity = regexp.MustCompile(`(?i)^[(\[]?([xy]\s*[=:]\s*)?[-+]?[0-9]+([.,][0-9]+)?\s*([kcm]?m|ft|[nsw])?[)\]]?$`)

// areLinks reports whether the first two columns, a and b, can only be the ends of links.
func areLinks(table textfile.Table, a, b columnProfile) bool {
	first := table.Rows[0]
	width := len(first.Cells)
	switch {
	case !a.words && !b.words:
		// With three columns, a first column that counts up suggests id,x,y.
		return (width == 2 || width == 3 && !a.isSequence()) && formConnectedGraph(a.labels, b.labels)
	case a.words && quantity.MatchString(first.Cell(0)), b.words && quantity.MatchString(first.Cell(1)):
		return false
	case width == 2 && a.words && b.words:
		return true
	}
	// In an edge list, some name appears in both columns. In a table of names, rooms and numbers, none does.
	sources := map[string]bool{}
	for _, row := range table.Rows {
		sources[row.Cell(0)] = true
	}
	return slices.ContainsFunc(table.Rows, func(row textfile.Row) bool { return sources[row.Cell(1)] && !textfile.IsNumber(row.Cell(1)) })
}

// inferPositions returns nil if the columns are ambiguous.
func inferPositions(profiles []columnProfile) columns {
	var before, after columns
	first, last := profiles[0], profiles[len(profiles)-1]
	switch rows := len(first.labels); {
	case first.words, first.isSequence() && (len(profiles) == 4 && rows > 2 || len(profiles) > 2 && profiles[1].angles):
		before, profiles = columns{idColumn}, profiles[1:]
	case len(profiles) == 3 && first.isSequence() && rows >= minSequenceRows && (profiles[1].labels == nil || slices.Max(profiles[1].labels) > int64(2*rows)):
		before, profiles = columns{idColumn}, profiles[1:]
	case len(profiles) == 2 && (first.labels == nil || last.labels == nil && !first.isSequence() || areScatteredPoints(first.labels, last.labels)):
	case first.labels != nil, last.isSequence():
		return nil
	case last.words:
		after, profiles = columns{idColumn}, profiles[:len(profiles)-1]
	}
	if len(profiles) < 2 || len(profiles) > 3 || slices.ContainsFunc(profiles, func(s columnProfile) bool { return s.words }) {
		return nil
	}
	axes := columns{"x", "y", "z"}
	if a, b := profiles[0], profiles[1]; a.angles || b.angles {
		if a.axis == "" || b.axis == "" || a.axis == b.axis {
			return nil
		}
		axes = columns{a.axis, b.axis, altColumn}
	}
	return slices.Concat(before, axes[:len(profiles)], after)
}
