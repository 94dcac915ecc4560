package results

import "math"

// Run holds the results of one run. Its field names are part of the stored format.
type Run struct {
	Counts
	// Values has the run's metrics by name. A metric without a value is absent.
	Values map[string]float64 `msgpack:"values"`
	// Load has LoadSteps+1 evenly spaced quantiles of the frames that a node sent, from the minimum to the maximum.
	Load []float64 `msgpack:"load"`
	// Timeline groups the packets by send time. It includes the learning phase.
	Timeline []Bin `msgpack:"timeline"`
	// Readiness has the protocol's gauge of convergence, if it was read.
	Readiness []Reading `msgpack:"readiness"`
	// Maps are only in runs that were asked for routes.
	Maps []Map `msgpack:"maps"`
}

// LoadSteps is the number of intervals between the quantiles in [Run.Load].
const LoadSteps = 20

// Counts are numbers of packets. Each sent packet was delivered, was lost, or is still in transit (UnderWay).
type Counts struct {
	Sent       int            `msgpack:"sent"`
	Delivered  int            `msgpack:"delivered"`
	Losses     map[string]int `msgpack:"losses"`
	UnderWay   int            `msgpack:"under_way"`
	Duplicates int            `msgpack:"duplicates"`
	NoPath     int            `msgpack:"no_path"`
}

func (c *Counts) add(other Counts) {
	c.Sent += other.Sent
	c.Delivered += other.Delivered
	c.UnderWay += other.UnderWay
	c.Duplicates += other.Duplicates
	c.NoPath += other.NoPath
	for reason, count := range other.Losses {
		c.Losses[reason] += count
	}
}

// Bin is the packets that were sent in one span of time.
type Bin struct {
	_msgpack struct{} `msgpack:",as_array"` //nolint:unused // it makes a stored run a third smaller
	// Middle is in seconds from the start of the run.
	Middle                    float64
	Sent, WithPath, Delivered int
	// Stretch is NaN if no packet both had a path and arrived.
	Stretch float64
}

// Reading is a gauge's value at one time, in seconds from the start of the run.
type Reading struct {
	_msgpack  struct{} `msgpack:",as_array"` //nolint:unused // as above
	At, Value float64
}

// Map is the network, seen from above, at the moment when the first of its routes began.
type Map struct {
	At float64 `msgpack:"at_s"`
	// X and Y are in metres, and NaN for a node without a position.
	X []float32 `msgpack:"x"`
	Y []float32 `msgpack:"y"`
	// Down lists the nodes that are down.
	Down []int `msgpack:"down"`
	// Links has two node indices for each link. It is empty if there are too many links to draw.
	Links     []int          `msgpack:"links"`
	Obstacles [][][2]float64 `msgpack:"obstacles"`
	Routes    []Route        `msgpack:"routes"`
}

// Route is the path that one packet took.
type Route struct {
	From     int    `msgpack:"from"`
	To       int    `msgpack:"to"`
	FromName string `msgpack:"from_name"`
	ToName   string `msgpack:"to_name"`
	// Nodes starts with the source. It ends at To if the packet was delivered.
	Nodes []int `msgpack:"nodes"`
	// Fate is "delivered", "under-way", or why it was lost.
	Fate string `msgpack:"fate"`
	// Shortest is the hop count of a shortest path, or -1 if there was no path.
	Shortest int `msgpack:"shortest"`
}

// Value returns NaN if the run failed, or has no value for the metric.
func (r *Run) Value(metric string) float64 {
	if r != nil {
		if value, found := r.Values[metric]; found {
			return value
		}
	}
	return math.NaN()
}

func (r *Run) set(metric string, value float64) {
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		r.Values[metric] = value
	}
}
