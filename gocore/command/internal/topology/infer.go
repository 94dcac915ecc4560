package topology

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// rowsToTrust is how many rows must count up before that is no accident.
const rowsToTrust = 5

var edgeExtensions = []string{".edges", ".edgelist", ".el", ".links", ".ncol"}

// inferColumns says what the columns of a table hold, if that is beyond doubt.
func inferColumns(table textfile.Table, extension string) (columns, error) {
	rows := table.Rows
	width := len(rows[0].Cells)
	if width < 2 {
		return nil, fmt.Errorf("line %d has one cell, %s: give each node an x and a y, or each link its two nodes, between commas", rows[0].Line, excerpt(rows[0].Cell(0)))
	}
	surveys := make([]survey, min(width, 5))
	for place := range surveys {
		surveys[place] = surveyOf(rows, place)
	}
	a, b := surveys[0], surveys[1]
	couldLink := (a.words || a.labels != nil) && (b.words || b.labels != nil)
	if couldLink && (slices.Contains(edgeExtensions, extension) || namesEnds(table.Header.Cells) || areLinks(table, a, b)) {
		return columns{sourceColumn, targetColumn}, nil
	}
	if found := inferPositions(surveys); len(found) == width {
		return found, nil
	}
	var readings []string
	switch {
	case slices.ContainsFunc(surveys, func(s survey) bool { return s.angles }) && width <= 3:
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
	return nil, fmt.Errorf("line %d: no header says what the %d columns are, and they can be read in more than one way: add one, or %s", rows[0].Line, width, offer(readings...))
}

// measure matches a number with a unit or a bracket, which is no node's name.
var measure = regexp.MustCompile(`(?i)^[(\[]?([xy]\s*[=:]\s*)?[-+]?[0-9]+([.,][0-9]+)?\s*([kcm]?m|ft|[nsw])?[)\]]?$`)

// areLinks reports whether the first two columns, a and b, can only be the ends of links.
func areLinks(table textfile.Table, a, b survey) bool {
	first := table.Rows[0]
	width := len(first.Cells)
	switch {
	case !a.words && !b.words:
		// id,x,y counts up too.
		return (width == 2 || width == 3 && !a.counts()) && formGraph(a.labels, b.labels)
	case a.words && measure.MatchString(first.Cell(0)), b.words && measure.MatchString(first.Cell(1)):
		return false
	case width == 2 && a.words && b.words:
		return true
	}
	// Names, rooms and numbers are no links: those have a name in both columns.
	sources := map[string]bool{}
	for _, row := range table.Rows {
		sources[row.Cell(0)] = true
	}
	return slices.ContainsFunc(table.Rows, func(row textfile.Row) bool { return sources[row.Cell(1)] && !textfile.IsNumber(row.Cell(1)) })
}

// inferPositions returns nil if there is doubt.
func inferPositions(surveys []survey) columns {
	var before, after columns
	first, last := surveys[0], surveys[len(surveys)-1]
	switch rows := len(first.labels); {
	case first.words, first.counts() && (len(surveys) == 4 && rows > 2 || len(surveys) > 2 && surveys[1].angles):
		before, surveys = columns{idColumn}, surveys[1:]
	case len(surveys) == 3 && first.counts() && rows >= rowsToTrust && (surveys[1].labels == nil || slices.Max(surveys[1].labels) > int64(2*rows)):
		before, surveys = columns{idColumn}, surveys[1:]
	case len(surveys) == 2 && (first.labels == nil || last.labels == nil && !first.counts() || scatter(first.labels, last.labels)):
	case first.labels != nil, last.counts():
		return nil
	case last.words:
		after, surveys = columns{idColumn}, surveys[:len(surveys)-1]
	}
	if len(surveys) < 2 || len(surveys) > 3 || slices.ContainsFunc(surveys, func(s survey) bool { return s.words }) {
		return nil
	}
	axes := columns{"x", "y", "z"}
	if a, b := surveys[0], surveys[1]; a.angles || b.angles {
		if a.axis == "" || b.axis == "" || a.axis == b.axis {
			return nil
		}
		axes = columns{a.axis, b.axis, altColumn}
	}
	return slices.Concat(before, axes[:len(surveys)], after)
}
