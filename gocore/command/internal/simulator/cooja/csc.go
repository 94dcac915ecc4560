package cooja

import (
	"bytes"
	_ "embed"
	"fmt"
	"math"
	"text/template"
	"time"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/command/internal/topology"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

//go:embed simulation.csc.tmpl
var cscText string

var cscTemplate = template.Must(template.New("csc").Funcs(template.FuncMap{
	"id":     func(node int) int { return node + 1 },
	"double": func(x float64) float64 { return 2 * x },
	"jumps":  jumps,
	// Cooja counts microseconds. Rounding up keeps every delay positive.
	"seconds": func(at routing.Time) string {
		micros := (at + time.Microsecond - 1) / time.Microsecond
		return fmt.Sprintf("%d.%06d", micros/1e6, micros%1e6)
	},
}).Parse(cscText))

// cscFile is what the template reads.
type cscFile struct {
	*scenario.Scenario
	Options
	Protocol string
	Capture  simulator.Capture
}

// encodeScenario returns a .csc file that describes the whole run.
func encodeScenario(protocol string, s *scenario.Scenario, options Options) ([]byte, error) {
	if len(s.Paths) > maxMotes {
		return nil, fmt.Errorf("a mote's address has 16 bits: use at most %d nodes in Cooja", maxMotes)
	}
	return cscFile{Scenario: s, Options: options, Protocol: protocol}.encode()
}

func (f cscFile) encode() ([]byte, error) {
	var csc bytes.Buffer
	err := cscTemplate.Execute(&csc, f)
	return csc.Bytes(), err
}

// IsGraph reports whether the scenario lists its links, even if the list is empty.
func (f cscFile) IsGraph() bool { return f.Links != nil }

// NeedsLinkMedium reports whether the scenario needs more than Cooja's own UDGM. UDGM is preferred, because
// users can replace it with another medium.
func (f cscFile) NeedsLinkMedium() bool { return f.IsGraph() || len(f.Blockages) > 0 || f.Loss > 0 }

// Start returns a mote's initial position. Motes without a position are displayed on a grid.
func (f cscFile) Start(node int) []float64 {
	if position := f.Paths[node][0].From; position.Known() {
		return position.Coord[:3]
	}
	const spacing = 10
	columns := int(math.Ceil(math.Sqrt(float64(len(f.Paths)))))
	return []float64{float64(spacing * (node % columns)), float64(spacing * (node / columns)), 0}
}

// Offset returns a node's position error in the dimensions that its position has, or nil for no error.
func (f cscFile) Offset(node int) []float64 {
	var offset [3]float64
	if f.LocationErrors != nil {
		copy(offset[:min(len(offset), f.Paths[node][0].From.Dimensions)], f.LocationErrors[node][:])
	}
	if offset == [3]float64{} {
		return nil
	}
	return offset[:]
}

// jumps reports whether a leg begins somewhere else than the one before it ends.
func jumps(path topology.Path, leg int) bool {
	const roundingMetres = 1e-3
	return leg > 0 && path[:leg].At(path[leg].Start).Distance(path[leg].From) > roundingMetres
}
