package topology

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// header is one way to name a table's columns. Its first two headings are required.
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
	// otherMetricHeader is separate from metricHeader, because in a table with x and y a column such as "height" is
	// not a coordinate.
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

func (h heading) indicesIn(cells []string) []int {
	var indices []int
	for index, name := range cells {
		if h.pattern.MatchString(strings.ToLower(name)) {
			indices = append(indices, index)
		}
	}
	return indices
}

func (h header) matches(cells []string) bool {
	return h[0].indicesIn(cells) != nil && h[1].indicesIn(cells) != nil
}

// columnsOf says what a table's columns hold. It leaves out a third axis that no row has.
func (h header) columnsOf(table textfile.Table) (columns, error) {
	names, line := table.Header.Cells, table.Header.Line
	found := columns(slices.Repeat([]string{otherColumn}, len(names)))
	for i, heading := range h {
		indices := heading.indicesIn(names)
		if len(indices) > 1 {
			return nil, fmt.Errorf("line %d names %d columns %s: keep one", line, len(indices), heading.column)
		}
		if indices == nil || i == 2 && isEmpty(table, indices[0]) {
			continue
		}
		name := names[indices[0]]
		if unit := heading.pattern.FindStringSubmatch(strings.ToLower(name))[1]; heading.units != nil && !slices.Contains(heading.units, unit) {
			wanted := "metres"
			if heading.column == latColumn || heading.column == lonColumn {
				wanted = "degrees north and east"
			}
			return nil, fmt.Errorf("line %d has a column %s: convert it to %s", line, excerpt(name), wanted)
		}
		found[indices[0]] = heading.column
	}
	return found, nil
}

func isEmpty(table textfile.Table, index int) bool {
	return !slices.ContainsFunc(table.Rows, func(row textfile.Row) bool { return row.Cell(index) != "" })
}

// nameHeadings match the column of the nodes' names, in order of preference.
var nameHeadings = []heading{
	headingOf(idColumn, `(?:(?:node|mote|sensor|device|router|station)[ _.-]?)?id`, nil),
	headingOf(idColumn, `node|mote|(?:(?:node|host)[ _.-]?)?name|label`, nil),
	headingOf(idColumn, `mac|#|no\.?|nr\.?|number|index`, nil),
}

var timeHeading = headingOf(timeColumn, `t|time|timestamp|timestep`, nil)

// nameIndex returns the index of the column with the nodes' names in a table with a header, or -1.
func nameIndex(table textfile.Table, found columns) int {
	for _, heading := range nameHeadings {
		if indices := heading.indicesIn(table.Header.Cells); indices != nil {
			return indices[0]
		}
	}
	// Otherwise the first column names the nodes, whatever its heading, if its cells all differ.
	if found[0] != otherColumn || timeHeading.indicesIn(table.Header.Cells[:1]) != nil {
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
