package geo

import "github.com/hopbridge/hopbridge/gocore/routing"

// BeaconOptions returns the options that time beacons and the neighbour table.
func BeaconOptions() []routing.Option {
	return []routing.Option{
		{
			Name: "hello", Type: routing.Duration, Default: "1s", FrameTimes: 256, Min: 0.01, Max: 3600,
			Help: "mean beacon interval; each interval is 0.5 to 1.5 times this",
		},
		{
			Name: "misses", Type: routing.Int, Unit: "beacons", Default: "3", Min: 1, Max: 1000,
			Help: "a silent neighbour expires after this many maximum beacon intervals",
		},
	}
}

// Options returns the options that [New] reads, followed by a protocol's own.
func Options(own ...routing.Option) []routing.Option {
	overhear := routing.Option{
		Name: "overhear", Type: routing.Bool, Default: "true",
		Help: "learn positions from overheard data frames, which can then replace beacons",
	}
	return append(append(BeaconOptions(), overhear), own...)
}

// Traits returns the traits of a core that uses at most the given number of dimensions, and whose Forwarder
// adds at most extra bytes to the header.
func Traits(options routing.Values, dimensions, extra int) routing.Traits {
	return routing.Traits{
		NeedsPosition: true,
		NeedsOracle:   true,
		Overhears:     options.Bool("overhear"),
		PlaneOnly:     dimensions == 2,
		MaxDataHeader: headerSize(dimensions) + extra,
	}
}
