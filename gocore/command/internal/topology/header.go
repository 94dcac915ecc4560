package topology

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// header is one way to name a table's columns. The first two must be there.
type header []heading

// heading matches a column's name. The pattern's last group is the unit.
type heading struct {
	column  string
	pattern *regexp.Regexp
	units   []string
}

var (
	metreUnits  = []string{"", "m", "metres", "meters"}
	degreeUnits = []string{"", "°", "deg", "degree", "degrees", "decimal degrees", "dd", "dms", "wgs84", "wgs 84", "n", "e", "°n", "°e"}

	metricHeader  = header{headingOf("x", "x", metreUnits), headingOf("y", "y", metreUnits), headingOf("z", "z", metreUnits)}
	degreesHeader = header{
		headingOf(latColumn, `(?:gps[ _.]?)?(?:lat|latitude)(?:[ _]?(?:deg|dd))?`, degreeUnits),
		headingOf(lonColumn, `(?:gps[ _.]?)?(?:lon|lng|long|longitude)(?:[ _]?(?:deg|dd))?`, degreeUnits),
		headingOf(altColumn, `(?:gps[ _.]?)?(?:alt|altitude|ele|elev|elevation|height|z)(?:[ _]m)?`, metreUnits),
	}
	// otherMetricHeader is apart from metricHeader, beside which these names are other columns.
	otherMetricHeader = header{
		headingOf("x", spellings("x")+"|easting", metreUnits),
		headingOf("y", spellings("y")+"|northing", metreUnits),
		headingOf("z", spellings("z")+"|altitude|elevation|height", metreUnits),
	}
	positionHeaders = []header{metricHeader, degreesHeader, otherMetricHeader}

	edgeHeader = header{
		headingOf(sourceColumn, `(?:source|src|from)(?:[ _]?node)?(?:[ _]?id)?`, nil),
		headingOf(targetColumn, `(?:target|dst|dest|destination|to)(?:[ _]?node)?(?:[ _]?id)?`, nil),
	}
)

func spellings(axis string) string {
	const word = `(?:pos|position|coord|coordinate|loc|location)`
	return `(?:` + word + `[ _.-]?)?` + axis + `(?:[ _.-]?` + word + `)?(?:[ _/]m)?`
}

// headingOf allows a unit after the name, as in "x (m)".
func headingOf(column, names string, units []string) heading {
	return heading{column, regexp.MustCompile(`^(?:` + names + `)(?:\s*[(\[]\s*(.*?)\s*[)\]])?$`), units}
}

func (h heading) placesIn(cells []string) []int {
	var places []int
	for place, name := range cells {
		if h.pattern.MatchString(strings.ToLower(name)) {
			places = append(places, place)
		}
	}
	return places
}

func (h header) matches(cells []string) bool {
	return h[0].placesIn(cells) != nil && h[1].placesIn(cells) != nil
}

// columnsOf says what a table's columns hold. It leaves out a third axis that no row has.
func (h header) columnsOf(table textfile.Table) (columns, error) {
	names, line := table.Header.Cells, table.Header.Line
	found := columns(slices.Repeat([]string{otherColumn}, len(names)))
	for i, heading := range h {
		places := heading.placesIn(names)
		if len(places) > 1 {
			return nil, fmt.Errorf("line %d names %d columns %s: keep one", line, len(places), heading.column)
		}
		if places == nil || i == 2 && isEmpty(table, places[0]) {
			continue
		}
		name := names[places[0]]
		if unit := heading.pattern.FindStringSubmatch(strings.ToLower(name))[1]; heading.units != nil && !slices.Contains(heading.units, unit) {
			wanted := "metres"
			if heading.column == latColumn || heading.column == lonColumn {
				wanted = "degrees north and east"
			}
			return nil, fmt.Errorf("line %d has a column %s: convert it to %s", line, excerpt(name), wanted)
		}
		found[places[0]] = heading.column
	}
	return found, nil
}

func isEmpty(table textfile.Table, place int) bool {
	return !slices.ContainsFunc(table.Rows, func(row textfile.Row) bool { return row.Cell(place) != "" })
}

// nameHeadings match the column of the nodes' names, the best first.
var nameHeadings = []heading{
	headingOf(idColumn, `(?:(?:node|mote|sensor|device|router|station)[ _.-]?)?id`, nil),
	headingOf(idColumn, `node|mote|(?:(?:node|host)[ _.-]?)?name|label`, nil),
	headingOf(idColumn, `mac|#|no\.?|nr\.?|number|index`, nil),
}

var timeHeading = headingOf(timeColumn, `t|time|timestamp|timestep`, nil)

// namePlace returns where a table with a header has its nodes' names, or -1.
func namePlace(table textfile.Table, found columns) int {
	for _, heading := range nameHeadings {
		if places := heading.placesIn(table.Header.Cells); places != nil {
			return places[0]
		}
	}
	// Under any other heading, a first column that tells the rows apart.
	if found[0] != otherColumn || timeHeading.placesIn(table.Header.Cells[:1]) != nil {
		return -1
	}
	seen := map[string]bool{"": true}
	for _, row := range table.Rows {
		name := nameOf(row.Cell(0))
		if seen[name] || strings.ContainsAny(name, ".,") && textfile.IsNumber(name) {
			return -1
		}
		seen[name] = true
	}
	return 0
}
